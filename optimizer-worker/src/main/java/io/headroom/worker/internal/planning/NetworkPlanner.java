package io.headroom.worker.internal.planning;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.Limits;
import io.headroom.domain.internal.basin.BasinState;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.network.Network;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.engine.internal.stage.Memory;
import io.headroom.engine.internal.stage.Stage;
import io.headroom.engine.internal.stage.Table;
import io.headroom.schemas.AssetMode;
import io.headroom.schemas.AssetState;
import io.headroom.schemas.Outlook;
import io.headroom.schemas.Trigger;
import io.headroom.schemas.TriggerReason;
import io.headroom.worker.internal.network.Coordinator;
import io.headroom.worker.internal.network.Web;
import io.headroom.worker.internal.planner.PlannedStep;
import io.headroom.worker.internal.planner.Problem;
import io.headroom.worker.internal.pool.PumpStatuses;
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

    private final Network network;
    private final Policy policy;
    private final List<AssetPlanner> members;
    private final Table<Outlook> outlooks;
    private final Deadline deadline;

    NetworkPlanner(Network network, Policy policy, List<AssetPlanner> members, Memory memory, Deadline deadline) {
        this.network = network;
        this.policy = policy;
        this.members = members;
        this.deadline = deadline;
        outlooks = memory.table(Outlook.class);
    }

    @Override
    public void on(SpecificRecord record, Consumer<SpecificRecord> out) {
        List<Trigger> triggers = Stream.concat(Stream.of((Trigger) record), ((Trigger) record).getLinked().stream())
                .toList();
        if (!triggers.stream().map(Trigger::getAssetId).toList().equals(network.members())) {
            throw new BadInputException("the trigger is not for the linked basins " + network.members());
        }
        IntStream.range(0, members.size())
                .forEach(place -> members.get(place).waiting.take(triggers.get(place)));
    }

    @Override
    public void flush(Consumer<SpecificRecord> out) {
        List<Trigger> triggers = members.stream()
                .flatMap(member -> member.waiting.next().stream())
                .toList();
        if (triggers.size() < members.size()) {
            return;
        }
        List<Outlook> joint = joint(triggers);
        boolean inFull = IntStream.range(0, members.size())
                .anyMatch(place -> members.get(place).publishesInFull(triggers.get(place)));
        List<Optional<Course>> courses = new ArrayList<>();
        double[][] extraM3s = new double[members.size()][Limits.STEPS_PER_HORIZON];
        for (int place = 0; place < members.size(); place++) {
            double[] given = extraM3s[place];
            courses.add(
                    joint.isEmpty()
                            ? Optional.empty()
                            : members.get(place)
                                    .course(triggers.get(place), joint.get(place), inFull, step -> given[step], out));
            if (network.receiverOf(place) != Network.OUTSIDE
                    && courses.get(place).orElse(null) instanceof BasinCourse course) {
                double[] expectedM3s = JointOutlooks.column(joint.get(place), JointOutlooks.DISCHARGE);
                for (PlannedStep planned : course.plan()) {
                    int step = course.pricing().stepOf(planned.step().start());
                    extraM3s[network.receiverOf(place)][step] +=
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
                .flatMap(member -> member.waiting.outlookAt(now).stream())
                .toList();
        if (own.size() < members.size()) {
            return List.of();
        }
        List<Outlook> held = network.members().stream()
                .map(id -> outlooks.get("joint/" + id))
                .filter(Objects::nonNull)
                .toList();
        boolean isStale = held.size() < members.size()
                || triggers.stream().anyMatch(trigger -> !Collections.disjoint(trigger.getReasons(), UPSETS));
        for (AssetPlanner member : members) {
            isStale |= member.waiting.hasNewOutlook();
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
        Coordinator.Joint plan = Coordinator.plan(web(triggers, ahead), deadline.begin());
        List<Outlook> joint = IntStream.range(0, members.size())
                .mapToObj(place -> JointOutlooks.of(ahead.get(place), network, place, plan))
                .toList();
        for (int place = 0; place < members.size(); place++) {
            outlooks.put("joint/" + network.members().get(place), joint.get(place));
            members.get(place).outdate();
        }
        return joint;
    }

    /** A basin whose readings cannot be trusted is taken to be at its target. */
    private Web web(List<Trigger> triggers, List<Outlook> ahead) {
        List<Problem> problems = new ArrayList<>();
        List<BasinState> starts = new ArrayList<>();
        for (int place = 0; place < members.size(); place++) {
            Asset asset = members.get(place).asset;
            AssetState state = triggers.get(place).getState();
            Instant now = triggers.get(place).getTime();
            problems.add(Solved.problem(
                    asset,
                    Pricing.of(asset, policy, ahead.get(place)),
                    state == null ? Set.of() : Solved.pumpsOut(state)));
            starts.add(
                    state == null
                            ? BasinState.atRest(
                                    asset.basin(), asset.model().bands().at(now).targetM())
                            : new BasinState(
                                    state.getLevelM(),
                                    PumpStatuses.states(asset.model(), state.getPumps(), now),
                                    state.getGateOpen()));
        }
        return new Web(
                network,
                problems,
                starts,
                network.sluices().stream()
                        .map(sluice ->
                                JointOutlooks.column(ahead.get(network.placeOf(sluice.from())), sluice.setUpName()))
                        .toList());
    }

    /** A basin's room is shared out by size, so that every move that is for sale can be called at once. */
    private Room room(int place, List<Trigger> triggers, List<Optional<Course>> courses) {
        int receiver = network.receiverOf(place);
        if (receiver == Network.OUTSIDE) {
            return new Room(share(place, place), Room.UNLINKED.moreM3(), Room.UNLINKED.lessM3());
        }
        // Only a basin that follows its plan is known to have the room that the plan shows.
        BasinCourse next = triggers.get(receiver).getMode() == AssetMode.AUTO
                ? (BasinCourse) courses.get(receiver).orElse(null)
                : null;
        double share = share(place, receiver);
        return new Room(
                share(place, place),
                step -> next == null ? 0 : share * Ladders.roomM3(next.solved().problem(), next.plan(), step, 1),
                step -> next == null ? 0 : share * Ladders.roomM3(next.solved().problem(), next.plan(), step, -1));
    }

    private double share(int claimant, int basin) {
        double totalM3s = IntStream.range(0, members.size())
                .filter(place -> place == basin || network.receiverOf(place) == basin)
                .mapToDouble(this::usualM3s)
                .sum();
        return totalM3s > 0 ? usualM3s(claimant) / totalM3s : 1;
    }

    private double usualM3s(int place) {
        return members.get(place).asset.basin().usualFlowM3s();
    }
}
