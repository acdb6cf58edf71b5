package io.headroom.settings.internal.basin;

import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorMode;
import io.headroom.plant.Outage;
import io.headroom.plant.RunRules;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.text.Times;
import io.headroom.settings.internal.yaml.NumberRange;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;

/** Reads one pump, and checks that its curves are physically possible. */
final class PumpReader {
    static final List<String> KEYS = List.of(
            "id",
            "ids",
            "count",
            "modes",
            "rated",
            "speed_ranges",
            "throttled",
            "min_head_m",
            "max_head_m",
            "start_min",
            "min_run_min",
            "min_rest_min",
            "start_cost_eur",
            "outages");

    private static final NumberRange HEAD_M = new NumberRange(-100, 2_000);
    private static final NumberRange MINUTES = new NumberRange(0, 1_440);

    private PumpReader() {}

    /** Returns a pump with an empty id. The caller assigns the ids, because one entry may stand for several pumps. */
    static Actuator read(YamlSection pump, ZoneId zone) {
        YamlField curves = pump.get(pump.oneOf("modes", "rated", "speed_ranges", "throttled"));
        List<ActuatorMode> modes = PumpModeReader.read(curves);
        double minHeadM = pump.number("min_head_m", HEAD_M, 0);
        double maxHeadM =
                pump.has("max_head_m") ? pump.number("max_head_m", HEAD_M) : defaultMaxHeadM(pump, modes, minHeadM);
        pump.requireBelow("min_head_m", minHeadM, "max_head_m", maxHeadM);
        for (int i = 0; i < modes.size(); i++) {
            YamlField written =
                    curves.name().equals("throttled") ? curves : curves.items().get(i);
            requirePhysicallyPossible(
                    modes.get(i), minHeadM, maxHeadM, written.value().location());
        }
        var rules = new RunRules(
                60 * pump.number("start_min", MINUTES, 0),
                60 * pump.number("min_run_min", MINUTES, 0),
                60 * pump.number("min_rest_min", MINUTES, 0),
                pump.number("start_cost_eur", NumberRange.NOT_NEGATIVE, 0));
        return new Actuator(
                "",
                modes,
                minHeadM,
                maxHeadM,
                rules,
                pump.items("outages").stream()
                        .map(outage -> outage(outage, zone))
                        .toList());
    }

    /** Returns a multiple of the rated head, or else finds by bisection the head at which no mode gives any flow. */
    private static double defaultMaxHeadM(YamlSection pump, List<ActuatorMode> modes, double minHeadM) {
        if (pump.has("rated")) {
            return PumpModeReader.maxHeadM(pump.get("rated"));
        }
        DoublePredicate lifts = headM -> modes.stream().anyMatch(mode -> mode.flowM3s(headM) > 0);
        double low = minHeadM;
        double high = minHeadM + 1;
        while (lifts.test(high)) {
            if (high > HEAD_M.max()) {
                throw pump.error("pumps: max_head_m is missing, and the flow never falls to zero");
            }
            low = high;
            high += high - minHeadM;
        }
        while (high - low > 1e-6) {
            double middle = (low + high) / 2;
            if (lifts.test(middle)) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }

    /**
     * Refuses a mode with no flow, negative power or an efficiency over 100%. Fitted curves are inaccurate at their
     * ends, so the efficiency is only checked halfway between the head limits.
     */
    private static void requirePhysicallyPossible(
            ActuatorMode mode, double minHeadM, double maxHeadM, InputLocation location) {
        double midM = (minHeadM + maxHeadM) / 2;
        double[] liftingM = DoubleStream.of(midM, minHeadM, maxHeadM)
                .filter(headM -> mode.flowM3s(headM) > 0)
                .toArray();
        if (liftingM.length == 0) {
            throw location.error("mode %s gives no flow at heads from %s to %s m"
                    .formatted(mode.name(), Numbers.format(minHeadM), Numbers.format(maxHeadM)));
        }
        for (double headM : liftingM) {
            if (mode.powerKw(headM) < 0) {
                throw location.error(
                        "mode %s draws negative power at a head of %s m".formatted(mode.name(), Numbers.format(headM)));
            }
        }
        double hydraulicKw = PumpModeReader.hydraulicKw(mode.flowM3s(midM), midM);
        if (mode.flowM3s(midM) > 0 && hydraulicKw > mode.powerKw(midM) * (1 + 1e-9)) {
            throw location.error(String.format(
                    Locale.ROOT,
                    "mode %s gives more hydraulic power (%.1f kW) than it draws (%.1f kW) at a head of %.2f m; flow is in m3/s and power in kW",
                    mode.name(),
                    hydraulicKw,
                    mode.powerKw(midM),
                    midM));
        }
    }

    private static Outage outage(YamlField field, ZoneId zone) {
        YamlSection outage = field.section("from", "to");
        Instant from = time(outage.get("from"), zone);
        Instant to = time(outage.get("to"), zone);
        if (!to.isAfter(from)) {
            throw outage.error("to", "an outage must end after it starts; 'to' is exclusive");
        }
        return new Outage(from, to);
    }

    private static Instant time(YamlField field, ZoneId zone) {
        return Times.parse(field.text(), zone, field.value().location());
    }
}
