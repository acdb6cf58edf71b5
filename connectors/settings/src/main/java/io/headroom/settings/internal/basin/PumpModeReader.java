package io.headroom.settings.internal.basin;

import io.headroom.domain.internal.InputLimits;
import io.headroom.domain.internal.basin.CurveMode;
import io.headroom.domain.internal.basin.Gate;
import io.headroom.domain.internal.basin.Quadratic;
import io.headroom.domain.internal.basin.WorkingArea;
import io.headroom.plant.ActuatorMode;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.yaml.NumberRange;
import io.headroom.settings.internal.yaml.UniqueItems;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import io.headroom.settings.internal.yaml.YamlValue.Scalar;
import io.headroom.settings.internal.yaml.YamlValue.Sequence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * Reads a pump's flow and power curves, in any of four notations: {@code modes}, {@code speed_ranges}, {@code rated} or
 * {@code throttled}.
 */
public final class PumpModeReader {
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_.%-]{1,64}");
    private static final int DEFAULT_STEPS = 26;

    /**
     * For a pump given only by its duty point, the flow at zero head is assumed to be this share above the rated flow.
     */
    private static final double FLOW_RISE = 0.4;

    private static final double MAX_SHARE_OF_RATED_HEAD = 1.5;

    /** The terms of a power surface in flow (q) and head (h), by key: constant, h, h2, ..., q, qh, qh2, ..., q3h3. */
    private static final Map<String, WorkingArea.Term> TERMS = terms();

    private PumpModeReader() {}

    public static List<ActuatorMode> read(YamlField field) {
        return switch (field.name()) {
            case "modes" -> readNamedModes(field, PumpModeReader::curve);
            case "speed_ranges" -> readNamedModes(field, PumpModeReader::speedRange);
            case "rated" -> List.of(rated(dutyPoint(field)));
            default -> throttled(field);
        };
    }

    static double maxHeadM(YamlField rated) {
        return MAX_SHARE_OF_RATED_HEAD * dutyPoint(rated).number("head_m", NumberRange.POSITIVE);
    }

    /** Returns the power needed to lift this flow, for water of 1,000 kg/m³. */
    static double hydraulicKw(double flowM3s, double headM) {
        return Gate.GRAVITY_M_S2 * flowM3s * headM;
    }

    private static List<ActuatorMode> readNamedModes(YamlField list, Function<YamlField, ActuatorMode> reader) {
        return List.copyOf(UniqueItems.read(list.nonEmptyItems(), reader, ActuatorMode::name)
                .values());
    }

    private static ActuatorMode curve(YamlField field) {
        YamlSection mode = field.section("name", "flow_m3s", "power_kw");
        return new CurveMode(name(mode), polynomial(mode.get("flow_m3s")), polynomial(mode.get("power_kw")));
    }

    private static ActuatorMode speedRange(YamlField field) {
        YamlSection range = field.section("name", "head_m", "power_kw");
        YamlSection head = range.get("head_m").section("slope", "intercept");
        YamlSection power = range.get("power_kw").section("slope", "intercept");
        double headSlope = head.number("slope", NumberRange.ANY);
        if (!NumberRange.POSITIVE.contains(-headSlope)) {
            throw head.error("slope", "the slope of head_m must be below zero, as head falls with flow");
        }
        return CurveMode.ofLines(
                name(range),
                headSlope,
                head.number("intercept", NumberRange.POSITIVE),
                power.number("slope", NumberRange.ANY),
                power.number("intercept", NumberRange.ANY));
    }

    private static String name(YamlSection mode) {
        String name = mode.text("name", "on");
        if (name.equalsIgnoreCase(ActuatorMode.OFF)) {
            throw mode.error("name", "a mode cannot be named 'off'; every pump has that mode already");
        }
        if (!NAME.matcher(name).matches()) {
            throw mode.error(
                    "name",
                    "the mode name " + InputLocation.quote(name)
                            + " must be 1 to 64 letters (a to z), digits, '-', '_', '.' or '%'");
        }
        return name;
    }

    private static YamlSection dutyPoint(YamlField field) {
        return field.section("flow_m3s", "flow_m3_min", "flow_m3_h", "head_m", "efficiency");
    }

    /**
     * Derives linear flow and power curves through the duty point, with slopes that make it the point of best
     * efficiency.
     */
    private static ActuatorMode rated(YamlSection point) {
        String flowKey = point.oneOf("flow_m3s", "flow_m3_min", "flow_m3_h");
        double flowM3s = point.number(flowKey, NumberRange.POSITIVE)
                / (flowKey.endsWith("_h") ? 3600 : flowKey.endsWith("_min") ? 60 : 1);
        double headM = point.number("head_m", NumberRange.POSITIVE);
        double powerKw = hydraulicKw(flowM3s, headM) / point.number("efficiency", new NumberRange(0.01, 1));
        return new CurveMode(
                "on",
                new Quadratic((1 + FLOW_RISE) * flowM3s, -FLOW_RISE * flowM3s / headM, 0),
                new Quadratic(FLOW_RISE * powerKw, (1 - FLOW_RISE) * powerKw / headM, 0));
    }

    private static List<ActuatorMode> throttled(YamlField field) {
        YamlSection area = field.section("min_flow_m3s", "max_flow_m3s", "power_kw", "steps");
        List<List<WorkingArea.Term>> surfaces = area.get("power_kw").items().stream()
                .map(PumpModeReader::surface)
                .toList();
        return new WorkingArea(
                        area.find("min_flow_m3s")
                                .map(PumpModeReader::flowLimits)
                                .orElse(List.of()),
                        flowLimits(area.get("max_flow_m3s")),
                        surfaces)
                .modes(area.integer("steps", 1, InputLimits.COMBINATIONS_PER_STATION, DEFAULT_STEPS));
    }

    /** Reads flow limits, given as one polynomial or as a list of polynomials. */
    private static List<Quadratic> flowLimits(YamlField field) {
        boolean isSeveral = field.items().stream().anyMatch(item -> item.value() instanceof Sequence);
        return isSeveral
                ? field.items().stream().map(PumpModeReader::polynomial).toList()
                : List.of(polynomial(field));
    }

    private static List<WorkingArea.Term> surface(YamlField field) {
        YamlSection surface = field.section(List.copyOf(TERMS.keySet()));
        List<WorkingArea.Term> terms = new ArrayList<>();
        TERMS.forEach((key, unit) -> surface.find(key)
                .ifPresent(factor -> terms.add(new WorkingArea.Term(
                        factor.number(NumberRange.ANY), unit.flowExponent(), unit.headExponent()))));
        return List.copyOf(terms);
    }

    private static Map<String, WorkingArea.Term> terms() {
        List<String> flows = List.of("", "q", "q2", "q3");
        List<String> heads = List.of("", "h", "h2", "h3");
        Map<String, WorkingArea.Term> terms = new LinkedHashMap<>();
        for (int flow = 0; flow < flows.size(); flow++) {
            for (int head = 0; head < heads.size(); head++) {
                terms.put(
                        flow + head == 0 ? "constant" : flows.get(flow) + heads.get(head),
                        new WorkingArea.Term(1, flow, head));
            }
        }
        return terms;
    }

    /** Reads a list of coefficients, starting with the constant term. A single number is a constant. */
    private static Quadratic polynomial(YamlField field) {
        List<YamlField> terms = field.items();
        if (terms.stream().anyMatch(term -> term.value() instanceof Scalar scalar && scalar.mayBeDecimals())) {
            throw field.error(
                    "seems to have a decimal comma; in a list, write decimal points, and a space after each comma");
        }
        if (terms.isEmpty() || terms.size() > 3) {
            throw field.error("needs 1 to 3 coefficients, for 1, head and head squared; it has " + terms.size());
        }
        double[] factors = Arrays.copyOf(
                terms.stream().mapToDouble(term -> term.number(NumberRange.ANY)).toArray(), 3);
        return new Quadratic(factors[0], factors[1], factors[2]);
    }
}
