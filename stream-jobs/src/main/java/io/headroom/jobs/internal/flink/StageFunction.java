package io.headroom.jobs.internal.flink;

import static java.util.Objects.requireNonNull;

import io.headroom.engine.internal.stage.RawRecord;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.StageRunner;
import io.headroom.engine.internal.stage.StateStore;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.function.RunnableWithException;
import org.apache.flink.util.function.ThrowingRunnable;
import org.jspecify.annotations.Nullable;

/**
 * The Flink operator that hosts one stage. Each key's state is a map of encoded Avro records, each of which carries its
 * schema's fingerprint.
 */
final class StageFunction extends KeyedProcessFunction<String, KeyedRawRecord, KeyedRawRecord> {
    private static final long serialVersionUID = 1L;

    private final Stage stage;
    private final boolean sendsReceipts;
    private transient @Nullable Function<String, StageRunner> runners;

    StageFunction(Stage stage, boolean sendsReceipts) {
        this.stage = stage;
        this.sendsReceipts = sendsReceipts;
    }

    @Override
    public void open(OpenContext context) {
        var store = new FlinkStateStore(getRuntimeContext()
                .getMapState(new MapStateDescriptor<>(
                        "memory", Types.STRING, PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO)));
        Map<String, StageRunner> opened = new HashMap<>();
        runners = key -> opened.computeIfAbsent(key, unused -> new StageRunner(stage, key, store, sendsReceipts));
    }

    @Override
    public void processElement(KeyedRawRecord keyed, Context context, Collector<KeyedRawRecord> out) {
        StageRunner runner = requireNonNull(runners).apply(context.getCurrentKey());
        RawRecord raw = keyed.toRawRecord();
        runner.process(raw, raw.decode());
        runner.flush().forEach(sent -> out.collect(KeyedRawRecord.of(sent, "")));
    }

    /** One instance serves every key, because Flink scopes the map to the key of the current record. */
    private record FlinkStateStore(MapState<String, byte[]> state) implements StateStore {
        @Override
        public void forEach(BiConsumer<String, byte[]> entry) {
            unchecked(() -> state.entries().forEach(row -> entry.accept(row.getKey(), row.getValue())));
        }

        @Override
        public void put(String name, byte[] bytes) {
            unchecked(() -> state.put(name, bytes));
        }

        @Override
        public void remove(String name) {
            unchecked(() -> state.remove(name));
        }

        private static void unchecked(RunnableWithException action) {
            ThrowingRunnable.unchecked(action).run();
        }
    }
}
