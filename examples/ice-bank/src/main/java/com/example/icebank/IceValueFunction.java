package com.example.icebank;

import io.headroom.plant.Band;
import io.headroom.plant.ControlAction;
import io.headroom.plant.ControlInput;
import io.headroom.plant.ForecastMargin;
import io.headroom.plant.Horizon;
import io.headroom.plant.StepTariff;
import io.headroom.plant.StepwiseValueFunction;
import java.util.Arrays;
import java.util.List;

/** A small dynamic programme: what the rest of the horizon costs from any stock of ice. */
final class IceValueFunction extends StepwiseValueFunction {
    private static final int CELLS = 200;
    /** The penalty for each kWh outside the band in each step. No price of power comes near it. */
    private static final double OUTSIDE_EUR_KWH = 100;

    private final IceBank bank;
    private final Band band;
    private final List<ControlAction> options;
    private final List<ControlInput> inputs;
    /** By step and node: the cost from the end of that step on, without the penalty for ending the step there. */
    private final double[][] afterEur;

    IceValueFunction(IceBank bank, Horizon horizon) {
        super(bank, horizon);
        this.bank = bank;
        band = bank.band().narrowedBy(bank.safetyMargin());
        options = bank.actionsWithin(horizon.unavailable().isEmpty() ? horizon.limitKw() : 0);
        inputs = options.stream()
                .map(option -> ControlInput.of(bank.actuators(), option, 0))
                .toList();
        afterEur = new double[horizon.steps()][CELLS + 1];
        Arrays.setAll(afterEur[horizon.steps() - 1], node -> terminalEur(stockKwh(node)));
        for (int step = horizon.steps() - 1; step > 0; step--) {
            for (int node = 0; node <= CELLS; node++) {
                var at = new DecisionPoint(
                        step,
                        Horizon.STEP_S,
                        new double[] {stockKwh(node)},
                        0,
                        horizon.tariffs().get(step));
                afterEur[step - 1][node] = totalEur(at, cheapestOption(at));
            }
        }
    }

    @Override
    protected ControlAction bestAction(DecisionPoint at) {
        return options.get(cheapestOption(at));
    }

    @Override
    protected List<ControlAction> options() {
        return options;
    }

    @Override
    protected double costToGoEur(int step, double[] state) {
        double position = Math.max(0, Math.min(CELLS, CELLS * (state[0] - band.low()) / band.width()));
        int node = Math.min(CELLS - 1, (int) position);
        double[] eur = afterEur[step];
        return eur[node]
                + (position - node) * (eur[node + 1] - eur[node])
                + OUTSIDE_EUR_KWH * band.breach(state[0])
                + ForecastMargin.penaltyEur(horizon, step, state[0] - band.low(), 1e-3 / bank.cop());
    }

    private int cheapestOption(DecisionPoint at) {
        int cheapest = 0;
        for (int option = 1; option < options.size(); option++) {
            cheapest = totalEur(at, option) < totalEur(at, cheapest) ? option : cheapest;
        }
        return cheapest;
    }

    private double totalEur(DecisionPoint at, int option) {
        ControlInput input = inputs.get(option);
        double[] next =
                bank.advance(at.state(), horizon.factors(), horizon.conditions().get(at.step()), input, at.seconds());
        return at.tariff().costEur(input.powerKw(), input.powerKw(), at.seconds()) + costToGoEur(at.step(), next);
    }

    /** Ice that is left at the end is worth what it would cost to make at the horizon's lowest price. */
    private double terminalEur(double stockKwh) {
        if (horizon.endValue().isPresent()) {
            return OUTSIDE_EUR_KWH * Math.max(0, horizon.endValue().getAsDouble() - stockKwh);
        }
        double lowestEurMwh = horizon.tariffs().stream()
                .mapToDouble(StepTariff::midEurMwh)
                .min()
                .orElseThrow();
        return -Math.max(0, lowestEurMwh) * stockKwh / bank.cop() / 1000;
    }

    private double stockKwh(int node) {
        return band.low() + band.width() * node / CELLS;
    }
}
