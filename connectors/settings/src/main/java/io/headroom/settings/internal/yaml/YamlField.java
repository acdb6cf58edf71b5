package io.headroom.settings.internal.yaml;

import io.headroom.domain.internal.BadInputException;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.InputNames;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.yaml.YamlValue.Mapping;
import io.headroom.settings.internal.yaml.YamlValue.Scalar;
import io.headroom.settings.internal.yaml.YamlValue.Sequence;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * A YAML value together with the name that error messages call it by. Each accessor converts the value to one type, and
 * refuses a value that does not fit with its file and line.
 */
public record YamlField(String name, YamlValue value) {
    private static final Pattern ID = Pattern.compile("[A-Za-z0-9_.-]{1,64}");
    private static final int MAX_ITEMS = 1_000;

    /** Creates an error at this value's line. The message is the field's name followed by {@code cause}. */
    public BadInputException error(String cause) {
        return value.location().error(name + " " + cause);
    }

    public String text() {
        return scalar().text();
    }

    public String id() {
        if (!ID.matcher(text()).matches()) {
            throw error(InputLocation.quote(text()) + " must be 1 to 64 letters (a to z), digits, '-', '_' or '.'");
        }
        return text();
    }

    public double number(NumberRange range) {
        double number = Numbers.parse(text(), scalar().mark(), value.location(), name);
        if (!range.contains(number)) {
            throw error("must be " + range.describeFor(number) + ", not " + text());
        }
        // Adding zero turns -0.0 into 0.0, because a record's equals() tells the two apart.
        return number + 0.0;
    }

    public int integer(int min, int max) {
        double number = number(new NumberRange(min, max));
        if (number != Math.rint(number)) {
            throw error("must be a whole number, not " + text());
        }
        return (int) number;
    }

    public boolean flag() {
        return switch (text().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw error("must be true or false, not " + InputLocation.quote(text()));
        };
    }

    /** Returns the value if it is one of the choices, ignoring case. The choices must be in lower case. */
    public String choice(List<String> choices) {
        String chosen = text().toLowerCase(Locale.ROOT);
        if (!choices.contains(chosen)) {
            throw value.location().error(InputNames.describeUnknown(name, chosen, choices));
        }
        return chosen;
    }

    /** Returns the enum constant with this name, ignoring case. */
    public <E extends Enum<E>> E enumConstant(Class<E> type) {
        return Enum.valueOf(
                type,
                choice(Arrays.stream(type.getEnumConstants())
                                .map(each -> each.name().toLowerCase(Locale.ROOT))
                                .toList())
                        .toUpperCase(Locale.ROOT));
    }

    /** Returns the value as a path. A relative path is resolved against {@code folder}. */
    public Path path(Path folder) {
        try {
            return folder.resolve(text());
        } catch (InvalidPathException e) {
            throw error("is not a valid path: " + e.getReason());
        }
    }

    /** Like {@link #path}, but refuses a file that does not exist. */
    public Path existingFile(Path folder) {
        Path file = path(folder);
        if (!Files.exists(file)) {
            throw error("names a file that does not exist: " + file);
        }
        return file;
    }

    /** Resolves the value as a host name or IP address, for a server to listen on. */
    public InetAddress hostAddress() {
        try {
            return InetAddress.getByName(text());
        } catch (UnknownHostException e) {
            throw error("is not a known host name or address: " + InputLocation.quote(text()));
        }
    }

    /** Parses a date, a time of day or a time zone. The error message shows {@code example}. */
    public <T> T parse(Function<String, T> parser, String example) {
        try {
            return parser.apply(text());
        } catch (DateTimeException e) {
            throw error("must be written like " + example + ", not " + InputLocation.quote(text()));
        }
    }

    /** Returns the items of a list. A single value counts as a list of one item. */
    public List<YamlField> items() {
        return items(MAX_ITEMS);
    }

    /** Like {@link #items()}, but refuses an empty list. */
    public List<YamlField> nonEmptyItems() {
        return nonEmptyItems(MAX_ITEMS);
    }

    public List<YamlField> nonEmptyItems(int max) {
        List<YamlField> items = items(max);
        if (items.isEmpty()) {
            throw error("must not be empty");
        }
        return items;
    }

    public List<YamlField> items(int max) {
        List<YamlValue> items = value instanceof Sequence list ? list.items() : List.of(value);
        if (items.size() > max) {
            throw items.get(max).location().error(name + " has " + items.size() + " items, over the limit of " + max);
        }
        return items.stream().map(item -> new YamlField(name, item)).toList();
    }

    public Mapping mapping() {
        if (ShortForms.expand(name, value) instanceof Mapping mapping) {
            return mapping;
        }
        throw error("must be lines of 'key: value', not "
                + (value instanceof Scalar scalar ? InputLocation.quote(scalar.text()) : "a list"));
    }

    /** Reads the value as a mapping, and refuses any key that is not in {@code keys}. */
    public YamlSection section(List<String> keys) {
        Mapping mapping = mapping();
        mapping.entries().forEach((key, entry) -> {
            if (!keys.contains(key)) {
                throw entry.location().error(name + ": " + InputNames.describeUnknown("key", key, keys));
            }
        });
        return new YamlSection(name, mapping);
    }

    public YamlSection section(String... keys) {
        return section(Arrays.asList(keys));
    }

    private Scalar scalar() {
        if (value instanceof Scalar scalar) {
            return scalar;
        }
        throw error("must be a single value, not a " + (value instanceof Sequence ? "list" : "mapping"));
    }
}
