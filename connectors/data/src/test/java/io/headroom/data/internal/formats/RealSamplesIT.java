package io.headroom.data.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.headroom.data.internal.series.ImportOptions;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.time.Series;
import io.headroom.domain.internal.time.SeriesNames;
import io.headroom.domain.internal.time.SeriesSet;
import io.headroom.settings.testing.ReaderFixtures;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests files exactly as the services delivered them. The expected counts and sums were computed with Python's standard
 * CSV, XML and JSON parsers.
 */
class RealSamplesIT {
    private static final ImportOptions DUTCH =
            new ImportOptions(ReaderFixtures.AMSTERDAM, null, "NL", null, LocalDate.of(2017, 6, 1), Map.of());

    private static SeriesSet read(String name) {
        return SeriesFiles.read(List.of(ReaderFixtures.realFormat(name)), DUTCH).series();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            energyzero/electricity_quarter_response.json | day_ahead_eur_mwh | 288 | 26713.210
            entsoe-csv/entsoe-py_NL_2024.csv | day_ahead_eur_mwh | 35136 | 2715579.760
            entsoe-csv/new_FI_2024.csv | day_ahead_eur_mwh | 35136 | 1601157.160
            entsoe-csv/old_BE_2019.csv | day_ahead_eur_mwh | 35040 | 1378787.680
            entsoe-csv/new_DE_2024.xlsx | day_ahead_eur_mwh | 35136 | 2758598.800
            smard/Grosshandelspreise_2024_hour.csv | day_ahead_eur_mwh | 35136 | 2715579.760
            netztransparenz/reBAP_2024.csv | shortage_eur_mwh | 35136 | 3013691.770
            entsoe-xml/A44_AT.xml | day_ahead_eur_mwh | 96 | 4446.040
            entsoe-xml/A44_BE_60M.xml | day_ahead_eur_mwh | 96 | 6767.840
            entsoe-xml/A44_DE_60M_15M_overlap.xml | day_ahead_eur_mwh | 192 | 13307.320
            entsoe-xml/A44_FR.xml | day_ahead_eur_mwh | 192 | 16787.480
            entsoe-xml/A44_NL_20240902.xml | day_ahead_eur_mwh | 96 | 11065.040
            entsoe-xml/A44_openems.xml | day_ahead_eur_mwh | 192 | 19797.060
            entsoe-xml/A69_FI.xml | wind_onshore_forecast_mw | 288 | 379155.000
            entsoe-xml/A69_NL.xml | solar_forecast_mw | 96 | 106592.000
            entsoe-xml/A75_NL.xml | generation_gas_mw | 96 | 392340.710
            entsoe-xml/A84_20250529.xml | fcr_up_eur_mwh | 34 | 545.048
            entsoe-xml/A84_aFRR_CBMP_DE.xml | afrr_up_eur_mwh | 94 | 11240.900
            entsoe-xml/A84_aFRR_CBMP_DE.xml | afrr_down_eur_mwh | 93 | 5171.910
            entsoe-xml/A85_AT.zip | shortage_eur_mwh | 384 | 2882.670
            entsoe-xml/A86_AT.zip | imbalance_volume_mwh | 96 | -809.060
            entsoe-xml/A86_1min_state.xml | imbalance_volume_mwh | 96 | 4.350
            knmi/api_hourly_DeBilt.txt | air_temp_c | 35040 | 400850.400
            knmi/uurgeg_240_2021-2030.zip | rain_mm_h | 154368 | 15921.600
            knmi/uurgeg_240_2021-2030.zip | wind_deg | 153264 | 28676080.000
            rws/20200128_044.csv | sea_level_m | 4 | 23.520
            rws/20200608_069_20200507.csv | sea_level_m | 96 | -9.800
            rws/NVT_WATHTE_SCHE_20200507.csv | sea_level_m | 96 | -9.585
            tennet/2017_ImbalancePrice.xml | shortage_eur_mwh | 96 | 3997.300
            tennet/2017_balans-delta.xml | mid_eur_mwh | 3 | 102.450
            tennet/balance_delta_27-02-2025_00_00_00.json | afrr_up_eur_mwh | 54 | 7001.050
            tennet/frequency_restoration_reserve_activations_26-02-2025_00_00_00.json | afrr_up_mwh | 96 | 1599.038
            tennet/merit_order_list_28-02-2025_00_00_00.json | merit_up_100mw_eur_mwh | 4 | 442.000
            tennet/settled_imbalance_volumes_10-02-2025_00_00_00.json | imbalance_volume_mwh | 96 | -2148.399
            """)
    void eachFileGivesTheExpectedCountAndSum(String file, String name, long count, double sum) {
        var all = Arrays.stream(SampleDocuments.values(read(file).get(name)))
                .filter(Double::isFinite)
                .summaryStatistics();
        assertThat(all.getCount()).isEqualTo(count);
        assertThat(all.getSum()).isCloseTo(sum, within(0.01));
    }

    @ParameterizedTest
    @ValueSource(strings = {"smard/Grosshandelspreise_2024_hour.csv", "entsoe-csv/entsoe-py_NL_2024.csv"})
    void theDutchYearAgreesInEveryQuarterHour(String file) {
        Series expected = SeriesFiles.read(List.of(ReaderFixtures.realSeries("nl-2024.csv")), ZoneOffset.UTC)
                .get(SeriesNames.DAY_AHEAD);
        Series prices = read(file).get(SeriesNames.DAY_AHEAD);
        assertThat(prices.firstQuarter()).isEqualTo(expected.firstQuarter());
        assertThat(SampleDocuments.values(prices)).hasSize(366 * 96).isEqualTo(SampleDocuments.values(expected));
    }

    @ParameterizedTest
    @CsvSource({
        "entsoe-xml/ACK_nodata_A84.xml, No matching data",
        "entsoe-xml/ACK_nodata_A44_intraday.xml, No matching data",
        "entsoe-xml/ACK_invalid_request.xml, No matching data",
        "tennet/openapi_balance_delta_high_res.json, is not a response from"
    })
    void aFileWithoutASeriesIsRefusedWithTheCause(String file, String cause) {
        // The path is resolved outside the assertion, which would otherwise catch the exception that skips the test
        // when there is no data.
        Path path = ReaderFixtures.realFormat(file);
        assertThatThrownBy(() -> SeriesFiles.read(List.of(path), DUTCH))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(file)
                .hasMessageContaining(cause);
    }
}
