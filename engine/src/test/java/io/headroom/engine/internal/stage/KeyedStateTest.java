package io.headroom.engine.internal.stage;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.schemas.Delivery;
import io.headroom.schemas.Records;
import io.headroom.schemas.internal.state.Mark;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class KeyedStateTest {
    private static final Instant TIME = Instant.parse("2025-03-30T01:00:00.123Z");
    private static final LocalDate DAY = LocalDate.of(2025, 3, 30);

    private final HeapStateStore store = new HeapStateStore();
    private final KeyedState state = KeyedState.restore(store);

    @Test
    void valuesAndFlagsAreStoredAsTheReleaseStoredThem() {
        state.number("count", 0).set(7L);
        state.instant("clock", Instant.EPOCH).set(TIME);
        state.date("ordered day", LocalDate.MIN).set(DAY);
        state.flag("stuck/a").set();
        state.saveTo(store);

        assertThat(storedMarks())
                .isEqualTo(Map.of(
                        "Mark/count", 7L,
                        "Mark/clock", 1_743_296_400_123L,
                        "Mark/ordered day", 20_177L,
                        "Mark/stuck/a", 1L));
        KeyedState restored = KeyedState.restore(store);
        assertThat(restored.instant("clock", Instant.EPOCH).get()).isEqualTo(TIME);
        assertThat(restored.date("ordered day", LocalDate.MIN).get()).isEqualTo(DAY);
        assertThat(restored.flag("stuck/a").isSet()).isTrue();
    }

    @Test
    void aValueThatWasNeverSetReadsAsItsInitialOneAndTakesNoRoom() {
        StateValue<Long> edition = state.number("edition", 3);

        assertThat(edition.setIfChanged(3L)).isFalse();
        state.saveTo(store);

        assertThat(edition.get()).isEqualTo(3);
        assertThat(edition.find()).isEmpty();
        assertThat(storedMarks()).isEmpty();
        assertThat(edition.setIfChanged(4L)).isTrue();
        assertThat(edition.find()).contains(4L);
    }

    @Test
    void aFlagRisesOnceForALastingConditionAndIsGoneWhenThatEnds() {
        StateFlag flag = state.flag("silent");

        assertThat(Stream.of(false, true, true, false, true, false).map(flag::updateAndDetectRise))
                .containsExactly(false, true, false, false, true, false);
        state.saveTo(store);
        assertThat(storedMarks()).isEmpty();
    }

    @Test
    void aSnapshotHoldsRowsThatNoTableHasOpened() {
        var delivery = new Delivery("p", TIME, 1.0, 2.0, 3.0);
        state.table(Delivery.class).put(12, delivery);
        state.saveTo(store);
        KeyedState copy = KeyedState.inMemory();

        copy.putAll(KeyedState.restore(store).snapshot());

        assertThat(copy.table(Delivery.class).between(0, 100)).containsExactly(delivery);
    }

    private Map<String, Long> storedMarks() {
        Map<String, Long> marks = new HashMap<>();
        store.forEach((name, bytes) ->
                marks.put(name, Records.decode(bytes, Mark.class).getValue()));
        return marks;
    }
}
