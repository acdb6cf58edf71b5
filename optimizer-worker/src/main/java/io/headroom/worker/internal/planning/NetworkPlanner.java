package io.headroom.worker.internal.planning;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.InputLimits;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.domain.internal.network.BasinNetwork;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.StateTable;
import io.headroom.schemas.AssetMode;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.Outlook;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.TriggerReason;
import io.headroom.worker.internal.network.NetworkCoordinator;
import io.headroom.worker.internal.network.NetworkProblem;
import io.headroom.worker.internal.planner.BasinProblem;
import io.headroom.worker.internal.planner.PlannedStep;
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

/** Plans linked basins. The joint plan is made anew when an outlook, a pump or a level is not as it took them to be. */
final class NetworkPlanner implements Stage.Handler {
    private static final Set<TriggerReason> UPSETS =
            EnumSet.of(TriggerReason.AVAILABILITY, TriggerReason.LEVEL_OFF_PLAN);

    private final BasinNetwork basinNetwork;
    private final MarketPolicy marketPolicy;
    private final List<AssetPlanner> members;
    private final StateTable<Outlook> outlooks;
    private final Deadline deadline;

    NetworkPlanner(
            BasinNetwork basinNetwork,
            MarketPolicy marketPolicy,
            List<AssetPlanner> members,
            KeyedState state,
            Deadline deadline) {
        this.basinNetwork = basinNetwork;
        this.marketPolicy = marketPolicy;
        this.members = members;
        this.deadline = deadline;
        outlooks = state.table(Outlook.class);
    }

    @Override
    public void process(SpecificRecord record, Consumer<SpecificRecord> out) {
        List<Trigger> triggers = Stream.concat(Stream.of((Trigger) record), ((Trigger) record).getLinked().stream())
                .toList();
        if (!triggers.stream().map(Trigger::getAssetId).toList().equals(basinNetwork.members())) {
            throw new BadInputException("the trigger is not for the linked basins " + basinNetwork.members());
        }
        IntStream.range(0, members.size())
                .forEach(place -> members.get(place).pendingTrigger.take(triggers.get(place)));
    }

    @Override
    public void flush(Consumer<SpecificRecord> out) {
        List<Trigger> triggers = members.stream()
                .flatMap(member -> member.pendingTrigger.next().stream())
                .toList();
        if (triggers.size() < members.size()) {
            return;
        }
        List<Outlook> joint = joint(triggers);
        boolean inFull = IntStream.range(0, members.size())
                .anyMatch(place -> members.get(place).publishesInFull(triggers.get(place)));
        List<Optional<AssetPlan>> courses = new ArrayList<>();
        double[][] extraM3s = new double[members.size()][InputLimits.STEPS_PER_HORIZON];
        for (int place = 0; place < members.size(); place++) {
            double[] given = extraM3s[place];
            courses.add(
                    joint.isEmpty()
                            ? Optional.empty()
                            : members.get(place)
                                    .course(triggers.get(place), joint.get(place), inFull, step -> given[step], out));
            if (basinNetwork.receiverIndexOf(place) != BasinNetwork.OUTSIDE
                    && courses.get(place).orElse(null) instanceof BasinCourse course) {
                double[] expectedM3s = JointOutlooks.column(joint.get(place), JointOutlooks.DISCHARGE);
                for (PlannedStep planned : course.plan()) {
                    int step = course.pricing().stepOf(planned.basinStep().start());
                    extraM3s[basinNetwork.receiverIndexOf(place)][step] +=
                            planned.dischargedM3s(course.basin()) - expectedM3s[step];
                }
            }
        }
        for (int place = 0; place < members.size(); place++) {
            members.get(place).answer(triggers.get(place), courses.get(place), room(place, triggers, courses), out);
        }
    }

