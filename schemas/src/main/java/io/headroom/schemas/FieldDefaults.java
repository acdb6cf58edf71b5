package io.headroom.schemas;

import io.headroom.schemas.internal.records.AvroAllowList;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.jspecify.annotations.Nullable;

/**
 * Gives a field's default to the constructors of earlier releases, which lack a parameter for that field. The build
 * adds those constructors to the generated records with {@code src/build/java/ReleasedConstructors.java}.
 */
final class FieldDefaults {
    private FieldDefaults() {}

    /** A copy of the default, since Avro shares one instance and the caller may change a list or a map. */
    static @Nullable Object valueOf(SpecificData model, Schema record, String fieldName) {
        // Avro loads the class of a default that is an enum or a record, and the caller may not have used Records yet.
        AvroAllowList.allowRecordClasses();
        Schema.Field field = record.getField(fieldName);
        return model.deepCopy(field.schema(), model.getDefaultValue(field));
    }
}
