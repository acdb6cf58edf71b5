package io.headroom.schemas.internal.stage;

import static java.util.Objects.requireNonNull;

import io.headroom.schemas.Records;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Records of one type by id. Listing is in order of id, so that no decision depends on the order of arrival. */
public final class Table<T extends SpecificRecord> {
    private static final int QUARTER_DIGITS = 8;

    private final Class<T> type;
    private final Memory memory;

    /** A row is its record, or that record's bytes. */
    private final Map<String, Object> rows = new HashMap<>();

    private final NavigableSet<String> ids = new TreeSet<>();
    private boolean isPacked;

    Table(Class<T> type, Memory memory) {
        this.type = type;
        this.memory = memory;
    }

    /** An id that sorts as the number does: a quarter-hour or a day, counted from the epoch. */
    public static String id(long number) {
        String digits = Long.toString(Math.max(0, number));
        return "0".repeat(Math.max(0, QUARTER_DIGITS - digits.length())) + digits;
    }

    /** For large records that are seldom read: once stored, they are only held as bytes, which take a fraction of the room. */
    public Table<T> packed() {
        isPacked = true;
        return this;
    }

    public @Nullable T get(String id) {
        Object row = rows.get(id);
        if (row instanceof byte[] bytes) {
            row = Records.decode(bytes, type);
            if (!isPacked) {
                rows.put(id, row);
            }
        }
        return row == null ? null : type.cast(row);
    }

    public @Nullable T get(long number) {
        return get(id(number));
    }

    public boolean has(long number) {
        return rows.containsKey(id(number));
    }

    public void put(String id, T record) {
        restore(id, record);
        memory.changed(type, id, record);
    }

    public void put(long number, T record) {
        put(id(number), record);
    }

    /** Keeps the record only if it comes after the one held, and says whether it did. */
    public boolean putIfNewer(String id, T record, Comparator<T> age) {
        T held = get(id);
        if (held != null && age.compare(record, held) <= 0) {
            return false;
        }
        put(id, record);
        return true;
    }

    public void remove(String id) {
        if (rows.remove(id) != null) {
            ids.remove(id);
            memory.changed(type, id, null);
        }
    }

    /** Forgets rows whose id begins with a lower number. */
    public void removeBefore(long number) {
        String limit = id(number);
        while (!ids.isEmpty() && ids.first().compareTo(limit) < 0) {
            remove(ids.first());
        }
    }

    public List<T> all() {
        return listed(ids);
    }

    /** Rows whose id begins with a number in {@code [from, to)}. */
    public List<T> between(long from, long to) {
        return listed(ids.subSet(id(from), id(to)));
    }

    private List<T> listed(Set<String> wanted) {
        List<T> list = new ArrayList<>();
        wanted.forEach(id -> list.add(get(id)));
        return list;
    }

    void forEach(BiConsumer<String, T> row) {
        ids.forEach(id -> row.accept(id, requireNonNull(get(id))));
    }

    void stored(String id, byte[] bytes) {
        if (isPacked) {
            rows.put(id, bytes);
        }
    }

    void restore(String id, Object row) {
        if (rows.put(id, row) == null) {
            ids.add(id);
        }
    }
}
