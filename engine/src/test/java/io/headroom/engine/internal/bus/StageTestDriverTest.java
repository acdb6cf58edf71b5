package io.headroom.engine.internal.bus;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.StateValue;
import io.headroom.schemas.Activation;
import io.headroom.schemas.DeadLetter;
import io.headroom.schemas.Delivery;
import io.headroom.schemas.Topic;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StageTestDriverTest {
    private static final Activation SETPOINT = new Activation("p", Instant.EPOCH, 1.0);

    @ParameterizedTest
    @EnumSource
    void aCountInTheStateSurvivesInBothModes(Mode mode) {
        var driver = new StageTestDriver(mode, List.of(new CountingStage(true, false)));

        assertThat(counts(driver.send(SETPOINT, SETPOINT, SETPOINT))).containsExactly(1.0, 2.0, 3.0);
        assertThat(driver.storedRows("counting", "p")).containsOnlyKeys("Mark/count");
    }

    @Test
    void reopeningExposesAHandlerThatKeepsItsCountInAField() {
        List<Stage> stages = List.of(new CountingStage(false, false));

        assertThat(counts(new StageTestDriver(Mode.KEPT_OPEN, stages).send(SETPOINT, SETPOINT)))
                .containsExactly(1.0, 2.0);
        assertThat(counts(new StageTestDriver(Mode.REOPENED, stages).send(SETPOINT, SETPOINT)))
                .containsExactly(1.0, 1.0);
    }

    @ParameterizedTest
    @EnumSource
    void aStageThatCoalescesAnswersOnceForAllThatWasWaiting(Mode mode) {
        var driver = new StageTestDriver(mode, List.of(new CountingStage(true, true)));

        assertThat(counts(driver.send(SETPOINT, SETPOINT, SETPOINT))).containsExactly(3.0);
    }

    @Test
    void unreadableBytesBecomeADeadLetter() {
        var driver = new StageTestDriver(Mode.KEPT_OPEN, List.of(new CountingStage(true, false)));

        assertThat(driver.sendRaw(List.of(new RawRecord(Topic.ACTIVATIONS.topicName(), 0, 5, null, new byte[] {1}))))
                .singleElement()
                .isInstanceOfSatisfying(
                        DeadLetter.class, dead -> assertThat(dead.getOffset()).isEqualTo(5));
    }

    private static List<Double> counts(List<SpecificRecord> sent) {
        return sent.stream().map(record -> ((Delivery) record).getSetpointKw()).toList();
    }

    /** Answers each setpoint, or each flush if it coalesces, with the number of setpoints so far. */
    private record CountingStage(boolean usesState, boolean coalesces) implements Stage {
        @Override
        public String name() {
            return "counting";
        }

        @Override
        public Set<Topic> inputs() {
            return Set.of(Topic.ACTIVATIONS);
        }

        @Override
        public List<String> keysOf(SpecificRecord record) {
            return List.of("p");
        }

        @Override
        public Handler open(String key, KeyedState state) {
            StateValue<Long> count = (usesState ? state : KeyedState.inMemory()).number("count", 0);
            return new Handler() {
                @Override
                public void process(SpecificRecord record, Consumer<SpecificRecord> out) {
                    count.set(count.get() + 1);
                }

                @Override
                public void flush(Consumer<SpecificRecord> out) {
                    out.accept(new Delivery(key, Instant.EPOCH, (double) count.get(), 0.0, 0.0));
                }
            };
        }
    }
}
