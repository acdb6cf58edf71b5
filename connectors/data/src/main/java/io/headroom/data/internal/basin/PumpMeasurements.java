package io.headroom.data.internal.basin;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.basin.Gate;
import io.headroom.domain.internal.basin.fit.PumpFit;
import io.headroom.plant.ActuatorMode;
import io.headroom.settings.internal.text.CsvReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The measurements of one pump, read from a table of flow, head and power. If the pump has several modes or speeds, the
 * table also has a column for those.
 *
 * @param byMode the points at which the pump ran, by mode; all are under "on" if the table has no mode column
 * @param skippedRows the number of rows in which the pump stood still or a value is missing
 */
public record PumpMeasurements(Map<String, List<PumpFit.Point>> byMode, boolean hasSpeeds, int skippedRows) {
    private static final Map<String, Double> FLOW_UNITS =
            Map.of("flow_m3s", 1.0, "flow_m3_min", 1 / 60.0, "flow_m3_h", 1 / 3600.0);
    private static final List<String> SPEED_COLUMNS = List.of("speed", "speed_percent", "speed_rpm", "speed_hz");

    /** Slightly over 1, to allow for the error of the instruments. */
    private static final double MAX_EFFICIENCY = 1.05;

    public static PumpMeasurements read(Path file) {
        try (CsvReader table = CsvReader.open(file, List.of("head_m"))) {
            String flowName = table.columns().stream()
                    .filter(FLOW_UNITS::containsKey)
                    .findFirst()
                    .orElse("flow_m3s");
            int flow = table.column(flowName);
            int head = table.column("head_m");
            int power = table.column("power_kw");
            int mode = table.columns().indexOf("mode");
            int speed = mode >= 0
                    ? -1
                    : SPEED_COLUMNS.stream()
                            .mapToInt(table.columns()::indexOf)
                            .max()
                            .orElseThrow();
            Map<String, List<PumpFit.Point>> byMode = new LinkedHashMap<>();
            int[] skipped = {0};
            table.forEachRow(row -> {
                var point = new PumpFit.Point(
                        row.number(head),
                        row.number(flow) * requireNonNull(FLOW_UNITS.get(flowName)),
                        row.number(power),
                        speed < 0 ? 1 : row.number(speed));
                String name = mode < 0 ? "on" : row.text(mode).replaceAll("[^A-Za-z0-9_.%-]+", "-");
                if (!(point.flowM3s() > 0 && point.powerKw() > 0 && point.speed() > 0)
                        || Double.isNaN(point.headM())
                        || name.isEmpty()
                        || name.equalsIgnoreCase(ActuatorMode.OFF)) {
                    skipped[0]++;
                } else if (Gate.GRAVITY_M_S2 * point.flowM3s() * point.headM() > MAX_EFFICIENCY * point.powerKw()) {
                    throw row.location()
                            .error("lifting this flow over this head takes more than the power given; check the units");
                } else {
                    byMode.computeIfAbsent(name, unused -> new ArrayList<>()).add(point);
                }
            });
            if (byMode.isEmpty()) {
                throw table.location().error("no row shows a running pump");
            }
            return new PumpMeasurements(byMode, speed >= 0, skipped[0]);
        }
    }

    public DoubleSummaryStatistics headsM() {
        return byMode.values().stream()
                .flatMap(List::stream)
                .mapToDouble(PumpFit.Point::headM)
                .summaryStatistics();
    }
}
