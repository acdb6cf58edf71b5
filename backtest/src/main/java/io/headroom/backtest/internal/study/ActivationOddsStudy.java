package io.headroom.backtest.internal.study;

import io.headroom.backtest.internal.report.ResultTable;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.simulator.internal.world.Scenario;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The study of how often a downward aFRR bid at a given price would have been activated, from prices alone. */
final class ActivationOddsStudy {
    private static final int[] RUN_MINUTES = {15, 30, 45, 60, 120};
    private static final int[] BIDS_EUR_MWH = {-300, -200, -150, -100, -75, -50, -25, 0, 25, 50};

    private ActivationOddsStudy() {}

    static StudyResult run(StudyContext context) {
        Scenario scenario = context.scenario();
        scenario.data().require(SeriesNames.AFRR_DOWN, 0, 0);
        // A missing aFRR price means that nothing was activated, so it cannot reveal a gap in the data. The imbalance
        // prices must show that the data covers the period.
        scenario.data().require(SeriesNames.SURPLUS, scenario.firstQuarter(), scenario.endQuarter());
        ZoneId zone = context.fleet().market().zone();
        List<List<Object>> rows = new ArrayList<>();
        for (int bid : BIDS_EUR_MWH) {
            Collection<Integer> longest = longestRuns(scenario, zone, bid);
            rows.add(Stream.<Object>concat(
                            Stream.of(bid),
                            Arrays.stream(RUN_MINUTES)
                                    .mapToObj(minutes -> 100.0
                                            * longest.stream()
                                                    .filter(run -> run * Quarters.MINUTES >= minutes)
                                                    .count()
                                            / longest.size()))
                    .toList());
        }
        var table = new ResultTable(
                Stream.concat(
                                Stream.of(new ResultTable.Column("bid, EUR/MWh", 0)),
                                Arrays.stream(RUN_MINUTES)
                                        .mapToObj(minutes -> new ResultTable.Column(minutes + " min, %", 1)))
                        .toList(),
                rows);
        return new StudyResult(
                "The odds of a downward activation",
                "The share of days from %s to %s on which the downward aFRR price stayed at or below the bid for at least the given time. The price of a quarter-hour is the most extreme one within it, so a real bid would be active for only part of that time."
                        .formatted(scenario.start(), scenario.end()),
                table,
                List.of(StudyResult.chart("Days on which the bid is reached for that long, %", table, 1, 2, 3, 4, 5)),
                context.provenance().describe(scenario, List.of(SeriesNames.AFRR_DOWN)));
    }

    /** For each local day, the most consecutive quarter-hours with a downward price at or below the bid. */
    private static Collection<Integer> longestRuns(Scenario scenario, ZoneId zone, double bidEurMwh) {
        Series down = scenario.data().get(SeriesNames.AFRR_DOWN);
        Map<LocalDate, Integer> longest = new HashMap<>();
        int run = 0;
        for (long quarter = scenario.firstQuarter(); quarter < scenario.endQuarter(); quarter++) {
            LocalDate day = Quarters.dayOf(quarter, zone);
            run = down.at(quarter) <= bidEurMwh ? 1 + (longest.containsKey(day) ? run : 0) : 0;
            longest.merge(day, run, Math::max);
        }
        return longest.values();
    }
}
