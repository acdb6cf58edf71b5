package io.headroom.desk.internal.view;

import static io.headroom.desk.testing.DeskFixture.START;
import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.backtest.testing.PipelineRig;
import io.headroom.desk.testing.ColdStore;
import io.headroom.desk.testing.DeskFixture;
import io.headroom.schemas.Ack;
import io.headroom.schemas.AckStatus;
import io.headroom.schemas.BindingLimit;
import io.headroom.schemas.Command;
import io.headroom.settings.testing.TestFleets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AssetExplanationTest {
    private static final String BOILER = "dairy-boiler";

    private final DeskFixture pool = DeskFixture.smallPool();
    private final DeskFixture dairy = DeskFixture.of(TestFleets.read(TestFleets.shipped("dairy-boiler")));
    private final DeskFixture coldStore = DeskFixture.of(ColdStore.fleet());

    @Test
    void eachKindIsDescribedInItsOwnNouns() {
        pool.command("s01", Map.of("1", "on", "2", "on"), BindingLimit.CAPACITY);
        dairy.command(BOILER, Map.of("heater", "100%"), BindingLimit.CAPACITY);
        coldStore.command(ColdStore.ASSET_ID, Map.of("a", "on", "b", "off"), BindingLimit.MIN_REST);

        assertThat(pool.view("s01").why())
                .isEqualTo("It runs 2 of 2 pumps, because doing any less would take the level above its band.");
        assertThat(dairy.view(BOILER).why())
                .isEqualTo(
                        "Its heater is set to 100%, because doing any less would take the temperature below its band.");
        assertThat(coldStore.view(ColdStore.ASSET_ID).why())
                .isEqualTo("It runs 1 of 2 chillers, because one of its chillers must finish its minimum rest.");
    }

    @ParameterizedTest
    @EnumSource
    void noSentenceAboutABoilerUsesTheWordsOfABasin(BindingLimit limit) {
        for (String mode : List.of("off", "50%")) {
            assertThat(dairy.command(BOILER, Map.of("heater", mode), limit)
                            .view(BOILER)
                            .why())
                    .startsWith("Its heater is ")
                    .doesNotContainIgnoringCase("level", "pump", "water", "basin", "flow");
        }
    }

    @Test
    void withoutACommandEachKindNamesItsLocalControl() {
        assertThat(pool.view("s01").why())
                .isEqualTo("It runs on its start and stop levels, because it has not sent a reading yet.");
        assertThat(dairy.view(BOILER).why()).startsWith("It runs on its thermostat, because");
        assertThat(coldStore.view(ColdStore.ASSET_ID).why()).startsWith("It runs on its local control, because");
    }

    @Test
    void aCommandThatExpiresWithoutAReleaseLeavesTheFallback() {
        dairy.command(BOILER, Map.of("heater", "off"), BindingLimit.NONE).setClock(START.plus(Duration.ofHours(1)));

        assertThat(dairy.view(BOILER).why())
                .isEqualTo("No command is in force, so it runs on its last plan or on its thermostat.");
    }

    @Test
    void aCommandThatTheBridgeRefusesIsNotShownAsFollowed() {
        PipelineRig rig = PipelineRig.inMemory();
        rig.advanceTo(0);
        DeskFixture desk = DeskFixture.after(rig);
        Command command = rig.commands().get("s01");
        assertThat(desk.view("s01").why()).startsWith("Its pumps are off");

        desk.update(new Ack(
                command.getId(),
                "s01",
                command.getSequence(),
                START,
                AckStatus.REFUSED,
                "the level is at the high limit"));

        AssetView view = desk.view("s01");
        assertThat(view.why()).isEqualTo("It does not follow its command, because the level is at the high limit.");
        assertThat(view.asset().steeredBy()).isEqualTo(AssetSnapshot.Steering.SAFEGUARD);
        assertThat(view.asset().actuatorsRunning()).isNaN();
    }
}
