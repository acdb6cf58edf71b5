package io.headroom.engine.internal.stage;

import io.headroom.schemas.Topic;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * A stage that is rebuilt whenever its source, such as the fleet file, gives a new version. The rebuilt stage goes on
 * with the same state.
 */
public final class ReloadingStage<T extends Serializable> implements Stage {
    private static final long serialVersionUID = 1L;

    /** Builds the stage for one version of the source. */
    public interface Factory<T> extends Function<T, Stage>, Serializable {}

    private record Version<T>(T source, Stage stage) {}

    private final Supplier<T> source;
    private final Factory<T> factory;
    private transient volatile @Nullable Version<T> version;

    public <S extends Supplier<T> & Serializable> ReloadingStage(S source, Factory<T> factory) {
        this.source = source;
        this.factory = factory;
    }

    @Override
    public String name() {
        return current().name();
    }

    @Override
    public Set<Topic> inputs() {
        return current().inputs();
    }

    @Override
    public List<String> keysOf(SpecificRecord record) {
        return current().keysOf(record);
    }

    @Override
    public boolean coalesces() {
        return current().coalesces();
    }

    @Override
    public Handler open(String key, KeyedState state) {
        return new Handler() {
            private @Nullable Stage opener;
            private @Nullable Handler handler;

            @Override
            public void process(SpecificRecord record, Consumer<SpecificRecord> out) {
                currentHandler().process(record, out);
            }

            @Override
            public void flush(Consumer<SpecificRecord> out) {
                if (handler != null) {
                    handler.flush(out);
                } else if (coalesces()) {
                    // The state may hold work that was postponed before this handler was opened.
                    currentHandler().flush(out);
                }
            }

            private Handler currentHandler() {
                Stage stage = current();
                if (handler == null || !stage.equals(opener)) {
                    handler = stage.open(key, state);
                    opener = stage;
                }
                return handler;
            }
        };
    }

    private Stage current() {
        T now = source.get();
        Version<T> held = version;
        if (held == null || !held.source.equals(now)) {
            held = new Version<>(now, factory.apply(now));
            version = held;
        }
        return held.stage;
    }
}
