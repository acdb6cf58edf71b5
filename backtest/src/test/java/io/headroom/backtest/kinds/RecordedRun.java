package io.headroom.backtest.kinds;

import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.data.internal.formats.SeriesFiles;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.simulator.internal.replay.ReplayResult;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.testing.TestScenarios;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/** A backtest, with every record that went by. */
record RecordedRun(ReplayResult result, List<SpecificRecord> records) {
    static RecordedRun of(FleetIndex fleet, Strategy strategy, Scenario scenario) {
        List<SpecificRecord> records = new ArrayList<>();
        return new RecordedRun(
                InMemoryReplay.run(fleet, strategy, scenario, (now, seen, plants) -> records.addAll(seen)), records);
    }

    /** The first hours of the generated wet week. */
    static Scenario wetHours(int hours, boolean perfectForesight) {
        Scenario plain = TestScenarios.wetHours(hours);
        return Scenario.of(plain.data(), plain.firstQuarter(), plain.endQuarter(), perfectForesight);
    }

    /** The series of some files, from one local midnight to another. */
    static Scenario ofFiles(FleetIndex fleet, List<Path> files, String from, String to, boolean perfectForesight) {
        MarketRules market = fleet.market();
        return Scenario.of(
                SeriesFiles.read(files, market.zone()),
                market.firstQuarterOf(LocalDate.parse(from)),
                market.firstQuarterOf(LocalDate.parse(to)),
                perfectForesight);
    }

    <T> List<T> recordsOf(Class<T> type) {
        return TestRecords.ofType(records, type);
    }

    List<Alarm> alarms(AlarmKind kind) {
        return recordsOf(Alarm.class).stream()
                .filter(alarm -> alarm.getKind() == kind)
                .toList();
    }
}
