package io.headroom.domain.internal;

/** Size limits on input. Anything larger is refused at once, before it can exhaust the machine. */
public final class InputLimits {
    public static final int ASSETS_PER_FLEET = 50_000;
    public static final int STEPS_PER_HORIZON = 1_000;
    public static final long FILE_BYTES = 512L << 20;
    public static final int YEARS_PER_SERIES = 30;
    public static final int NESTING_LEVELS = 64;
    public static final int PUMPS_PER_STATION = 16;

    /** The number of distinct ways to run one station's pumps. Swapping identical pumps does not count as a new way. */
    public static final int COMBINATIONS_PER_STATION = 5_000;

    public static final int BASINS_PER_NETWORK = 64;

    private InputLimits() {}
}
