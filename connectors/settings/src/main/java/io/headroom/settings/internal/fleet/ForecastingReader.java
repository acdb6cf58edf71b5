package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.forecast.Constituent;
import io.headroom.domain.internal.forecast.Forecasting;
import io.headroom.domain.internal.forecast.PriceModel;
import io.headroom.domain.internal.forecast.RunoffModel;
import io.headroom.domain.internal.forecast.TideModel;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.internal.text.Names;
import io.headroom.settings.internal.yaml.Field;
import io.headroom.settings.internal.yaml.Range;
import io.headroom.settings.internal.yaml.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Reads the {@code forecasts} section, which chooses the forecasts that Headroom makes itself. */
final class ForecastingReader {
    private static final List<String> MODELS =
            Arrays.stream(PriceModel.values()).map(PriceModel::label).toList();
    private static final List<String> CONSTITUENTS = Arrays.stream(Constituent.values())
            .map(each -> each.name().toLowerCase(Locale.ROOT))
            .toList();

    private ForecastingReader() {}

    static Forecasting read(Section fleet) {
        Section forecasts = fleet.section("forecasts", "prices", "wind_series", "runoff", "tides");
        PriceModel prices = forecasts
                .find("prices")
                .map(field -> Arrays.stream(PriceModel.values())
                        .filter(model -> model.label()
                                .equals(Names.normalise(field.text()).replace('_', '-')))
                        .findFirst()
                        .orElseThrow(() -> field.error("must be one of " + String.join(", ", MODELS))))
                .orElse(Forecasting.DEFAULT.prices());
        return new Forecasting(
                prices,
                forecasts
                        .find("wind_series")
                        .map(SurroundingsReader::seriesName)
                        .orElse(Forecasting.DEFAULT.windSeries()),
                forecasts.items("runoff").stream()
                        .map(ForecastingReader::runoff)
                        .toList(),
                forecasts.items("tides").stream().map(ForecastingReader::tide).toList());
    }

    private static RunoffModel runoff(Field field) {
        Section model = field.section(
                "series",
                "rain_series",
                "soil_mm",
                "evaporation_mm_h",
                "reservoirs_h",
                "factor",
                "base",
                "error_share");
        String series = model.find("series").map(SurroundingsReader::seriesName).orElse(SeriesNames.RUNOFF);
        String rain =
                model.find("rain_series").map(SurroundingsReader::seriesName).orElse(SeriesNames.RAIN);
        if (series.equals(rain)) {
            throw field.error("cannot make " + series + " from itself");
        }
        return new RunoffModel(
                series,
                rain,
                model.number("soil_mm", Range.NOT_NEGATIVE, 0),
                model.number("evaporation_mm_h", Range.NOT_NEGATIVE, 0),
                model.get("reservoirs_h").someItems().stream()
                        .map(hours -> hours.number(Range.POSITIVE))
                        .toList(),
                model.number("factor", Range.POSITIVE, 1),
                model.number("base", Range.ANY, 0),
                model.number("error_share", Range.NOT_NEGATIVE, 0.3));
    }

    private static TideModel tide(Field field) {
        Section model = field.section("series", "mean_m", "constituents", "surge_sigma_m", "surge_fades_h");
        Section given = model.get("constituents").section(CONSTITUENTS);
        List<TideModel.Wave> waves = new ArrayList<>();
        for (Constituent constituent : Constituent.values()) {
            given.find(constituent.name().toLowerCase(Locale.ROOT))
                    .map(wave -> wave.section("amplitude_m", "phase_deg"))
                    .ifPresent(wave -> waves.add(new TideModel.Wave(
                            constituent,
                            wave.number("amplitude_m", Range.NOT_NEGATIVE),
                            wave.number("phase_deg", Range.ANY))));
        }
        return new TideModel(
                SurroundingsReader.seriesName(model.get("series")),
                model.number("mean_m", Range.LEVEL_M, 0),
                waves,
                model.number("surge_sigma_m", Range.NOT_NEGATIVE, 0.2),
                model.number("surge_fades_h", Range.POSITIVE, TideModel.USUAL_FADES_H));
    }
}
