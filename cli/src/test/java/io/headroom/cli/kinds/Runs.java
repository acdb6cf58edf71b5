package io.headroom.cli.kinds;

import com.fasterxml.jackson.databind.JsonNode;
import io.headroom.backtest.internal.run.InMemoryReplay;
import io.headroom.cli.testing.CliRun;
import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.domain.internal.fleet.Strategy;
import io.headroom.engine.testing.TestFiles;
import io.headroom.engine.testing.TestRecords;
import io.headroom.schemas.Alarm;
import io.headroom.schemas.AlarmKind;
import io.headroom.settings.testing.TestFleets;
import io.headroom.simulator.internal.replay.ReplayResult;
import io.headroom.simulator.internal.world.InjectedFaults;
import io.headroom.simulator.internal.world.Scenario;
import io.headroom.simulator.testing.TestScenarios;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** Backtests for the tests of this package. */
final class Runs {
    private Runs() {}

    /** With every record that went by. */
    record Run(ReplayResult outcome, List<SpecificRecord> records) {
        <T> List<T> only(Class<T> type) {
            return TestRecords.ofType(records, type);
        }

        List<Alarm> alarms(AlarmKind kind) {
            return only(Alarm.class).stream()
                    .filter(alarm -> alarm.getKind() == kind)
                    .toList();
        }
    }

    static Run of(FleetIndex fleet, Strategy strategy, Scenario scenario) {
        List<SpecificRecord> records = new ArrayList<>();
        return new Run(
                InMemoryReplay.run(fleet, strategy, scenario, (now, seen, plants) -> records.addAll(seen)), records);
    }

    static Scenario wet(int hours, boolean perfect, InjectedFaults injectedFaults) {
        Scenario plain = TestScenarios.wetHours(hours);
        return new Scenario(
                plain.data(), plain.firstQuarter(), plain.endQuarter(), perfect, 1, 0, 1, List.of(), injectedFaults);
    }

    static JsonNode on2024(String fleet, String from, String to, Object... further) {
        return CliRun.run(Stream.concat(
                                Stream.of(
                                        "backtest",
                                        TestFleets.shipped(fleet),
                                        "--series",
                                        TestFiles.realData("series/nl-2024.csv"),
                                        "--from",
                                        from,
                                        "--to",
                                        to,
                                        "--json"),
                                Arrays.stream(further))
                        .toArray())
                .json();
    }
}
