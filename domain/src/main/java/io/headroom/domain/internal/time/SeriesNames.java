package io.headroom.domain.internal.time;

import java.util.List;

/** The series names that Headroom knows. A fleet may use other names for its own inflows and outer levels. */
public final class SeriesNames {
    public static final String DAY_AHEAD = "day_ahead_eur_mwh";
    public static final String INTRADAY = "intraday_eur_mwh";
    public static final String SHORTAGE = "shortage_eur_mwh";
    public static final String SURPLUS = "surplus_eur_mwh";
    public static final String AFRR_UP = "afrr_up_eur_mwh";
    public static final String AFRR_DOWN = "afrr_down_eur_mwh";
    public static final String CO2 = "co2_g_kwh";
    public static final String SEA_LEVEL = "sea_level_m";
    public static final String ELBE_LEVEL = "elbe_level_m";
    public static final String INFLOW = "inflow_m3s";
    public static final String RUNOFF = "runoff_mm_h";
    public static final String RAIN = "rain_mm_h";
    public static final String WIND_SPEED = "wind_ms";
    public static final String WIND_DIRECTION = "wind_deg";

    public static final String AIR_TEMPERATURE = "air_temp_c";
    public static final String REGULATION_STATE = "regulation_state";
    public static final String MID = "mid_eur_mwh";

    /** The series that a backtest may read. */
    public static final List<String> ALL = List.of(
            DAY_AHEAD,
            INTRADAY,
            SHORTAGE,
            SURPLUS,
            AFRR_UP,
            AFRR_DOWN,
            CO2,
            SEA_LEVEL,
            ELBE_LEVEL,
            INFLOW,
            RUNOFF,
            RAIN,
            WIND_SPEED,
            WIND_DIRECTION,
            AIR_TEMPERATURE);

    /** The two prices at which an imbalance is settled. */
    public static final List<String> IMBALANCE = List.of(SHORTAGE, SURPLUS);

    private SeriesNames() {}

    /** Returns the name of the series that holds the standard deviation of a forecast's error. */
    public static String sigmaOf(String name) {
        return name + "_sigma";
    }
}
