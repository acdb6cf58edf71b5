package io.headroom.worker.internal.planning.basin;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.InputLimits;
import io.headroom.domain.internal.basin.Basin;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.basin.dp.BasinProblem;
import io.headroom.domain.internal.basin.dp.BasinTrajectory;
import io.headroom.domain.internal.basin.dp.FlexVolumeLimit;
import io.headroom.domain.internal.basin.dp.PlannedStep;
import io.headroom.domain.internal.basin.network.BasinNetwork;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.plant.Band;
import io.headroom.schemas.AssetMode;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.Outlook;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.TriggerReason;
import io.headroom.worker.internal.planning.asset.AssetPlan;
import io.headroom.worker.internal.planning.asset.AssetPlanner;
import io.headroom.worker.internal.planning.asset.PricedOutlook;
import io.headroom.worker.internal.planning.basin.network.NetworkCoordinator;
import io.headroom.worker.internal.planning.basin.network.NetworkProblem;
import io.headroom.worker.internal.pool.ActuatorStatuses;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/**
 * Plans the basins of one network. It keeps a joint plan, and makes that anew when an outlook, a pump or a level is no
 * longer what the joint plan assumed. In between, each basin's own planner follows the joint plan.
 */
public final class NetworkPlanner implements Stage.Handler {
    /** The reasons, beside a new outlook, that make the joint plan invalid. */
    private static final Set<TriggerReason> INVALIDATING =
            EnumSet.of(TriggerReason.AVAILABILITY, TriggerReason.LEVEL_OFF_PLAN);
    /** The prefix of the id under which a basin's outlook with the joint plan is stored. */
    private static final String JOINT = "joint/";

    private final BasinNetwork network;
    private final MarketPolicy policy;
    private final List<AssetPlanner> members;
    private final StateTable<Outlook> outlooks;
    private final Deadline deadline;

    /** @param members the planner of each basin, in the network's order */
    public NetworkPlanner(
            BasinNetwork network,
            MarketPolicy policy,
            List<AssetPlanner> members,
            KeyedState state,
            Deadline deadline) {
        this.network = network;
        this.policy = policy;
        this.members = members;
        this.deadline = deadline;
        outlooks = state.table(Outlook.class);
    }

    @Override
    public void process(SpecificRecord record, Consumer<SpecificRecord> out) {
        List<Trigger> triggers = Stream.concat(Stream.of((Trigger) record), ((Trigger) record).getLinked().stream())
                .toList();
        if (!triggers.stream().map(Trigger::getAssetId).toList().equals(network.members())) {
            throw new BadInputException("the trigger is not for the linked basins " + network.members());
        }
        IntStream.range(0, members.size())
                .forEach(index -> members.get(index).pending().merge(triggers.get(index)));
    }

    @Override
    public void flush(Consumer<SpecificRecord> out) {
        List<Trigger> triggers = members.stream()
                .flatMap(member -> member.pending().poll().stream())
                .toList();
        if (triggers.size() < members.size()) {
            return;
        }
        List<Optional<AssetPlan>> plans = planUpstreamFirst(triggers, jointOutlooks(triggers), out);
        for (int index = 0; index < members.size(); index++) {
            FlexVolumeLimit limit = flexLimit(index, triggers, plans);
            members.get(index)
                    .publish(
                            triggers.get(index),
                            plans.get(index)
                                    .map(plan -> plan.withAlternativesOf(
                                            trajectoryOf(plan).limitedTo(limit))),
                            out);
        }
    }

    /** Each basin is told how much more, or less, than the joint plan the basins before it now discharge into it. */
    private List<Optional<AssetPlan>> planUpstreamFirst(
            List<Trigger> triggers, List<Outlook> joint, Consumer<SpecificRecord> out) {
        if (joint.isEmpty()) {
            return Collections.nCopies(members.size(), Optional.empty());
        }
        boolean rollsWholeHorizon = IntStream.range(0, members.size())
                .anyMatch(index -> members.get(index).needsWholePlan(triggers.get(index)));
        List<Optional<AssetPlan>> plans = new ArrayList<>();
        double[][] extraInflowM3s = new double[members.size()][InputLimits.STEPS_PER_HORIZON];
        for (int index = 0; index < members.size(); index++) {
            var method = new LinkedPlanMethod(joint.get(index), extraInflowM3s[index]);
            Optional<AssetPlan> plan =
                    members.get(index).plan(triggers.get(index), joint.get(index), rollsWholeHorizon, method, out);
            plans.add(plan);
            int receiver = network.receiverIndexOf(index);
            if (receiver != BasinNetwork.OUTSIDE && plan.isPresent()) {
                double[] expectedM3s = JointOutlooks.column(joint.get(index), JointOutlooks.DISCHARGE);
                BasinTrajectory trajectory = trajectoryOf(plan.get());
                for (PlannedStep planned : trajectory.plan()) {
                    int step = plan.get().horizon().stepOf(planned.step().start());
                    extraInflowM3s[receiver][step] += planned.dischargedM3s(trajectory.basin()) - expectedM3s[step];
                }
            }
        }
        return plans;
    }

