package io.headroom.engine.internal.stage;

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

/**
 * The records of one type in a key's state, by id. They are listed by id, so that the order of arrival decides nothing.
 */
public final class StateTable<T extends SpecificRecord> {
    private static final int QUARTER_DIGITS = 8;

    private final Class<T> type;
    private final KeyedState state;

    /** Each row is either a decoded record, or the bytes of one that has not been decoded. */
    private final Map<String, Object> rows = new HashMap<>();

    private final NavigableSet<String> ids = new TreeSet<>();
    private boolean keepsEncoded;

    StateTable(Class<T> type, KeyedState state) {
        this.type = type;
        this.state = state;
    }

    /** An id that sorts as the number does, for rows that are numbered by quarter-hour or by day. */
    public static String id(long number) {
        String digits = Long.toString(Math.max(0, number));
        return "0".repeat(Math.max(0, QUARTER_DIGITS - digits.length())) + digits;
    }

    /**
     * Holds stored rows only as bytes, and decodes them on each read. This saves heap for large, seldom read records.
     */
    public StateTable<T> keepEncoded() {
        keepsEncoded = true;
        return this;
    }

    public @Nullable T get(String id) {
        Object row = rows.get(id);
        if (row instanceof byte[] bytes) {
            row = Records.decode(bytes, type);
            if (!keepsEncoded) {
                rows.put(id, row);
            }
        }
        return row == null ? null : type.cast(row);
    }

    public @Nullable T get(long number) {
        return get(id(number));
    }

    public boolean contains(long number) {
        return rows.containsKey(id(number));
    }

    public void put(String id, T record) {
        load(id, record);
        state.markChanged(type, id, record);
    }

    public void put(long number, T record) {
        put(id(number), record);
    }

    /** Stores the record only if it sorts after the one that is held, and returns whether it was stored. */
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
            state.markChanged(type, id, null);
        }
    }

    /** Removes the rows whose id begins with a lower number. */
    public void removeBefore(long number) {
        String limit = id(number);
        while (!ids.isEmpty() && ids.first().compareTo(limit) < 0) {
            remove(ids.first());
        }
    }

    public List<T> values() {
        return recordsOf(ids);
    }

    /** Rows whose id begins with a number in {@code [from, to)}. */
    public List<T> between(long from, long to) {
        return recordsOf(ids.subSet(id(from), id(to)));
    }

    private List<T> recordsOf(Set<String> wanted) {
        List<T> list = new ArrayList<>();
        wanted.forEach(id -> list.add(get(id)));
        return list;
    }

    void forEach(BiConsumer<String, T> row) {
        ids.forEach(id -> row.accept(id, requireNonNull(get(id))));
    }

    void onSaved(String id, byte[] bytes) {
        if (keepsEncoded) {
            rows.put(id, bytes);
        }
    }

    /** Adds a row, as a record or as its bytes, without marking it as changed. */
    void load(String id, Object row) {
        if (rows.put(id, row) == null) {
            ids.add(id);
        }
    }
}
