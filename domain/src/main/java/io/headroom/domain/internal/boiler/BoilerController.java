package io.headroom.domain.internal.boiler;

/** The local controllers that a boiler can run when no command is valid. Backtests also compare plans with them. */
enum BoilerController {
    /** Switches to full power just above the comfort temperature, and off two degrees higher. */
    THERMOSTAT,
    /**
     * A linear-quadratic regulator whose weight on power follows the day-ahead price. At negative prices it heats to
     * the soak temperature.
     */
    LQR;

    static final int CYCLE_S = 60;

    private static final double ON_ABOVE_COMFORT_K = 0.2;
    private static final double HYSTERESIS_K = 2;
    private static final double ERROR_WEIGHT = 5;
    private static final double POWER_WEIGHT = 1e-9;
    private static final double POWER_WEIGHT_PER_EUR_KWH = 1e-8;
    private static final double SOAKS_FROM_EUR_KWH = -0.01;

    double wantedKw(Boiler boiler, double tankC, double priceEurMwh, boolean isOn) {
        Boiler.TemperatureLimits limits = boiler.limits();
        if (this == THERMOSTAT || Double.isNaN(priceEurMwh)) {
            double onC = limits.comfortC() + ON_ABOVE_COMFORT_K;
            return tankC < (isOn ? Math.min(limits.maxC() - 1, onC + HYSTERESIS_K) : onC) ? boiler.nominalPowerKw() : 0;
        }
        double eurKwh = priceEurMwh / 1000;
        // At very negative prices the weight would turn negative, and the regulator would have no solution.
        double weight = Math.max(POWER_WEIGHT / 100, POWER_WEIGHT + POWER_WEIGHT_PER_EUR_KWH * eurKwh);
        double a = 1 - CYCLE_S * boiler.lossKwK() / boiler.heatKjK();
        double b = CYCLE_S * boiler.efficiency() / (1000 * boiler.heatKjK());
        // With one state, the Riccati equation is a quadratic in the cost.
        double linear = weight * (1 - a * a) - ERROR_WEIGHT * b * b;
        double cost = (Math.sqrt(linear * linear + 4 * b * b * ERROR_WEIGHT * weight) - linear) / (2 * b * b);
        double gainWK = a * b * cost / (weight + b * b * cost);
        return gainWK / 1000 * ((eurKwh <= SOAKS_FROM_EUR_KWH ? limits.soakC() : limits.comfortC()) - tankC);
    }
}
