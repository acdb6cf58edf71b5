package io.headroom.settings.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.FleetSource;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.engine.internal.bus.Bus;
import io.headroom.engine.internal.bus.StageTestDriver;
import io.headroom.engine.testing.TestRecords;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.schemas.Activation;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.BidMessage;
import io.headroom.schemas.Command;
import io.headroom.schemas.DeadLetter;
import io.headroom.schemas.Forecast;
import io.headroom.schemas.ForecastSource;
import io.headroom.schemas.Market;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Prices;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Telemetry;
import io.headroom.schemas.Tick;
import io.headroom.schemas.internal.records.AfrrOffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;

/**
 * Drives the stages of one pool by hand. The test moves the clock. Prices are flat and there is no inflow, so the plan
 * is to stand still. Every plant reports at once that it has done what it was commanded.
 */
public class PoolRig {
    public static final MarketPolicy ALL_MARKETS = new MarketPolicy(Strategy.ALL_MARKETS, true, false, true);
    public static final Instant START = Instant.parse("2024-05-25T00:00:00Z");
    public static final String POOL = TestFleets.SMALL_POOL_ID;

    /** Every record that the stages have sent, in order. */
    public final List<SpecificRecord> log = new ArrayList<>();

    public final FleetIndex fleet;

    private final FleetSource fleetSource;
    private final boolean isReplay;
    private final Bus bus;
    private final Map<String, UnaryOperator<Telemetry.Builder>> faults = new HashMap<>();
    private Instant now = START;
    private long ticks;

    /** @param isReplay whether the ticks are marked as replayed rather than live */
    public PoolRig(FleetSource fleetSource, Bus bus, boolean isReplay) {
        this.fleetSource = fleetSource;
        this.isReplay = isReplay;
        fleet = fleetSource.get();
        this.bus = bus;
        send(new Prices(Market.DAY_AHEAD, START, START, Collections.nCopies(192, 50.0)), runoffForecast(0));
    }

    public Instant now() {
        return now;
    }

    public Forecast runoffForecast(double mmH) {
        return new Forecast(
                SeriesNames.RUNOFF,
                ForecastSource.USER,
                START,
                now.plusMillis(ticks++),
                Collections.nCopies(192, mmH),
                List.of());
    }

    /** Alters an asset's telemetry from now on. If the fault returns null, the asset sends nothing. */
    public void tamper(String assetId, UnaryOperator<Telemetry.Builder> fault) {
        faults.put(assetId, fault);
    }

    /** Sends the records and returns the answers. On the test driver, a dead letter among those fails the test. */
    public List<SpecificRecord> send(SpecificRecord... records) {
        List<SpecificRecord> answers = sendUnchecked(records);
        if (bus instanceof StageTestDriver) {
            assertThat(TestRecords.ofType(answers, DeadLetter.class)).isEmpty();
        }
        return answers;
    }

    /** As {@link #send}, for records that a stage may refuse. */
    public List<SpecificRecord> sendUnchecked(SpecificRecord... records) {
        List<SpecificRecord> answers = List.copyOf(bus.exchange(List.of(records)));
        log.addAll(answers);
        return answers;
    }

    /** The rows that a stage has stored for the pool, by name. This needs the test driver as the bus. */
    public SortedMap<String, byte[]> storedRows(String stageName) {
        return ((StageTestDriver) bus).storedRows(stageName, POOL);
    }

    /** Sets the clock to so many minutes after the start, sends telemetry and ticks, and returns the answers. */
    public List<SpecificRecord> advanceTo(double minutes) {
        now = START.plusMillis(Math.round(minutes * 60_000));
        int before = log.size();
        send(fleetSource.get().definition().assets().stream()
                .map(this::reading)
                .filter(Objects::nonNull)
                .toArray(SpecificRecord[]::new));
        for (Phase phase : List.of(Phase.DETECT, Phase.TRADE, Phase.DISPATCH, Phase.SETTLE)) {
            send(new Tick(POOL, now, phase, ticks++, isReplay));
        }
        return List.copyOf(log.subList(before, log.size()));
    }

    /** Advances to the first quarter-hour for which the pool has an aFRR bid. */
    public PoolRig advanceToFirstBid() {
        IntStream.of(0, 15, 30, 45).forEach(this::advanceTo);
        return this;
    }

    public List<SpecificRecord> sendSetpoint(double seconds, double kw) {
        return send(new Activation(POOL, now.plusMillis(Math.round(seconds * 1000)), kw));
    }

    /** The latest command of each asset. */
    public Map<String, Command> commands() {
        return TestRecords.ofType(log, Command.class).stream()
                .collect(Collectors.toMap(
                        Command::getAssetId, command -> command, (older, newer) -> newer, TreeMap::new));
    }

    public double commandedKw() {
        return commands().values().stream()
                .filter(command -> !faults.containsKey(command.getAssetId()))
                .mapToDouble(Command::getPowerKw)
                .sum();
    }

    public List<Alarm> alarms(AlarmKind kind) {
        return TestRecords.ofType(log, Alarm.class).stream()
                .filter(alarm -> alarm.getKind() == kind)
                .toList();
    }

    /** What the latest bid message offers in the quarter-hour that begins so many minutes after the start. */
    public List<AfrrOffer> offersAt(int minute) {
        List<BidMessage> messages = TestRecords.ofType(log, BidMessage.class);
        return AfrrOffer.inQuarter(messages.get(messages.size() - 1), START.plusSeconds(60L * minute));
    }

    private Telemetry reading(Asset asset) {
        List<Command> commands = TestRecords.ofType(log, Command.class).stream()
                .filter(command -> command.getAssetId().equals(asset.id()))
                .toList();
        List<PumpStatus> pumps = new ArrayList<>();
        for (Actuator actuator : asset.model().actuators()) {
            var status = new PumpStatus(actuator.id(), ActuatorMode.OFF, null, true);
            for (Command command : commands) {
                String mode = command.getPumps().getOrDefault(actuator.id(), ActuatorMode.OFF);
                status = mode.equals(status.getMode())
                        ? status
                        : new PumpStatus(actuator.id(), mode, Collections.min(List.of(now, command.getTime())), true);
            }
            pumps.add(status);
        }
        Telemetry.Builder reading = Telemetry.newBuilder()
                .setAssetId(asset.id())
                .setTime(now)
                .setLevelM(0.0)
                .setPumps(pumps)
                .setPowerKw(
                        commands.isEmpty()
                                ? 0
                                : commands.get(commands.size() - 1).getPowerKw());
        reading = faults.getOrDefault(asset.id(), UnaryOperator.identity()).apply(reading);
        return reading == null ? null : reading.build();
    }
}
