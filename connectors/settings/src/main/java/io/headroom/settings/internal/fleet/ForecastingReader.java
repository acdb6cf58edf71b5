package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.forecast.ForecastModels;
import io.headroom.domain.internal.forecast.PriceModel;
import io.headroom.domain.internal.forecast.RunoffModel;
import io.headroom.domain.internal.forecast.TidalConstituent;
import io.headroom.domain.internal.forecast.TideModel;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.settings.internal.plant.SeriesSourceReader;
import io.headroom.settings.internal.text.InputNames;
import io.headroom.settings.internal.yaml.NumberRange;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Reads the {@code forecasts} section, which chooses the forecasts that Headroom makes itself. */
final class ForecastingReader {
    private static final List<String> MODELS =
            Arrays.stream(PriceModel.values()).map(PriceModel::label).toList();
    private static final List<String> CONSTITUENTS = Arrays.stream(TidalConstituent.values())
            .map(each -> each.name().toLowerCase(Locale.ROOT))
            .toList();

    private ForecastingReader() {}

    static ForecastModels read(YamlSection fleet) {
        YamlSection forecasts = fleet.section("forecasts", "prices", "wind_series", "runoff", "tides");
        PriceModel prices = forecasts
                .find("prices")
                .map(field -> Arrays.stream(PriceModel.values())
                        .filter(model -> model.label()
                                .equals(InputNames.normalise(field.text()).replace('_', '-')))
                        .findFirst()
                        .orElseThrow(() -> field.error("must be one of " + String.join(", ", MODELS))))
                .orElse(ForecastModels.DEFAULT.prices());
        return new ForecastModels(
                prices,
                forecasts
                        .find("wind_series")
                        .map(SeriesSourceReader::seriesName)
                        .orElse(ForecastModels.DEFAULT.windSeries()),
                forecasts.items("runoff").stream()
                        .map(ForecastingReader::runoff)
                        .toList(),
                forecasts.items("tides").stream().map(ForecastingReader::tide).toList());
    }

    private static RunoffModel runoff(YamlField field) {
        YamlSection model = field.section(
                "series",
                "rain_series",
                "soil_mm",
                "evaporation_mm_h",
                "reservoirs_h",
                "factor",
                "base",
                "error_share");
        String series = model.find("series").map(SeriesSourceReader::seriesName).orElse(SeriesNames.RUNOFF);
        String rain =
                model.find("rain_series").map(SeriesSourceReader::seriesName).orElse(SeriesNames.RAIN);
        if (series.equals(rain)) {
            throw field.error("needs different names for series and rain_series; both are " + series);
        }
        return new RunoffModel(
                series,
                rain,
                model.number("soil_mm", NumberRange.NOT_NEGATIVE, 0),
                model.number("evaporation_mm_h", NumberRange.NOT_NEGATIVE, 0),
                model.get("reservoirs_h").nonEmptyItems().stream()
                        .map(hours -> hours.number(NumberRange.POSITIVE))
                        .toList(),
                model.number("factor", NumberRange.POSITIVE, 1),
                model.number("base", NumberRange.ANY, 0),
                model.number("error_share", NumberRange.NOT_NEGATIVE, 0.3));
    }

    private static TideModel tide(YamlField field) {
        YamlSection model = field.section("series", "mean_m", "constituents", "surge_sigma_m", "surge_fades_h");
        YamlSection given = model.get("constituents").section(CONSTITUENTS);
        List<TideModel.Wave> waves = new ArrayList<>();
        for (TidalConstituent tidalConstituent : TidalConstituent.values()) {
            given.find(tidalConstituent.name().toLowerCase(Locale.ROOT))
                    .map(wave -> wave.section("amplitude_m", "phase_deg"))
                    .ifPresent(wave -> waves.add(new TideModel.Wave(
                            tidalConstituent,
                            wave.number("amplitude_m", NumberRange.NOT_NEGATIVE),
                            wave.number("phase_deg", NumberRange.ANY))));
        }
        return new TideModel(
                SeriesSourceReader.seriesName(model.get("series")),
                model.number("mean_m", NumberRange.LEVEL_M, 0),
                waves,
                model.number("surge_sigma_m", NumberRange.NOT_NEGATIVE, 0.2),
                model.number("surge_fades_h", NumberRange.POSITIVE, TideModel.DEFAULT_SURGE_DECAY_H));
    }
}
