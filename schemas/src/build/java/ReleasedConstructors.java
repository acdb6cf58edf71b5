import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.avro.Schema;

/**
 * Adds the constructors of earlier releases to the record classes that Avro has generated.
 *
 * <p>Avro gives a record one constructor with a parameter for every field, so a new field would break every program that
 * calls that constructor. The build runs this file after Avro's generator. For each released version of a public record,
 * it adds a constructor that takes that version's fields and gives the newer fields their defaults.
 */
public final class ReleasedConstructors {
    private static final String PUBLIC_PACKAGE = "io.headroom.schemas";
    private static final String MARKER = "\n  // The constructors of earlier releases.\n";

    /** One parameter of Avro's constructor: a nullness annotation, a type, and a name with "$" added to a keyword. */
    private static final Pattern PARAMETER = Pattern.compile("(?:@\\S+ )?(\\S+) ((\\w+)\\$?)");

    private ReleasedConstructors() {}

    private record Parameter(String declaration, String type, String name) {}

    /** @param args the path of {@code released.jsonl}, and the folder of the generated sources */
    public static void main(String[] args) throws IOException {
        Map<String, Set<List<String>>> versionsByRecord = new TreeMap<>();
        for (String line : Files.readAllLines(Path.of(args[0]))) {
            collectVersions(new Schema.Parser().parse(line), new LinkedHashSet<>(), versionsByRecord);
        }
        Path folder = Path.of(args[1], PUBLIC_PACKAGE.split("\\."));
        for (var entry : versionsByRecord.entrySet()) {
            Path file = folder.resolve(entry.getKey() + ".java");
            if (!Files.exists(file)) {
                throw new IllegalStateException(entry.getKey() + " has been released, so the record must stay");
            }
            String source = Files.readString(file);
            String extended = withConstructors(source, entry.getKey(), entry.getValue());
            // Writing an unchanged file would make Maven compile every module again.
            if (!extended.equals(source)) {
                Files.writeString(file, extended);
            }
        }
    }

    /** Notes the field names of every public record in the schema, however deeply the record is nested. */
    private static void collectVersions(Schema schema, Set<String> visited, Map<String, Set<List<String>>> versions) {
        switch (schema.getType()) {
            case ARRAY -> collectVersions(schema.getElementType(), visited, versions);
            case MAP -> collectVersions(schema.getValueType(), visited, versions);
            case UNION -> schema.getTypes().forEach(branch -> collectVersions(branch, visited, versions));
            case RECORD -> {
                if (visited.add(schema.getFullName())) {
                    if (PUBLIC_PACKAGE.equals(schema.getNamespace())) {
                        versions.computeIfAbsent(schema.getName(), name -> new LinkedHashSet<>())
                                .add(schema.getFields().stream()
                                        .map(Schema.Field::name)
                                        .toList());
                    }
                    schema.getFields().forEach(field -> collectVersions(field.schema(), visited, versions));
                }
            }
            default -> {}
        }
    }

    private static String withConstructors(String source, String record, Set<List<String>> versions) {
        // Avro keeps a file whose schema has not changed, so the file may hold what an earlier run added.
        int end = source.contains(MARKER) ? source.indexOf(MARKER) : source.lastIndexOf('}');
        String body = source.substring(0, end);
        Map<String, Parameter> current = parametersByField(body, record);
        Map<List<String>, List<String>> fieldsBySignature = new HashMap<>();
        fieldsBySignature.put(signature(current.keySet(), current), List.copyOf(current.keySet()));
        List<String> constructors = new ArrayList<>();
        for (List<String> fields : versions) {
            if (!current.keySet().containsAll(fields)) {
                throw new IllegalStateException(
                        record + " has been released with the fields " + fields + ", so all of those must stay");
            }
            List<String> other = fieldsBySignature.putIfAbsent(signature(fields, current), fields);
            if (other == null) {
                constructors.add(constructor(record, fields, current));
            } else if (!other.equals(fields)) {
                throw new IllegalStateException(record + " cannot have constructors for both " + fields + " and "
                        + other + ", since their types are the same; keep the released order of the fields");
            }
        }
        if (constructors.isEmpty()) {
            return source.contains(MARKER) ? body + "}\n" : source;
        }
        return body + MARKER + String.join("", constructors) + "}\n";
    }

    private static Map<String, Parameter> parametersByField(String source, String record) {
        Matcher constructor =
                Pattern.compile("public " + record + "\\((.+)\\) \\{").matcher(source);
        if (!constructor.find()) {
            throw new IllegalStateException("Avro has generated no constructor with parameters for " + record);
        }
        Map<String, Parameter> parameters = new LinkedHashMap<>();
        for (String declaration : constructor.group(1).split(", ")) {
            Matcher parts = PARAMETER.matcher(declaration);
            if (!parts.matches()) {
                throw new IllegalStateException("cannot read the parameter '" + declaration + "' of " + record);
            }
            parameters.put(parts.group(3), new Parameter(declaration, parts.group(1), parts.group(2)));
        }
        return parameters;
    }

    /** The types of the parameters without their type arguments, which is how Java tells constructors apart. */
    private static List<String> signature(Iterable<String> fields, Map<String, Parameter> current) {
        List<String> types = new ArrayList<>();
        fields.forEach(field -> types.add(current.get(field).type().replaceAll("<.*", "")));
        return types;
    }

    private static String constructor(String record, List<String> fields, Map<String, Parameter> current) {
        String parameters =
                fields.stream().map(field -> current.get(field).declaration()).collect(Collectors.joining(", "));
        String arguments = current.entrySet().stream()
                .map(entry -> fields.contains(entry.getKey())
                        ? entry.getValue().name()
                        : "(%s) FieldDefaults.valueOf(MODEL$, SCHEMA$, \"%s\")"
                                .formatted(entry.getValue().type(), entry.getKey()))
                .collect(Collectors.joining(", "));
        return """

              /** The constructor of an earlier release. Fields that were added since then take their defaults. */
              @SuppressWarnings("unchecked")
              public %s(%s) {
                this(%s);
              }
            """.formatted(record, parameters, arguments);
    }
}
