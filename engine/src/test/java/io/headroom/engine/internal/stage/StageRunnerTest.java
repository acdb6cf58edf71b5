package io.headroom.engine.internal.stage;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.schemas.Activation;
import io.headroom.schemas.DeadLetter;
import io.headroom.schemas.Delivery;
import io.headroom.schemas.Receipt;
import io.headroom.schemas.Records;
import io.headroom.schemas.Topic;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

class StageRunnerTest {
    private final HeapStateStore store = new HeapStateStore();

    @Test
    void aNewRunnerGoesOnFromTheStoredState() {
        run(new StageRunner(new Summing(), "p", store, false), 2);
        assertThat(run(new StageRunner(new Summing(), "p", store, false), 3)).containsExactly(sum(5));
    }

    @Test
    void aFailureLeavesADeadLetterAndNoOtherTrace() {
        var runner = new StageRunner(new Summing(), "p", store, false);
        run(runner, 2);
        assertThat(run(runner, -7)).singleElement().isInstanceOfSatisfying(DeadLetter.class, dead -> {
            assertThat(dead.getReason()).isEqualTo("negative");
            assertThat(Records.decode(dead.getValue().array(), Activation.class).getSetpointKw())
                    .isEqualTo(-7);
        });
        assertThat(run(runner, 3)).containsExactly(sum(5));
    }

    @Test
    void aReceiptNamesWhatCameInAndWentOut() {
        List<SpecificRecord> sent = run(new StageRunner(new Summing(), "p", store, true), 2);
        assertThat(sent)
                .containsExactly(
                        sum(2),
                        new Receipt(
                                "summing",
                                "p",
                                List.of(RawRecord.of(setpoint(2)).digest()),
                                List.of(RawRecord.of(sum(2)).digest()),
                                0));
    }

    private static List<SpecificRecord> run(StageRunner runner, double kw) {
        runner.process(RawRecord.of(setpoint(kw)), setpoint(kw));
        return runner.flush().stream().map(RawRecord::decode).toList();
    }

    private static Activation setpoint(double kw) {
        return new Activation("p", Instant.EPOCH, kw);
    }

    private static Delivery sum(double kw) {
        return new Delivery("p", Instant.EPOCH, kw, 0.0, 0.0);
    }

    /** Adds setpoints up, and fails on a negative one after it has done its work. */
    private record Summing() implements Stage {
        @Override
        public String name() {
            return "summing";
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
            return (record, out) -> {
                long kw = (long) ((Activation) record).getSetpointKw();
                StateValue<Long> sum = state.number("sum", 0);
                sum.set(sum.get() + kw);
                out.accept(sum(sum.get()));
                if (kw < 0) {
                    throw new IllegalArgumentException("negative");
                }
            };
        }
    }
}
