package io.headroom.worker.internal.trading;

import com.google.ortools.algorithms.KnapsackSolver;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.engine.internal.stage.KeyedState;
import io.headroom.engine.internal.stage.StateValue;
import io.headroom.worker.internal.pool.OrTools;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The sizes of the bids that a pool may offer on one day. A bid's power is fixed for the day and only a few bids may be
 * small, so the sizes are set beforehand and each quarter-hour picks among them.
 */
final class BidSizes {
    private static final int LARGE_BIDS_PER_DIRECTION = 12;

    private final MarketRules.Balancing rules;
    private final Pool pool;
    private final List<Asset> members;
    private final KeyedState state;

    /** The day that the stored sizes are for. */
    private final StateValue<LocalDate> sizedDay;

    /** How many sizes are stored for that day. */
    private final StateValue<Long> sizeCount;

    BidSizes(MarketRules.Balancing rules, Pool pool, List<Asset> members, KeyedState state) {
        this.rules = rules;
        this.pool = pool;
        this.members = members;
        this.state = state;
        sizedDay = state.date("sized day", LocalDate.EPOCH);
        sizeCount = state.number("sizes", 0);
    }

    /**
     * Returns the day's sizes in whole MW, with upward positive. A bid's index in the list is part of its reference.
     * The sizes are stored at the day's first bid, since a change of the fleet must not alter bids that have closed.
     */
    List<Integer> fixFor(LocalDate day) {
        if (sizedDay.setIfChanged(day)) {
            double poolKw = members.stream()
                    .mapToDouble(asset -> asset.model().nominalPowerKw())
                    .sum();
            List<Integer> fresh = pool.reserve().bidsMw().isEmpty()
                    ? defaultSizesMw(rules, (int) (poolKw / 1000))
                    : pool.reserve().bidsMw();
            sizeCount.set((long) fresh.size());
            IntStream.range(0, fresh.size()).forEach(index -> sizeMw(index).set((long) fresh.get(index)));
        }
        return LongStream.range(0, sizeCount.get())
                .mapToObj(index -> sizeMw(index).get().intValue())
                .toList();
    }

    /** The stored size of the bid with this index. */
    private StateValue<Long> sizeMw(long index) {
        return state.number("size/" + index, 0);
    }

    /**
     * Returns the indices of the bids that together offer the most within the firm power, smallest first. Of equal
     * totals, the one with the most bids wins.
     */
    static List<Integer> pick(List<Integer> mw, int direction, double firmKw) {
        int firmMw = (int) (firmKw / 1000);
        List<Integer> indices = IntStream.range(0, mw.size())
                .filter(i -> direction * mw.get(i) > 0 && Math.abs(mw.get(i)) <= firmMw)
                .boxed()
                .sorted(Comparator.comparingInt(i -> Math.abs(mw.get(i))))
                .toList();
        long[] sizes = indices.stream().mapToLong(i -> Math.abs(mw.get(i))).toArray();
        if (Arrays.stream(sizes).sum() <= firmMw) {
            return indices;
        }
        OrTools.load();
        var solver = new KnapsackSolver(KnapsackSolver.SolverType.KNAPSACK_DYNAMIC_PROGRAMMING_SOLVER, "bids");
        try {
            solver.init(
                    Arrays.stream(sizes)
                            .map(size -> size * (sizes.length + 1) + 1)
                            .toArray(),
                    new long[][] {sizes},
                    new long[] {firmMw});
            solver.solve();
            return IntStream.range(0, sizes.length)
                    .filter(solver::bestSolutionContains)
                    .mapToObj(indices::get)
                    .toList();
        } finally {
            solver.delete();
        }
    }

    /** Downward sizes come first, because plants mostly stand still and so have more to offer downward. */
    private static List<Integer> defaultSizesMw(MarketRules.Balancing rules, int poolMw) {
        List<Integer> sizes = new ArrayList<>();
        for (int size : poolMw < 4 ? List.of(-1, 1, -1, 1) : List.of(-1, 1, -2, 2)) {
            if (sizes.size() < rules.smallBidsPerMessage()) {
                sizes.add(size);
            }
        }
        int large = Math.max(4, Math.max(rules.smallBidBelowMw(), poolMw / LARGE_BIDS_PER_DIRECTION));
        for (int i = 0; i < poolMw / large; i++) {
            sizes.add(-large);
            sizes.add(large);
        }
        return sizes;
    }
}
