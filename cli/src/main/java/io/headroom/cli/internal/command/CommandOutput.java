package io.headroom.cli.internal.command;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * Where a command prints. With {@code --json}, standard output holds one JSON object, and the text for people goes to
 * standard error.
 */
final class CommandOutput {
    @Spec(Spec.Target.MIXEE)
    private @Nullable CommandSpec spec;

    @Option(
            names = "--json",
            description = "Print the result as one JSON object, and send all other output to standard error.")
    private boolean json;

    boolean isJson() {
        return json;
    }

    PrintWriter text() {
        return json ? err() : requireNonNull(spec).commandLine().getOut();
    }

    PrintWriter err() {
        return requireNonNull(spec).commandLine().getErr();
    }

    /** Prints the fields as one JSON object if {@code --json} was given, and otherwise does nothing. */
    void printJson(Map<String, Object> fields) {
        if (json) {
            requireNonNull(spec)
                    .commandLine()
                    .getOut()
                    .println(new ObjectMapper()
                            .valueToTree(fields instanceof LinkedHashMap ? fields : new TreeMap<>(fields))
                            .toPrettyString());
        }
    }

    static BigDecimal rounded(double value, int decimals) {
        return BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN);
    }

    /** A record's components as JSON fields, with their names in snake case. */
    static Map<String, Object> fieldsOf(Record record) {
        return new ObjectMapper()
                .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
                .convertValue(record, new TypeReference<LinkedHashMap<String, Object>>() {});
    }
}
