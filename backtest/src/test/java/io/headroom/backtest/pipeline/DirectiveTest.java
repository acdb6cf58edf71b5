package io.headroom.backtest.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.backtest.testing.PipelineRig;
import io.headroom.engine.internal.bus.StageTestDriver.Mode;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.Control;
import io.headroom.schemas.DirectedStep;
import io.headroom.schemas.Directive;
import io.headroom.schemas.DirectiveKind;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Follows approved plans, overrides and hand-backs from the operator's control to the command. */
@ParameterizedClass
@EnumSource(Mode.class)
class DirectiveTest {
    private static final String ID = "s01";

    private final Mode mode;

    DirectiveTest(Mode mode) {
        this.mode = mode;
    }

    @Test
    void anAdvisoryAssetFollowsTheApprovedStepsUntilTheyEnd() {
        PipelineRig rig = PipelineRig.replayed(mode, "assets.*.mode=advisory");
        rig.advanceTo(0);
        rig.send(control(DirectiveKind.APPROVAL, 40, step(0, "on", "off"), step(15, "off", "off"))
                .build());
        rig.advanceTo(1);
        assertThat(rig.commands()).containsOnlyKeys(ID);
        assertThat(rig.commands().get(ID).getPumps()).isEqualTo(Map.of("1", "on", "2", "off"));
        assertThat(rig.commands().get(ID).getReason()).isEqualTo("plan approved by night shift");
        rig.advanceTo(15);
        assertThat(rig.commands().get(ID).getPumps()).containsEntry("1", "off");
        rig.advanceTo(30);
        assertThat(rig.commands().get(ID).getRelease()).isFalse();
        rig.advanceTo(40);
        assertThat(rig.commands().get(ID).getRelease()).isTrue();
    }

    @Test
    void anOverrideStartsTheNamedPumpBacksNoBidAndEnds() {
        PipelineRig rig = PipelineRig.replayed(mode).advanceToFirstBid();
        rig.send(control(DirectiveKind.OVERRIDE, 70, step(45, "off", "on")).build());
        rig.advanceTo(46);
        assertThat(rig.commands().get(ID).getPumps()).isEqualTo(Map.of("1", "off", "2", "on"));
        rig.sendSetpoint(1, -1_000);
        assertThat(rig.commands().get(ID).getAfrrKw()).isZero();
        assertThat(rig.commands().get(ID).getPumps()).containsEntry("1", "off");
        rig.advanceTo(60);
        rig.advanceTo(70);
        assertThat(rig.commands().get(ID).getReason()).startsWith("plan");
        assertThat(rig.commands().get(ID).getPumps()).containsEntry("2", "off");
    }

    @Test
    void aNamedPumpWaitsForItsRestAndNoOtherStandsIn() {
        PipelineRig rig = PipelineRig.replayed(mode, "assets.*.pumps.*.min_rest_min=5");
        rig.send(control(DirectiveKind.OVERRIDE, 60, step(0, "off", "on"), step(15, "on", "off"))
                .build());
        rig.advanceTo(0);
        rig.advanceTo(15);
        Instant later = PipelineRig.START.plusSeconds(16 * 60);
        rig.send(control(DirectiveKind.OVERRIDE, 60)
                .setTime(later)
                .setDirective(new Directive(
                        DirectiveKind.OVERRIDE,
                        later,
                        "day shift",
                        later.plusSeconds(1_800),
                        null,
                        List.of(step(15, "off", "on"))))
                .build());
        rig.advanceTo(16);
        assertThat(rig.commands().get(ID).getPumps()).isEqualTo(Map.of("1", "off", "2", "off"));
        rig.advanceTo(20);
        assertThat(rig.commands().get(ID).getPumps()).isEqualTo(Map.of("1", "off", "2", "on"));
    }

    @Test
    void aDirectiveThatWouldLeaveTheBandEndsForGood() {
        PipelineRig rig = PipelineRig.replayed(mode);
        rig.send(rig.runoffForecast(0.5));
        rig.tamper(ID, reading -> reading.setLevelM(0.0995));
        rig.send(control(DirectiveKind.OVERRIDE, 120, step(0, "off", "off")).build());
        rig.advanceTo(0);
        assertThat(rig.alarms(AlarmKind.DIRECTIVE_ENDED))
                .singleElement()
                .extracting(Alarm::getMessage)
                .asString()
                .contains("override by night shift", "outside");
        rig.tamper(ID, reading -> reading.setLevelM(0.0));
        rig.advanceTo(15);
        assertThat(rig.commands()).doesNotContainKey(ID);
    }

    @Test
    void aDirectiveCannotPassTheGridConnection() {
        PipelineRig rig = PipelineRig.replayed(mode, "assets.s01.connection={limit_kw: 120}");
        rig.send(control(DirectiveKind.OVERRIDE, 120, step(0, "on", "on")).build());
        rig.advanceTo(0);
        assertThat(rig.commands()).doesNotContainKey(ID);
        assertThat(rig.alarms(AlarmKind.DIRECTIVE_ENDED)).hasSize(1);
    }

    @ParameterizedTest
    @EnumSource(DirectiveKind.class)
    void nothingMovesAShadowAssetOrOneThatWasHandedBack(DirectiveKind kind) {
        PipelineRig shadow = PipelineRig.replayed(mode, "assets.*.mode=shadow");
        shadow.send(control(kind, 60, step(0, "on", "on")).build());
        shadow.advanceTo(0);
        PipelineRig handedBack = PipelineRig.replayed(mode, "assets.*.mode=advisory");
        handedBack.send(
                control(kind, 60, step(0, "on", "on")).setHandedBack(true).build());
        handedBack.advanceTo(0);
        assertThat(shadow.commands()).isEmpty();
        assertThat(handedBack.commands()).isEmpty();
    }

    private static Control.Builder control(DirectiveKind kind, int untilMinute, DirectedStep... steps) {
        Instant until = PipelineRig.START.plusSeconds(60L * untilMinute);
        return Control.newBuilder()
                .setAssetId(ID)
                .setTime(PipelineRig.START)
                .setBy("night shift")
                .setOverrideUntil(kind == DirectiveKind.OVERRIDE ? until : null)
                .setDirective(new Directive(kind, PipelineRig.START, "night shift", until, null, List.of(steps)));
    }

    private static DirectedStep step(int minute, String first, String second) {
        return new DirectedStep(PipelineRig.START.plusSeconds(60L * minute), Map.of("1", first, "2", second), null);
    }
}
