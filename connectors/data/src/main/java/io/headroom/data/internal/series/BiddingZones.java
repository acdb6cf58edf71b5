package io.headroom.data.internal.series;

import io.headroom.settings.internal.text.InputNames;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Identifies bidding zones and control areas by the various names that sources give them. */
public final class BiddingZones {
    /** Each line has Headroom's code for a zone, the zone's EIC, and then its other names in normalised form. */
    private static final List<List<String>> KNOWN = Stream.of(
                    "NL 10YNL----------L niederlande netherlands nederland",
                    "DE-LU 10Y1001A1001A82H de deutschland_luxemburg germany_luxembourg",
                    "DE-AT-LU 10Y1001A1001A63L",
                    "BE 10YBE----------2 belgien belgium",
                    "FR 10YFR-RTE------C frankreich france",
                    "AT 10YAT-APG------L osterreich oesterreich austria",
                    "CH 10YCH-SWISSGRIDZ schweiz switzerland",
                    "FI 10YFI-1--------U finland",
                    "DK1 10YDK-1--------W danemark_1 daenemark_1 denmark_1",
                    "DK2 10YDK-2--------M danemark_2 daenemark_2 denmark_2",
                    "NO2 10YNO-2--------T norwegen_2 norway_2",
                    "SE4 10Y1001A1001A47J schweden_4 sweden_4",
                    "PL 10YPL-AREA-----S polen poland",
                    "CZ 10YCZ-CEPS-----N tschechien czech_republic",
                    "HU 10YHU-MAVIR----U ungarn hungary",
                    "SI 10YSI-ELES-----O slowenien slovenia",
                    "IT-North 10Y1001A1001A73I italien_nord northern_italy")
            .map(line -> List.of(line.split(" ")))
            .toList();

    private static final Map<String, List<String>> BY_NAME = KNOWN.stream()
            .flatMap(names -> names.stream().map(name -> Map.entry(normalise(name), names)))
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));

    private BiddingZones() {}

    public static Optional<String> code(String name) {
        return Optional.ofNullable(BY_NAME.get(normalise(name))).map(names -> names.get(0));
    }

    /** Returns Headroom's code for the zone, or the name in upper case if the zone is unknown. */
    public static String codeOrSelf(String name) {
        return code(name).orElse(name.strip().toUpperCase(Locale.ROOT));
    }

    public static String eicOrSelf(String name) {
        return Optional.ofNullable(BY_NAME.get(normalise(name)))
                .map(names -> names.get(1))
                .orElse(name);
    }

    private static String normalise(String name) {
        return InputNames.normalise(
                        Normalizer.normalize(name, Normalizer.Form.NFD).replaceAll("\\p{M}", ""))
                .replaceFirst("^(bzn|cta|mba|cty)_", "");
    }
}