    /** Each basin's outlook under the joint plan; none if any basin's weather is not known. */
    private List<Outlook> joint(List<Trigger> triggers) {
        Instant now = triggers.get(0).getTime();
        List<Outlook> own = members.stream()
                .flatMap(member -> member.pendingTrigger.outlookAt(now).stream())
                .toList();
        if (own.size() < members.size()) {
            return List.of();
        }
        List<Outlook> held = basinNetwork.members().stream()
                .map(id -> outlooks.get("joint/" + id))
                .filter(Objects::nonNull)
                .toList();
        boolean isStale = held.size() < members.size()
                || triggers.stream().anyMatch(trigger -> !Collections.disjoint(trigger.getReasons(), UPSETS));
        for (AssetPlanner member : members) {
            isStale |= member.pendingTrigger.hasNewOutlook();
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
        NetworkCoordinator.JointPlan plan = NetworkCoordinator.plan(web(triggers, ahead), deadline.start());
        List<Outlook> joint = IntStream.range(0, members.size())
                .mapToObj(place -> JointOutlooks.of(ahead.get(place), basinNetwork, place, plan))
                .toList();
        for (int place = 0; place < members.size(); place++) {
            outlooks.put("joint/" + basinNetwork.members().get(place), joint.get(place));
            members.get(place).outdate();
        }
        return joint;
    }

    /** A basin whose readings cannot be trusted is taken to be at its target. */
    private NetworkProblem web(List<Trigger> triggers, List<Outlook> ahead) {
        List<BasinProblem> problems = new ArrayList<>();
        List<BasinState> starts = new ArrayList<>();
        for (int place = 0; place < members.size(); place++) {
            Asset asset = members.get(place).asset;
            AssetState state = triggers.get(place).getState();
            Instant now = triggers.get(place).getTime();
            problems.add(CachedValueFunction.problem(
                    asset,
                    OutlookTariffs.of(asset, marketPolicy, ahead.get(place)),
                    state == null ? Set.of() : CachedValueFunction.pumpsOut(state)));
            starts.add(
                    state == null
                            ? BasinState.atRest(
                                    asset.basin(), asset.model().bands().at(now).target())
                            : new BasinState(
                                    state.getLevelM(),
                                    ActuatorStatuses.states(asset.model(), state.getPumps(), now),
                                    state.getGateOpen()));
        }
        return new NetworkProblem(
                basinNetwork,
                problems,
                starts,
                basinNetwork.sluices().stream()
                        .map(sluice -> JointOutlooks.column(
                                ahead.get(basinNetwork.indexOf(sluice.from())), sluice.setUpName()))
                        .toList());
    }

    /** A basin's room is shared out by size, so that every move that is for sale can be called at once. */
    private FlexVolumeLimit room(int place, List<Trigger> triggers, List<Optional<AssetPlan>> courses) {
        int receiver = basinNetwork.receiverIndexOf(place);
        if (receiver == BasinNetwork.OUTSIDE) {
            return new FlexVolumeLimit(
                    share(place, place), FlexVolumeLimit.UNLINKED.moreM3(), FlexVolumeLimit.UNLINKED.lessM3());
        }
        // Only a basin that follows its plan is known to have the room that the plan shows.
        BasinCourse next = triggers.get(receiver).getMode() == AssetMode.AUTO
                ? (BasinCourse) courses.get(receiver).orElse(null)
                : null;
        double share = share(place, receiver);
        return new FlexVolumeLimit(
                share(place, place),
                step -> next == null ? 0 : share * Ladders.roomM3(next.solved().problem(), next.plan(), step, 1),
                step -> next == null ? 0 : share * Ladders.roomM3(next.solved().problem(), next.plan(), step, -1));
    }

    private double share(int claimant, int basin) {
        double totalM3s = IntStream.range(0, members.size())
                .filter(place -> place == basin || basinNetwork.receiverIndexOf(place) == basin)
                .mapToDouble(this::usualM3s)
                .sum();
        return totalM3s > 0 ? usualM3s(claimant) / totalM3s : 1;
    }

    private double usualM3s(int place) {
        return members.get(place).asset.basin().nominalFlowM3s();
    }
}