    /** Each basin's outlook with the joint plan written into it; none at all if any basin has no outlook for now. */
    private List<Outlook> jointOutlooks(List<Trigger> triggers) {
        Instant now = triggers.get(0).getTime();
        List<Outlook> own = members.stream()
                .flatMap(member -> member.pending().outlookAt(now).stream())
                .toList();
        if (own.size() < members.size()) {
            return List.of();
        }
        List<Outlook> held = network.members().stream()
                .map(id -> outlooks.get(JOINT + id))
                .filter(Objects::nonNull)
                .toList();
        boolean isStale = held.size() < members.size()
                || triggers.stream().anyMatch(trigger -> !Collections.disjoint(trigger.getReasons(), INVALIDATING));
        for (AssetPlanner member : members) {
            isStale |= member.pending().pollNewOutlook();
        }
        if (!isStale) {
            return held;
        }
        long end = own.stream()
                .mapToLong(outlook -> Quarters.of(outlook.getStart())
                        + outlook.getPriceEurMwh().size())
                .min()
                .orElseThrow();
        List<Outlook> ahead = own.stream()
                .map(outlook -> JointOutlooks.cut(outlook, Quarters.of(now), end))
                .toList();
        NetworkCoordinator.JointPlan plan = NetworkCoordinator.plan(problem(triggers, ahead), deadline.start());
        List<Outlook> joint = IntStream.range(0, members.size())
                .mapToObj(index -> JointOutlooks.of(ahead.get(index), network, index, plan))
                .toList();
        for (int index = 0; index < members.size(); index++) {
            outlooks.put(JOINT + network.members().get(index), joint.get(index));
            members.get(index).invalidatePlan();
        }
        return joint;
    }

    /** A basin whose readings cannot be trusted is taken to be at rest at its target level. */
    private NetworkProblem problem(List<Trigger> triggers, List<Outlook> ahead) {
        List<BasinProblem> problems = new ArrayList<>();
        List<BasinState> starts = new ArrayList<>();
        for (int index = 0; index < members.size(); index++) {
            Asset asset = members.get(index).asset();
            Basin basin = asset.modelAs(Basin.class);
            AssetState state = triggers.get(index).getState();
            Instant now = triggers.get(index).getTime();
            Set<String> unavailable = state == null ? Set.of() : AssetPlanner.unavailableActuators(state);
            problems.add(
                    BasinProblem.of(basin, new PricedOutlook(asset, policy, ahead.get(index)).horizon(unavailable)));
            starts.add(
                    state == null
                            ? BasinState.atRest(basin, basin.bands().at(now).target())
                            : new BasinState(
                                    state.getLevelM(),
                                    ActuatorStatuses.states(basin, state.getPumps(), now),
                                    state.getGateOpen()));
        }
        return new NetworkProblem(
                network,
                problems,
                starts,
                network.sluices().stream()
                        .map(sluice ->
                                JointOutlooks.column(ahead.get(network.indexOf(sluice.from())), sluice.setUpName()))
                        .toList());
    }

    /**
     * The room in a basin is shared out by pump capacity, so that every rung that is for sale can be activated at once.
     */
    private FlexVolumeLimit flexLimit(int index, List<Trigger> triggers, List<Optional<AssetPlan>> plans) {
        int receiver = network.receiverIndexOf(index);
        if (receiver == BasinNetwork.OUTSIDE) {
            return new FlexVolumeLimit(
                    shareOfRoom(index, index), FlexVolumeLimit.UNLINKED.moreM3(), FlexVolumeLimit.UNLINKED.lessM3());
        }
        // Only a basin that follows its plan is known to have the room that its plan shows.
        BasinTrajectory receiving = triggers.get(receiver).getMode() == AssetMode.AUTO
                ? plans.get(receiver).map(NetworkPlanner::trajectoryOf).orElse(null)
                : null;
        double share = shareOfRoom(index, receiver);
        return new FlexVolumeLimit(
                shareOfRoom(index, index),
                step -> receiving == null ? 0 : share * receiving.roomM3(step, Band.Edge.HIGH),
                step -> receiving == null ? 0 : share * receiving.roomM3(step, Band.Edge.LOW));
    }

    /** A station's share of the capacity of all stations that pump into or out of a basin. */
    private double shareOfRoom(int station, int basin) {
        double totalM3s = IntStream.range(0, members.size())
                .filter(index -> index == basin || network.receiverIndexOf(index) == basin)
                .mapToDouble(this::nominalFlowM3s)
                .sum();
        return totalM3s > 0 ? nominalFlowM3s(station) / totalM3s : 1;
    }

    private double nominalFlowM3s(int index) {
        return members.get(index).asset().modelAs(Basin.class).nominalFlowM3s();
    }

    private static BasinTrajectory trajectoryOf(AssetPlan plan) {
        return (BasinTrajectory) plan.trajectory();
    }
}
