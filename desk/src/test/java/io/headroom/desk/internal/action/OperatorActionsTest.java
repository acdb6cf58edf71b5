package io.headroom.desk.internal.action;

import static io.headroom.desk.testing.DeskFixture.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.headroom.desk.internal.view.AssetView;
import io.headroom.desk.internal.view.FleetView;
import io.headroom.desk.testing.DeskFixture;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.AssetMode;
import io.headroom.schemas.Audit;
import io.headroom.schemas.AuditAction;
import io.headroom.schemas.BindingLimit;
import io.headroom.schemas.Control;
import io.headroom.schemas.Plan;
import io.headroom.schemas.PlanStep;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.Test;

class OperatorActionsTest {
    private static final String OPERATOR = "night shift";
    private static final ActionRequests.NoteOnly NO_NOTE = new ActionRequests.NoteOnly(null);

    private final DeskFixture desk =
            DeskFixture.smallPool("assets.s12.mode=advisory").update(plan(7));

    @Test
    void anActionCommitsItsControlAndItsAuditEntryInOneTransaction() {
        desk.actions.override(
                OPERATOR, desk.asset("s01"), new ActionRequests.SetOverride(30.0, Map.of("2", "on"), null, " weeds "));

        assertThat(desk.producers.get(0).commitCount()).isEqualTo(1);
        assertThat(TestRecords.ofType(desk.committed(), Audit.class))
                .extracting(Audit::getBy, Audit::getAction, Audit::getSubject, Audit::getDetail)
                .containsExactly(tuple(
                        OPERATOR,
                        AuditAction.OVERRIDE,
                        "s01",
                        "pump 1 off, pump 2 on until 2024-05-25 02:30 +02:00 (weeds)"));
        assertThat(lastControl("s01").getDirective().getSteps().get(0).getPumps())
                .isEqualTo(Map.of("1", "off", "2", "on"));
    }

    @Test
    void eachActionBuildsOnTheLastControlAndIsDatedAfterIt() {
        desk.actions.setService(OPERATOR, desk.asset("s01"), "1", new ActionRequests.SetService(true, null));
        Instant firstTime = lastControl("s01").getTime();
        setMode("s01", AssetMode.SHADOW);

        assertThat(lastControl("s01").getPumpsOutOfService()).containsExactly("1");
        assertThat(lastControl("s01").getMode()).isEqualTo(AssetMode.SHADOW);
        assertThat(lastControl("s01").getTime()).isAfter(firstTime);
    }

    @Test
    void anActionThatKafkaDoesNotConfirmChangesNothingAndCanBeRepeated() {
        setMode("s01", AssetMode.ADVISORY);
        desk.producers.get(0).commitTransactionException = new KafkaException("timed out");

        assertThatThrownBy(() -> setMode("s01", AssetMode.SHADOW))
                .isInstanceOfSatisfying(
                        RequestRefusedException.class,
                        refusal -> assertThat(refusal.status()).isEqualTo(503));
        assertThat(desk.view("s01").setMode()).isEqualTo(AssetMode.ADVISORY);

        setMode("s01", AssetMode.SHADOW);
        assertThat(desk.view("s01").setMode()).isEqualTo(AssetMode.SHADOW);
    }

    @Test
    void anApprovalEndsWithItsPlanAndSurvivesTheRejectionOfANewerPlan() {
        approve(7);
        assertThat(desk.view("s12").approval())
                .isEqualTo(new AssetView.ActiveDirective(OPERATOR, START.plusSeconds(900), 7L));

        desk.update(plan(8));
        reject(8);
        assertThat(desk.view("s12").plan().verdict()).isEqualTo(AssetView.Verdict.REJECTED);
        assertThat(desk.view("s12").approval()).isNotNull();

        reject(7);
        assertThat(desk.view("s12").approval()).isNull();
    }

    @Test
    void aPlanThatHasBeenReplacedCannotBeApproved() {
        desk.update(plan(8));

        assertThatThrownBy(() -> approve(7)).hasMessageStartingWith("sequence: plan 7 is not the asset's latest plan");
        assertThat(desk.committed()).isEmpty();
    }

    @Test
    void anApprovalDoesNotReturnWhenTheAssetBecomesAdvisoryAgain() {
        approve(7);
        setMode("s12", AssetMode.SHADOW);
        setMode("s12", AssetMode.ADVISORY);

        assertThat(desk.view("s12").approval()).isNull();
        assertThat(desk.view("s12").plan().verdict()).isEqualTo(AssetView.Verdict.OPEN);
    }

    @Test
    void handingBackEndsApprovalsAndOverridesButKeepsEachMode() {
        approve(7);
        desk.actions.override(OPERATOR, desk.asset("s01"), new ActionRequests.SetOverride(30.0, null, null, null));

        desk.actions.handBack(OPERATOR, true, NO_NOTE);
        assertThat(FleetView.of(desk.readModel, "", 0, 12).assets())
                .hasSize(12)
                .allMatch(row -> row.mode() == AssetMode.SHADOW);

        desk.actions.handBack(OPERATOR, false, NO_NOTE);
        assertThat(desk.view("s12").asset().mode()).isEqualTo(AssetMode.ADVISORY);
        assertThat(desk.view("s12").approval()).isNull();
        assertThat(desk.view("s01").override()).isNull();
    }

    private void approve(long sequence) {
        desk.actions.approve(OPERATOR, desk.asset("s12"), new ActionRequests.Approve(sequence, null, null));
    }

    private void reject(long sequence) {
        desk.actions.reject(OPERATOR, desk.asset("s12"), new ActionRequests.Reject(sequence, null));
    }

    private void setMode(String assetId, AssetMode mode) {
        desk.actions.setMode(OPERATOR, desk.asset(assetId), new ActionRequests.SetMode(mode, null));
    }

    private Control lastControl(String assetId) {
        return TestRecords.ofType(desk.committed(), Control.class).stream()
                .filter(control -> control.getAssetId().equals(assetId))
                .reduce((older, newer) -> newer)
                .orElseThrow();
    }

    /** Returns a plan of one quarter-hour for station s12. */
    private static Plan plan(long sequence) {
        var step = new PlanStep(START, 0.0, 90.0, 0.0, List.of("on", "off"), 50.0, 0.0, BindingLimit.NONE, Map.of());
        return new Plan("s12", sequence, START, 0.0, List.of("1", "2"), List.of(step), 0.0, "level_m", "");
    }
}
