package io.headroom.engine.internal.stage;

import static java.util.Objects.requireNonNull;

import io.headroom.schemas.Records;
import io.headroom.schemas.internal.state.Mark;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * The state that a stage keeps for one key: tables of Avro records, and single typed values and flags. It tracks what
 * has changed, so that the host can store just that.
 *
 * <p>A row is stored as {@code RecordName/id}, and a value or flag as {@code Mark/name}. Those names are part of the
 * stored format, so they must never change.
 */
public final class KeyedState {
    private final Map<Class<?>, StateTable<?>> tables = new HashMap<>();
    /** Stored rows that no table has asked for yet, by record name and id. Loading them decodes nothing. */
    private final Map<String, Map<String, byte[]>> unopened = new HashMap<>();
    /** The rows that were written, or removed, since the last save; null if the state is never stored. */
    private final @Nullable Map<String, Optional<SpecificRecord>> changes;

    private KeyedState(@Nullable Map<String, Optional<SpecificRecord>> changes) {
        this.changes = changes;
    }

    /** An empty state that is never stored. */
    public static KeyedState inMemory() {
        return new KeyedState(null);
    }

    static KeyedState restore(StateStore store) {
        var restored = new KeyedState(new LinkedHashMap<>());
        store.forEach((name, bytes) -> restored.unopened
                .computeIfAbsent(name.substring(0, name.indexOf('/')), unused -> new HashMap<>())
                .put(idIn(name), bytes));
        return restored;
    }

    /** The table that holds all of this key's records of one type. */
    @SuppressWarnings("unchecked") // A table is only ever filed under its own type.
    public <T extends SpecificRecord> StateTable<T> table(Class<T> type) {
        return (StateTable<T>) tables.computeIfAbsent(type, unused -> open(type));
    }

    /**
     * A whole number, such as a count or the number of a quarter-hour, that reads as {@code initial} until it is set.
     */
    public StateValue<Long> number(String name, long initial) {
        return new StateValue<>(table(Mark.class), name, initial, stored -> stored, value -> value);
    }

    /** An instant, kept to the millisecond, that reads as {@code initial} until it is set. */
    public StateValue<Instant> instant(String name, Instant initial) {
        return new StateValue<>(table(Mark.class), name, initial, Instant::ofEpochMilli, Instant::toEpochMilli);
    }

    /** A date that reads as {@code initial} until it is set. */
    public StateValue<LocalDate> date(String name, LocalDate initial) {
        return new StateValue<>(table(Mark.class), name, initial, LocalDate::ofEpochDay, LocalDate::toEpochDay);
    }

    /** A flag that starts cleared. */
    public StateFlag flag(String name) {
        return new StateFlag(table(Mark.class), name);
    }

    /** Every row, named and encoded as a store would hold it. */
    public Map<String, byte[]> snapshot() {
        Map<String, byte[]> rows = new HashMap<>();
        unopened.forEach((type, byId) -> byId.forEach((id, bytes) -> rows.put(type + "/" + id, bytes)));
        tables.forEach((type, stateTable) ->
                stateTable.forEach((id, record) -> rows.put(rowName(type, id), Records.encode(record))));
        return rows;
    }

    /** Adds the rows that {@link #snapshot} gave. */
    public void putAll(Map<String, byte[]> rows) {
        rows.forEach((name, bytes) -> {
            SpecificRecord record = Records.decode(bytes, SpecificRecord.class);
            table(record.getClass()).load(idIn(name), bytes);
            markChanged(record.getClass(), idIn(name), record);
        });
    }

    /** Notes a row for the next save. A null record means that the row was removed. */
    void markChanged(Class<?> type, String id, @Nullable SpecificRecord record) {
        if (changes != null) {
            changes.put(rowName(type, id), Optional.ofNullable(record));
        }
    }

    void saveTo(StateStore store) {
        requireNonNull(changes)
                .forEach((name, record) -> record.ifPresentOrElse(
                        present -> {
                            byte[] bytes = Records.encode(present);
                            store.put(name, bytes);
                            table(present.getClass()).onSaved(idIn(name), bytes);
                        },
                        () -> store.remove(name)));
        changes.clear();
    }

    private <T extends SpecificRecord> StateTable<T> open(Class<T> type) {
        var stateTable = new StateTable<>(type, this);
        Map<String, byte[]> stored = unopened.remove(type.getSimpleName());
        if (stored != null) {
            stored.forEach(stateTable::load);
        }
        return stateTable;
    }

    private static String idIn(String rowName) {
        return rowName.substring(rowName.indexOf('/') + 1);
    }

    private static String rowName(Class<?> type, String id) {
        return type.getSimpleName() + "/" + id;
    }
}
