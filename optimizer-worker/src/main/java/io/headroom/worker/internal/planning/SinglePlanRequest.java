package io.headroom.worker.internal.planning;

import io.headroom.domain.internal.basin.network.BasinNetwork;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.plant.ActuatorMode;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.schemas.AssetMode;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.Outlook;
import io.headroom.schemas.Plan;
import io.headroom.schemas.PumpStatus;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.TriggerReason;
import io.headroom.worker.internal.planning.basin.Deadline;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Plans an asset once with the live planner, on series that are taken as known. A linked basin is planned with its
 * network.
 */
public final class SinglePlanRequest {

    private final FleetIndex fleet;
    private final Trigger trigger;

    /** The start and end values apply to the asked asset. Other basins of its network start at their targets. */
    public SinglePlanRequest(
            FleetIndex fleet,
            Asset asked,
            SeriesSet data,
            long first,
            int steps,
            double startValue,
            @Nullable Double endValue) {
        this.fleet = fleet;
        List<Asset> assets = fleet.networkOf(asked.id()).map(BasinNetwork::members).orElse(List.of(asked.id())).stream()
                .map(fleet::asset)
                .toList();
        BiFunction<Asset, List<Trigger>, Trigger> triggerOf = (asset, linked) -> trigger(
                asset,
                new KnownHorizon(fleet, asset, data, first, steps)
                        .outlook(asset.id().equals(asked.id()) ? endValue : null),
                asset.id().equals(asked.id())
                        ? startValue
                        : asset.model().bands().at(Quarters.start(first)).target(),
                linked);
        trigger = triggerOf.apply(
                assets.get(0),
                assets.stream()
                        .skip(1)
                        .map(asset -> triggerOf.apply(asset, List.of()))
                        .toList());
    }

    /** Solves from scratch on each call. Throws if a plan fails its check. */
    public List<Plan> solve() {
        Stage.Handler handler = new PlanningStage(fleet, KnownHorizon.POLICY, Deadline.NONE)
                .open(trigger.getAssetId(), KeyedState.inMemory());
        List<Plan> plans = new ArrayList<>();
        Consumer<SpecificRecord> out = record -> {
            if (record instanceof Plan plan) {
                plans.add(plan);
            } else if (record instanceof Alarm alarm && alarm.getKind() == AlarmKind.PLAN_REFUSED) {
                throw new IllegalStateException(alarm.getSubject() + ": " + alarm.getMessage());
            }
        };
        handler.process(trigger, out);
        handler.flush(out);
        return plans;
    }

    private static Trigger trigger(Asset asset, Outlook outlook, double startValue, List<Trigger> linked) {
        Instant start = outlook.getStart();
        List<PumpStatus> atRest = asset.model().actuators().stream()
                .map(actuator -> new PumpStatus(actuator.id(), ActuatorMode.OFF, null, true))
                .toList();
        return new Trigger(
                asset.id(),
                asset.id(),
                0L,
                start,
                List.of(TriggerReason.NEW_FORECAST),
                new AssetState(start, startValue, null, atRest, false, 1.0, Map.of()),
                AssetMode.SHADOW,
                false,
                outlook,
                List.of(),
                List.of(),
                null,
                linked);
    }
}
