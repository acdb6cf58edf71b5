package io.headroom.domain.internal.basin;

import io.headroom.domain.internal.plant.BandCalendar;
import io.headroom.domain.internal.plant.Drive;
import io.headroom.domain.internal.plant.Gauge;
import io.headroom.domain.internal.plant.Outage;
import io.headroom.domain.internal.plant.Parameter;
import io.headroom.domain.internal.plant.PlantModel;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.PumpMode;
import io.headroom.domain.internal.plant.PumpState;
import io.headroom.domain.internal.plant.Source;
import io.headroom.domain.internal.plant.Wish;
import io.headroom.domain.internal.time.SeriesSet;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A basin and the station that drains it.
 *
 * @param safetyMarginM plans keep this far inside the band
 * @param maxPumpedM3s the most that the pumps may lift together; infinite where only their curves limit it
 * @param crestM an overflow that the pumps must lift to when the outer level is below it; else negative infinity
 */
public record Basin(
        Storage storage,
        BandCalendar bands,
        double safetyMarginM,
        List<Pump> pumps,
        double maxPumpedM3s,
        double crestM,
        @Nullable Gate gate,
        Surroundings surroundings,
        LevelControl levelControl)
        implements PlantModel {

    /** The head at which stations are sized up whose outer level is not fixed. */
    private static final double USUAL_HEAD_M = 2;

    private static final List<Parameter> PARAMETERS = List.of(Parameter.PUMPS, Parameter.GATE, Parameter.STORAGE);

    public Basin {
        pumps = List.copyOf(pumps);
    }

    public double headM(double levelM, Weather weather) {
        return Math.max(crestM, weather.outerLevelM()) - levelM - weather.windSetUpM();
    }

    @Override
    public double headM(double[] state, double[] conditions) {
        return headM(state[0], Weather.of(conditions));
    }

    public double fallM(double levelM, Weather weather) {
        return levelM + weather.windSetUpM() - weather.outerLevelM();
    }

    public double gateCapacityM3s(double levelM, Weather weather, boolean isOpen) {
        return gate == null ? 0 : gate.capacityM3s(fallM(levelM, weather), weather.outerLevelM(), isOpen);
    }

    @Override
    public double gateCapacityM3s(double[] state, double[] conditions, boolean isOpen) {
        return gateCapacityM3s(state[0], Weather.of(conditions), isOpen);
    }

    /** The water balance. */
    public double levelAfterM(double levelM, double netInflowM3s, double seconds) {
        return storage.levelM(storage.volumeM3(levelM) + netInflowM3s * seconds);
    }

    /** The most power that the station can take at this head. */
    public double mostPowerKw(double headM) {
        return atTopModes(headM, PumpMode::powerKw);
    }

    private double atTopModes(double headM, ToDoubleBiFunction<PumpMode, Double> quantity) {
        double total = 0;
        for (Pump pump : pumps) {
            double head = Math.max(pump.minHeadM(), Math.min(pump.maxHeadM(), headM));
            total += pump.modes().stream()
                    .mapToDouble(mode -> quantity.applyAsDouble(mode, head))
                    .max()
                    .orElse(0);
        }
        return total;
    }

    /** This basin with some pumps out of service for good. */
    public Basin without(Set<String> pumpIds) {
        List<Outage> always = List.of(new Outage(Instant.MIN, Instant.MAX));
        List<Pump> left = pumps.stream()
                .map(pump -> pumpIds.contains(pump.id())
                        ? new Pump(pump.id(), pump.modes(), pump.minHeadM(), pump.maxHeadM(), pump.rules(), always)
                        : pump)
                .toList();
        return new Basin(storage, bands, safetyMarginM, left, maxPumpedM3s, crestM, gate, surroundings, levelControl);
    }

    /** The station's size, for where the real head is not at hand. */
    @Override
    public double usualPowerKw() {
        return mostPowerKw(usualHeadM());
    }

    /** The most that its pumps lift, by the same measure. */
    public double usualFlowM3s() {
        return Math.min(maxPumpedM3s, atTopModes(usualHeadM(), PumpMode::flowM3s));
    }

    private double usualHeadM() {
        Source outer = surroundings.outerLevelM();
        return outer.series() == null
                ? headM(bands.at(Instant.EPOCH).targetM(), new Weather(0, outer.offset(), 0))
                : USUAL_HEAD_M;
    }

    /** As the estimator finds it. Gate flows of the result are true ones, and no longer those that the plant is told. */
    public Basin corrected(double[] factors) {
        if (factors[0] == 1 && factors[1] == 1) {
            return this;
        }
        List<Pump> worn = pumps.stream()
                .map(pump -> new Pump(
                        pump.id(),
                        pump.modes().stream()
                                .<PumpMode>map(mode -> new WornMode(mode, factors[0]))
                                .toList(),
                        pump.minHeadM(),
                        pump.maxHeadM(),
                        pump.rules(),
                        pump.outages()))
                .toList();
        return new Basin(
                storage,
                bands,
                safetyMarginM,
                worn,
                factors[0] * maxPumpedM3s,
                crestM,
                gate == null ? null : gate.scaled(factors[1]),
                surroundings,
                levelControl);
    }

    @Override
    public Gauge gauge() {
        return Gauge.WATER_LEVEL;
    }

    @Override
    public double mostGateM3s() {
        return gate == null ? 0 : gate.maxFlowM3s();
    }

    @Override
    public List<String> seriesNames() {
        return surroundings.seriesNames();
    }

    @Override
    public List<String> conditionNames() {
        return Weather.NAMES;
    }

    @Override
    public double[] conditions(SeriesSet data, long quarter) {
        return surroundings.at(data, quarter).conditions();
    }

    @Override
    public List<Parameter> parameters() {
        return PARAMETERS;
    }

    @Override
    public double[] advance(double[] state, double[] factors, double[] conditions, Drive drive, double seconds) {
        double netM3s = conditions[0] + drive.receivedM3s() - dischargedM3s(factors, drive);
        return new double[] {levelAfterM(state[0], netM3s / factors[2], seconds)};
    }

    /** What really leaves through the pumps and the gate. */
    public static double dischargedM3s(double[] factors, Drive drive) {
        return factors[0] * drive.pumpedM3s() + factors[1] * drive.gateM3s();
    }

    @Override
    public Wish ownControl(double[] state, double[] conditions, PumpState[] states, double limitKw) {
        boolean runs = LocalControl.runs(this, state[0], Arrays.stream(states).anyMatch(PumpState::isRunning));
        return new Wish(
                LocalControl.modes(this, limitKw, runs, headM(state, conditions), states, pump -> true),
                LocalControl.gateM3s(this, state[0], conditions[0]));
    }
}
