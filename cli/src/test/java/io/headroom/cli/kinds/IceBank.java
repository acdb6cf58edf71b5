package io.headroom.cli.kinds;

import io.headroom.domain.internal.basin.CurveMode;
import io.headroom.domain.internal.basin.Quadratic;
import io.headroom.domain.internal.market.StepTariff;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.plant.Actuator;
import io.headroom.plant.ActuatorState;
import io.headroom.plant.Band;
import io.headroom.plant.BandCalendar;
import io.headroom.plant.ControlAction;
import io.headroom.plant.ControlInput;
import io.headroom.plant.Gauge;
import io.headroom.plant.Horizon;
import io.headroom.plant.Parameter;
import io.headroom.plant.PlantKind;
import io.headroom.plant.PlantSettings;
import io.headroom.plant.RunRules;
import io.headroom.plant.SelfPlanned;
import io.headroom.plant.Shortfall;
import io.headroom.plant.ValueFunction;
import java.util.List;
import java.util.Optional;

/** A kind of plant that the product does not have, added by the recipe in docs/architecture.md and nothing else. */
public final class IceBank implements PlantKind {
    @Override
    public String name() {
        return "ice-bank";
    }

    @Override
    public List<String> keys() {
        return List.of("store_kwh", "chiller_kw", "cooling_kw");
    }

    @Override
    public int defaultHorizonHours() {
        return 24;
    }

    @Override
    public SelfPlanned read(PlantSettings asset) {
        return new Model(
                asset.number("store_kwh", 1, 1e6),
                asset.number("chiller_kw", 1, 1e4),
                asset.number("cooling_kw", 0, 1e4));
    }

    private record Model(double storeKwh, double chillerKw, double coolingKw) implements SelfPlanned {
        private static final Gauge ICE = new Gauge("ice_kwh", "ice", "kWh", "chiller", 0, 1, 0.1, 1e3, 1e4);

        @Override
        public Gauge gauge() {
            return ICE;
        }

        @Override
        public BandCalendar bands() {
            return BandCalendar.allYear(new Band(0, storeKwh, storeKwh / 2));
        }

        @Override
        public List<Actuator> actuators() {
            return List.of(new Actuator(
                    "chiller",
                    List.of(new CurveMode("on", new Quadratic(1, 0, 0), new Quadratic(chillerKw, 0, 0))),
                    0,
                    1,
                    RunRules.FREE,
                    List.of()));
        }

        @Override
        public double nominalPowerKw() {
            return chillerKw;
        }

        @Override
        public List<String> seriesNames() {
            return List.of();
        }

        @Override
        public List<String> conditionNames() {
            return List.of("cooling_kw");
        }

        @Override
        public double[] conditions(SeriesSet data, long quarter) {
            return new double[] {coolingKw};
        }

        @Override
        public List<Parameter> parameters() {
            return List.of();
        }

        @Override
        public double[] advance(
                double[] state, double[] factors, double[] conditions, ControlInput input, double seconds) {
            return new double[] {state[0] + (input.powerKw() - conditions[0]) * seconds / 3600};
        }

        @Override
        public ControlAction localControl(double[] state, double[] conditions, ActuatorState[] pumps, double limitKw) {
            return runs(state[0] < storeKwh / 2);
        }

        @Override
        public ValueFunction solve(Horizon horizon) {
            double meanEurMwh = horizon.tariffs().stream()
                    .mapToDouble(StepTariff::midEurMwh)
                    .average()
                    .orElseThrow();
            return (at, stepTariff) -> runs(at.state()[0] < coolingKw
                    || (at.state()[0] < storeKwh - chillerKw && stepTariff.midEurMwh() < meanEurMwh));
        }

        @Override
        public Optional<String> fault(
                double[] from, double[] to, double[] factors, double[] conditions, ControlInput input) {
            return Optional.empty();
        }

        @Override
        public Shortfall shortfall(double level, Band band) {
            return new Shortfall("shortfall_kwh", band.breach(level), "the ice runs out");
        }

        private static ControlAction runs(boolean isOn) {
            return new ControlAction(new int[] {isOn ? 0 : Actuator.OFF}, 0);
        }
    }
}
