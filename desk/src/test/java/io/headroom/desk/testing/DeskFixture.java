package io.headroom.desk.testing;

import io.headroom.backtest.testing.PipelineRig;
import io.headroom.desk.internal.action.ActionWriter;
import io.headroom.desk.internal.action.OperatorActions;
import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.desk.internal.view.AssetView;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.schemas.AssetMode;
import io.headroom.schemas.BindingLimit;
import io.headroom.schemas.Command;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Records;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.Tick;
import io.headroom.settings.testing.TestFleets;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** A desk without a broker. A test puts records into the read model, and sees what the operators' actions write. */
public final class DeskFixture {
    public static final Instant START = PipelineRig.START;
    public static final String POOL = TestFleets.SMALL_POOL_ID;

    public final DeskReadModel readModel;
    public final OperatorActions actions;

    /** Every producer that the actions have opened, oldest first. */
    public final List<MockProducer<byte[], byte[]>> producers = new ArrayList<>();

    /** Creates a desk whose real clock stands at {@link #START}. */
    public DeskFixture(FleetSource fleet) {
        readModel = new DeskReadModel(fleet, InstantSource.fixed(START));
        actions = new OperatorActions(readModel, new ActionWriter(readModel, this::openProducer));
    }

    public static DeskFixture of(FleetIndex fleet) {
        return new DeskFixture(FleetSource.fixed(fleet));
    }

    /** Creates a desk for twelve stations, s01 to s12, that each have the pumps 1 and 2. */
    public static DeskFixture smallPool(String... overrides) {
        return of(TestFleets.read(TestFleets.smallPool(), overrides));
    }

    /** Creates a desk that has read all that the rig's stages have sent, and whose replayed clock is the rig's. */
    public static DeskFixture after(PipelineRig rig) {
        return of(rig.fleet).update(rig.log).setClock(rig.now());
    }

    public static Telemetry.Builder reading(String assetId, int secondsAfterStart) {
        return Telemetry.newBuilder().setAssetId(assetId).setTime(START.plusSeconds(secondsAfterStart));
    }

    public DeskFixture update(SpecificRecord... records) {
        return update(List.of(records));
    }

    public DeskFixture update(List<? extends SpecificRecord> records) {
        records.forEach(record -> readModel.update(record, 0, START, (key, bytes) -> {}));
        return this;
    }

    public DeskFixture setClock(Instant now) {
        return update(new Tick(POOL, now, Phase.DETECT, 1L, true));
    }

    /**
     * Puts a command in force from {@link #START}, with a ladder that names the limit behind it.
     *
     * @param modes the mode of each actuator, by id
     */
    public DeskFixture command(String assetId, Map<String, String> modes, BindingLimit limit) {
        var step = new LadderStep(START, 0.0, 0.0, 0.0, List.copyOf(modes.values()), 50.0, limit, List.of(), Map.of());
        return update(
                new Ladder(
                        assetId,
                        asset(assetId).poolId(),
                        1L,
                        START,
                        AssetMode.AUTO,
                        START,
                        List.of(),
                        List.of(step),
                        null),
                new Command(
                        "command-1",
                        assetId,
                        1L,
                        START,
                        START.plusSeconds(1_200),
                        "plan",
                        modes,
                        0.0,
                        0.0,
                        0.0,
                        true,
                        false,
                        Map.of()));
    }

    public Asset asset(String id) {
        return readModel.fleet().asset(id);
    }

    public AssetView view(String assetId) {
        return AssetView.of(readModel, asset(assetId));
    }

    /** Returns the records of every transaction that an action has committed, oldest first. */
    public List<SpecificRecord> committed() {
        return producers.stream()
                .flatMap(producer -> producer.history().stream())
                .map(sent -> Records.decode(sent.value(), SpecificRecord.class))
                .toList();
    }

    private MockProducer<byte[], byte[]> openProducer() {
        var producer = new MockProducer<>(true, null, new ByteArraySerializer(), new ByteArraySerializer());
        producers.add(producer);
        return producer;
    }
}
