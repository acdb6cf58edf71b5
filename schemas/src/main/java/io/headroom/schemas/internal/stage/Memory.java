package io.headroom.schemas.internal.stage;

import static java.util.Objects.requireNonNull;

import io.headroom.schemas.Records;
import io.headroom.schemas.Topic;
import io.headroom.schemas.internal.state.Mark;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** What a stage remembers for one key: tables of Avro records, which the host stores as they change. */
public final class Memory {
    private final Map<Class<?>, Table<?>> tables = new HashMap<>();
    private final @Nullable Map<String, Optional<SpecificRecord>> changes;

    static {
        // Avro only copies records that the catalogue has told it to trust, and a stage may run without one.
        Objects.requireNonNull(Topic.CLOCK);
    }

    private Memory(@Nullable Map<String, Optional<SpecificRecord>> changes) {
        this.changes = changes;
    }

    /** For a host that stores nothing. */
    public static Memory unstored() {
        return new Memory(null);
    }

    static Memory restore(Shelf shelf) {
        var memory = new Memory(new LinkedHashMap<>());
        shelf.forEach(memory::load);
        return memory;
    }

    @SuppressWarnings("unchecked") // A table is only ever filed under its own type.
    public <T extends SpecificRecord> Table<T> table(Class<T> type) {
        return (Table<T>) tables.computeIfAbsent(type, unused -> new Table<>(type, this));
    }

    /** A named number, such as a clock or a count. */
    public long mark(String name, long otherwise) {
        Mark mark = table(Mark.class).get(name);
        return mark == null ? otherwise : mark.getValue();
    }

    public void setMark(String name, long value) {
        table(Mark.class).put(name, new Mark(value));
    }

    /** Records whether a condition holds, and says if it has just begun. It keeps a lasting fault to one alarm. */
    public boolean begins(String condition, boolean holds) {
        Table<Mark> marks = table(Mark.class);
        if (holds == (marks.get(condition) != null)) {
            return false;
        }
        if (holds) {
            marks.put(condition, new Mark(1L));
        } else {
            marks.remove(condition);
        }
        return holds;
    }

    /** Says whether a named number differs from what it was, and keeps it. It starts at zero. */
    public boolean changes(String name, long value) {
        boolean differs = mark(name, 0) != value;
        if (differs) {
            setMark(name, value);
        }
        return differs;
    }

    /** All of it, as a shelf would hold it. */
    public Map<String, byte[]> rows() {
        Map<String, byte[]> rows = new HashMap<>();
        tables.forEach(
                (type, table) -> table.forEach((id, record) -> rows.put(name(type, id), Records.encode(record))));
        return rows;
    }

    /** Takes over what {@link #rows} gave. */
    public void putAll(Map<String, byte[]> rows) {
        rows.forEach((name, bytes) -> {
            SpecificRecord record = load(name, bytes);
            if (changes != null) {
                changes.put(name, Optional.of(record));
            }
        });
    }

    void changed(Class<?> type, String id, @Nullable SpecificRecord record) {
        if (changes != null) {
            changes.put(name(type, id), Optional.ofNullable(record));
        }
    }

    void saveTo(Shelf shelf) {
        requireNonNull(changes)
                .forEach((name, record) -> record.ifPresentOrElse(
                        present -> {
                            byte[] bytes = Records.encode(present);
                            shelf.put(name, bytes);
                            table(present.getClass()).stored(idIn(name), bytes);
                        },
                        () -> shelf.remove(name)));
        changes.clear();
    }

    private SpecificRecord load(String name, byte[] bytes) {
        SpecificRecord record = Records.decode(bytes, SpecificRecord.class);
        table(record.getClass()).restore(idIn(name), bytes);
        return record;
    }

    private static String idIn(String name) {
        return name.substring(name.indexOf('/') + 1);
    }

    private static String name(Class<?> type, String id) {
        return type.getSimpleName() + "/" + id;
    }
}
