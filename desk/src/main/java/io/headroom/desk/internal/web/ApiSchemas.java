package io.headroom.desk.internal.web;

import com.fasterxml.classmate.ResolvedType;
import com.fasterxml.jackson.annotation.JsonTypeName;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.victools.jsonschema.generator.CustomDefinition;
import com.github.victools.jsonschema.generator.FieldScope;
import com.github.victools.jsonschema.generator.Option;
import com.github.victools.jsonschema.generator.OptionPreset;
import com.github.victools.jsonschema.generator.SchemaBuilder;
import com.github.victools.jsonschema.generator.SchemaGenerationContext;
import com.github.victools.jsonschema.generator.SchemaGenerator;
import com.github.victools.jsonschema.generator.SchemaGeneratorConfigBuilder;
import com.github.victools.jsonschema.generator.SchemaVersion;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Configures the JSON Schema generator to describe records as {@link DeskJson} writes them. */
final class ApiSchemas {
    private ApiSchemas() {}

    /** Returns a builder that gives each record a named schema, and describes every other type in place. */
    static SchemaBuilder newBuilder() {
        var config = new SchemaGeneratorConfigBuilder(SchemaVersion.DRAFT_2020_12, OptionPreset.PLAIN_JSON)
                .with(Option.DEFINITIONS_FOR_ALL_OBJECTS, Option.INLINE_NULLABLE_SCHEMAS)
                .without(Option.SCHEMA_VERSION_INDICATOR);
        config.forTypesInGeneral()
                .withDefinitionNamingStrategy(
                        (key, context) -> schemaName(key.getType().getErasedType()))
                .withCustomDefinitionProvider(ApiSchemas::inlineDefinition)
                // The properties keep the order of the record's components.
                .withPropertySorter((unusedFirst, unusedSecond) -> 0);
        config.forFields()
                .withPropertyNameOverrideResolver(field -> DeskJson.keyOf(componentOf(field)))
                .withRequiredCheck(field -> !DeskJson.isNullable(componentOf(field)))
                .withNullableCheck(ApiSchemas::mayBeNull);
        return new SchemaGenerator(config.build()).buildMultipleSchemaDefinitions();
    }

    private static String schemaName(Class<?> type) {
        JsonTypeName explicit = type.getAnnotation(JsonTypeName.class);
        return explicit == null ? type.getSimpleName() : explicit.value();
    }

    /** Describes an enum or a map. Returns null for any other type, which leaves it to the generator. */
    private static @Nullable CustomDefinition inlineDefinition(ResolvedType type, SchemaGenerationContext context) {
        ObjectNode schema = context.getGeneratorConfig().createObjectNode();
        if (type.getErasedType().isEnum()) {
            schema.put("type", "string").set("enum", DeskJson.toTree(DeskJson.enumNames(type.getErasedType())));
        } else if (type.isInstanceOf(Map.class)) {
            ResolvedType values = context.getTypeContext().getTypeParameterFor(type, Map.class, 1);
            schema.put("type", "object").set("additionalProperties", context.createDefinitionReference(values));
        } else {
            return null;
        }
        return new CustomDefinition(schema, CustomDefinition.INLINE_DEFINITION, CustomDefinition.INCLUDING_ATTRIBUTES);
    }

    /** A primitive double may be null too, because NaN is written as null. The items of a list never are. */
    private static boolean mayBeNull(FieldScope field) {
        RecordComponent component = componentOf(field);
        return !field.isFakeContainerItemScope()
                && (DeskJson.isNullable(component) || component.getType() == double.class);
    }

    private static RecordComponent componentOf(FieldScope field) {
        return Arrays.stream(field.getDeclaringType().getErasedType().getRecordComponents())
                .filter(component -> component.getName().equals(field.getDeclaredName()))
                .findFirst()
                .orElseThrow();
    }
}
