package io.headroom.cli.kinds;

import io.headroom.domain.internal.basin.CurveMode;
import io.headroom.domain.internal.basin.Quadratic;
import io.headroom.domain.internal.kind.Foresight;
import io.headroom.domain.internal.kind.Horizon;
import io.headroom.domain.internal.kind.PlantKind;
import io.headroom.domain.internal.kind.SelfPlanned;
import io.headroom.domain.internal.kind.Settings;
import io.headroom.domain.internal.kind.Shortfall;
import io.headroom.domain.internal.market.Tariff;
import io.headroom.domain.internal.plant.Band;
import io.headroom.domain.internal.plant.BandCalendar;
import io.headroom.domain.internal.plant.Drive;
import io.headroom.domain.internal.plant.Gauge;
import io.headroom.domain.internal.plant.Parameter;
import io.headroom.domain.internal.plant.Pump;
import io.headroom.domain.internal.plant.PumpState;
import io.headroom.domain.internal.plant.RunRules;
import io.headroom.domain.internal.plant.Wish;
import io.headroom.domain.internal.time.SeriesSet;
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
    public int horizonHours() {
        return 24;
    }

    @Override
    public SelfPlanned read(Settings asset) {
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
        public List<Pump> pumps() {
            return List.of(new Pump(
                    "chiller",
                    List.of(new CurveMode("on", new Quadratic(1, 0, 0), new Quadratic(chillerKw, 0, 0))),
                    0,
                    1,
                    RunRules.FREE,
                    List.of()));
        }

        @Override
        public double usualPowerKw() {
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
        public double[] advance(double[] state, double[] factors, double[] conditions, Drive drive, double seconds) {
            return new double[] {state[0] + (drive.powerKw() - conditions[0]) * seconds / 3600};
        }

        @Override
        public Wish ownControl(double[] state, double[] conditions, PumpState[] pumps, double limitKw) {
            return runs(state[0] < storeKwh / 2);
        }

        @Override
        public Foresight solve(Horizon horizon) {
            double meanEurMwh = horizon.tariffs().stream()
                    .mapToDouble(Tariff::midEurMwh)
                    .average()
                    .orElseThrow();
            return (at, tariff) -> runs(at.state()[0] < coolingKw
                    || (at.state()[0] < storeKwh - chillerKw && tariff.midEurMwh() < meanEurMwh));
        }

        @Override
        public Optional<String> fault(double[] from, double[] to, double[] factors, double[] conditions, Drive drive) {
            return Optional.empty();
        }

        @Override
        public Shortfall shortfall(double level, Band band) {
            return new Shortfall("shortfall_kwh", band.breachM(level), "the ice runs out");
        }

        private static Wish runs(boolean isOn) {
            return new Wish(new int[] {isOn ? 0 : Pump.OFF}, 0);
        }
    }
}
