package io.headroom.plant;

/** The mode that {@link ActuatorMode#fixedPower} gives. */
record FixedPowerMode(String name, double kw) implements ActuatorMode {
    @Override
    public double flowM3s(double headM) {
        return 0;
    }

    @Override
    public double powerKw(double headM) {
        return kw;
    }

    @Override
    public boolean runsAt(double headM) {
        return true;
    }
}
