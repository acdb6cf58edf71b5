package io.headroom.worker.internal.planning;

import io.headroom.plant.Shortfall;
import io.headroom.schemas.CurvePoint;
import io.headroom.schemas.LadderStep;
import io.headroom.schemas.PlanStep;
import io.headroom.schemas.PumpStatus;
import java.util.List;
import java.util.Optional;

/** One trigger's plan, rolled forward on the physics from the plant's state. Its steps count from the running one. */
interface AssetPlan {
    OutlookTariffs pricing();

    /** The independent check's verdict. */
    Optional<String> fault();

    double startLevel();

    List<PlanStep> steps();

    /** Empty if it keeps its band, or only starts outside it. */
    Optional<Shortfall> shortfall();

    /** With what is for sale. */
    List<LadderStep> ladder(int steps, FlexVolumeLimit flexVolumeLimit);

    /** Runs what a person asks for in place of its first steps. */
    DirectiveSimulator.Trial trial();

    /** As read, with those marked that a rating stops. */
    List<PumpStatus> pumps();

    /** What it would buy for these steps at any weighed price, by falling price. */
    List<CurvePoint> demand(int first, int end);
}
