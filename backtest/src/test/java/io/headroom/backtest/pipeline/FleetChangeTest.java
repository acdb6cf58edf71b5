package io.headroom.backtest.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.backtest.testing.PipelineRig;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.AssetMode;
import io.headroom.schemas.Command;
import io.headroom.schemas.Control;
import io.headroom.schemas.Fill;
import io.headroom.schemas.FillStatus;
import io.headroom.schemas.Ladder;
import io.headroom.schemas.LedgerEntry;
import io.headroom.schemas.Market;
import io.headroom.schemas.Phase;
import io.headroom.schemas.Tick;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.TriggerReason;
import io.headroom.schemas.internal.records.AfrrOffer;
import io.headroom.settings.internal.fleet.WatchedFleet;
import io.headroom.settings.testing.TestFleets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Changes the fleet file under a running pipeline. */
@ParameterizedClass
@EnumSource(Mode.class)
class FleetChangeTest {
    @TempDir
    Path dir;

    private final AtomicReference<FleetIndex> fleet = new AtomicReference<>(TestFleets.read(TestFleets.smallPool()));
    private final PipelineRig rig;

    FleetChangeTest(Mode mode) {
        rig = PipelineRig.live(mode, fleet::get).advanceToFirstBid();
    }

    @Test
    void anAddedAssetIsSteeredAtOnceAndBookedFromThen() throws IOException {
        editFleetFile("- [s12,", "- [s13, north, 2.4]\n        - [s12,");

        assertThat(TestRecords.ofType(rig.advanceTo(46), Command.class))
                .extracting(Command::getAssetId)
                .contains("s13");
        rig.advanceTo(60);
        assertThat(entries("s13"))
                .extracting(LedgerEntry::getStart)
                .containsExactly(PipelineRig.START.plusSeconds(45 * 60));
    }

    @Test
    void aChangedBandIsPlannedOnAtOnce() throws IOException {
        assertThat(rig.commandedKw()).isZero();
        editFleetFile("{low_m: -0.10, high_m: 0.10}", "{low_m: -0.30, high_m: -0.05}");

        assertThat(TestRecords.ofType(rig.advanceTo(46), Trigger.class))
                .hasSize(12)
                .allMatch(trigger -> trigger.getReasons().contains(TriggerReason.NEW_FLEET));
        assertThat(rig.commands().values()).allMatch(command -> command.getPowerKw() > 0);
    }

    @Test
    void nothingThatWasStoredForOtherPumpsIsUsed() throws IOException {
        rig.sendSetpoint(1, -1_000);
        editFleetFile("count: 2", "count: 3");

        assertThat(TestRecords.ofType(rig.sendSetpoint(2, -500), Command.class))
                .hasSize(12)
                .allMatch(Command::getRelease);
        rig.advanceTo(46);
        assertThat(rig.commands().values())
                .allMatch(command -> !command.getRelease() && command.getPumps().size() == 3);
    }

    @Test
    void aRemovedAssetIsHandedBackAndStillSettled() throws IOException {
        Instant later = PipelineRig.START.plusSeconds(3_600);
        rig.send(new Fill(
                "f",
                PipelineRig.POOL,
                Market.INTRADAY,
                later,
                later.plusSeconds(900),
                rig.now(),
                FillStatus.FILLED,
                1.2,
                80.0));
        editFleetFile("- [s12, south, 2.36]", "");

        rig.advanceTo(46);
        assertThat(rig.commands().get("s12").getRelease()).isTrue();
        IntStream.of(60, 75, 90).forEach(rig::advanceTo);
        assertThat(entries("s12"))
                .extracting(LedgerEntry::getStart)
                .contains(later)
                .doesNotContain(later.plusSeconds(900));
        assertThat(entries(null))
                .filteredOn(entry -> entry.getStart().equals(later))
                .last()
                .extracting(LedgerEntry::getIntradayWh)
                .isEqualTo(300_000L);
    }

    @Test
    void aLargerPoolLeavesClosedBidsAsTheyAre() throws IOException {
        List<AfrrOffer> closed = rig.offersAt(45);
        editFleetFile("flow_m3s: 2,", "flow_m3s: 6,");

        rig.advanceTo(46);

        assertThat(rig.offersAt(45)).isNotEmpty().isEqualTo(closed);
    }

    @Test
    void anAssetThatMovesToAnotherPoolIsReleasedAndKeepsItsControls() throws IOException {
        String text = Files.readString(TestFleets.smallPool())
                .replace("pools:", "pools:\n  - id: q")
                .replace("mode: auto", "mode: auto\n    pool: p")
                .replace("assets:", "assets:\n  - {id: s13, template: station, pool: q, parameters: {lift_m: 2}}");
        loadFleet(text);
        rig.send(Control.newBuilder()
                .setAssetId("s12")
                .setTime(rig.now())
                .setBy("operator")
                .setHandedBack(true)
                .build());
        loadFleet(text.replace("    pool: p", "    pool: q").replace("pool: q, param", "pool: p, param"));

        rig.advanceTo(46);
        assertThat(rig.commands().get("s01").getRelease()).isTrue();
        assertThat(TestRecords.ofType(rig.send(new Tick("q", rig.now(), Phase.DETECT, 0L, false)), Trigger.class))
                .filteredOn(trigger -> trigger.getMode() == AssetMode.SHADOW)
                .extracting(Trigger::getAssetId)
                .containsExactly("s12");
    }

    @Test
    void aPlannerThatMissedTheOutlookGetsItAgain() {
        Trigger last = TestRecords.ofType(rig.log, Trigger.class)
                .get(TestRecords.ofType(rig.log, Trigger.class).size() - 1);
        rig.send(new Ladder(
                last.getAssetId(),
                PipelineRig.POOL,
                last.getSequence() + 1,
                rig.now(),
                AssetMode.AUTO,
                rig.now(),
                List.of(),
                List.of(),
                null));

        assertThat(TestRecords.ofType(rig.advanceTo(60), Trigger.class))
                .filteredOn(trigger -> trigger.getOutlook() != null)
                .extracting(Trigger::getAssetId)
                .containsExactly(last.getAssetId());
    }

    private void editFleetFile(String from, String to) throws IOException {
        String text = Files.readString(TestFleets.smallPool());
        assertThat(text).contains(from);
        loadFleet(text.replace(from, to));
    }

    private void loadFleet(String text) throws IOException {
        fleet.set(WatchedFleet.open(Files.writeString(dir.resolve("fleet.yaml"), text))
                .get());
    }

    private List<LedgerEntry> entries(String assetId) {
        return TestRecords.ofType(rig.log, LedgerEntry.class).stream()
                .filter(entry -> Objects.equals(entry.getAssetId(), assetId))
                .toList();
    }
}
