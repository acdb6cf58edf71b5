package io.headroom.connectors.internal.yaml;

import io.headroom.connectors.internal.text.Names;
import io.headroom.connectors.internal.text.Numbers;
import io.headroom.connectors.internal.text.Place;
import io.headroom.connectors.internal.yaml.Value.Mapping;
import io.headroom.connectors.internal.yaml.Value.Scalar;
import io.headroom.connectors.internal.yaml.Value.Sequence;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.basin.Quadratic;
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

/** A value under the name that messages call it by, to be read as one type or another. */
public record Field(String name, Value value) {
    private static final Pattern ID = Pattern.compile("[A-Za-z0-9_.-]{1,64}");
    private static final int MOST_ITEMS = 1_000;

    public BadInputException error(String cause) {
        return value.place().error(name + " " + cause);
    }

    public String text() {
        return scalar().text();
    }

    public String id() {
        if (!ID.matcher(text()).matches()) {
            throw error(Place.quote(text()) + " must be 1 to 64 letters (a to z), digits, '-', '_' or '.'");
        }
        return text();
    }

    public double number(Range range) {
        double number = Numbers.parse(text(), scalar().mark(), value.place(), name);
        if (!range.holds(number)) {
            throw error("must be " + range.demandOn(number) + ", not " + text());
        }
        // Adding zero turns -0 into 0, which records would otherwise tell apart.
        return number + 0.0;
    }

    public int whole(int least, int most) {
        double number = number(new Range(least, most));
        if (number != Math.rint(number)) {
            throw error("must be a whole number, not " + text());
        }
        return (int) number;
    }

    public boolean flag() {
        return switch (text().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw error("must be true or false, not " + Place.quote(text()));
        };
    }

    /** One of the choices, which are in lower case. */
    public String choice(List<String> choices) {
        String chosen = text().toLowerCase(Locale.ROOT);
        if (!choices.contains(chosen)) {
            throw value.place().error(Names.unknown(name, chosen, choices));
        }
        return chosen;
    }

    /** A constant, by its name in lower case. */
    public <E extends Enum<E>> E constant(Class<E> type) {
        return Enum.valueOf(
                type,
                choice(Arrays.stream(type.getEnumConstants())
                                .map(each -> each.name().toLowerCase(Locale.ROOT))
                                .toList())
                        .toUpperCase(Locale.ROOT));
    }

    /** A relative path starts in that folder. */
    public Path path(Path folder) {
        try {
            return folder.resolve(text());
        } catch (InvalidPathException e) {
            throw error("is no path: " + e.getReason());
        }
    }

    /** The same, of a file that exists. */
    public Path file(Path folder) {
        Path file = path(folder);
        if (!Files.exists(file)) {
            throw error("names a file that does not exist: " + file);
        }
        return file;
    }

    /** One of this machine's, to listen on. */
    public InetAddress address() {
        try {
            return InetAddress.getByName(text());
        } catch (UnknownHostException e) {
            throw error("names no known host: " + Place.quote(text()));
        }
    }

    /** A date, a time of day or a zone. */
    public <T> T parsed(Function<String, T> parser, String example) {
        try {
            return parser.apply(text());
        } catch (DateTimeException e) {
            throw error("must be written like " + example + ", not " + Place.quote(text()));
        }
    }

    /** The coefficients from the constant upwards; a single number is a constant. */
    public Quadratic polynomial() {
        List<Field> terms = items();
        if (terms.stream().anyMatch(term -> term.scalar().mayBeDecimals())) {
            throw error("may hold a decimal comma; in a list, write decimal points, and a space after each comma");
        }
        if (terms.isEmpty() || terms.size() > 3) {
            throw error("needs 1 to 3 coefficients, for 1, head and head squared; it has " + terms.size());
        }
        double[] factors = Arrays.copyOf(
                terms.stream().mapToDouble(term -> term.number(Range.ANY)).toArray(), 3);
        return new Quadratic(factors[0], factors[1], factors[2]);
    }

    /** A list of one may be written without its brackets. */
    public List<Field> items() {
        return items(MOST_ITEMS);
    }

    /** Refuses an empty list. */
    public List<Field> someItems() {
        return someItems(MOST_ITEMS);
    }

    public List<Field> someItems(int most) {
        List<Field> items = items(most);
        if (items.isEmpty()) {
            throw error("must not be empty");
        }
        return items;
    }

    public List<Field> items(int most) {
        List<Value> items = value instanceof Sequence list ? list.items() : List.of(value);
        if (items.size() > most) {
            throw items.get(most).place().error(name + " has " + items.size() + " items, over the limit of " + most);
        }
        return items.stream().map(item -> new Field(name, item)).toList();
    }

    public Mapping mapping() {
        if (ShortForms.expand(name, value) instanceof Mapping mapping) {
            return mapping;
        }
        throw error("must be lines of 'key: value', not "
                + (value instanceof Scalar scalar ? Place.quote(scalar.text()) : "a list"));
    }

    /** Refuses any other key. */
    public Section section(List<String> keys) {
        Mapping mapping = mapping();
        mapping.entries().forEach((key, entry) -> {
            if (!keys.contains(key)) {
                throw entry.place().error(name + ": " + Names.unknown("key", key, keys));
            }
        });
        return new Section(name, mapping);
    }

    public Section section(String... keys) {
        return section(Arrays.asList(keys));
    }

    private Scalar scalar() {
        if (value instanceof Scalar scalar) {
            return scalar;
        }
        throw error("must be a single value, not a " + (value instanceof Sequence ? "list" : "mapping"));
    }
}
