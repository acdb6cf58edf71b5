package io.headroom.simulator.internal.replay;

import io.headroom.domain.internal.fleet.ControlMode;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.schemas.Control;
import io.headroom.schemas.Plan;
import io.headroom.schemas.internal.records.EffectiveControl;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/** A simulated operator, who approves every plan of an advisory asset at once. */
final class SimulatedOperator {
    private static final String NAME = "the simulated operator";
    /** Twice the six hours after which a plan is renewed. */
    private static final Duration APPROVES_FOR = Duration.ofHours(12);

    private SimulatedOperator() {}

    /**
     * An approval of each plan among these records. Call this once for each instant, because an approval itself leads
     * to a new plan.
     */
    static List<Control> approvals(FleetIndex fleet, List<SpecificRecord> answers, Instant now) {
        return answers.stream()
                .filter(record -> record instanceof Plan plan
                        && fleet.asset(plan.getAssetId()).mode() == ControlMode.ADVISORY)
                .map(Plan.class::cast)
                .map(plan -> Control.newBuilder()
                        .setAssetId(plan.getAssetId())
                        .setTime(now)
                        .setBy(NAME)
                        .setDirective(EffectiveControl.approval(plan, NAME, now, now.plus(APPROVES_FOR)))
                        .build())
                .toList();
    }
}
