package io.headroom.backtest.internal.study;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * A series file that forms one case of a study. If the file's name begins with the word {@code de}, the case runs under
 * the German market rules.
 */
record MarketYear(Path file) {
    static List<MarketYear> listFrom(StudyContext context) {

        return context.seriesFiles().stream().map(MarketYear::new).toList();
    }

    String label() {
        return String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
    }

    boolean isGerman() {
        return label().toLowerCase(Locale.ROOT).matches("de(\\P{L}.*)?");
    }

    Map<String, String> overrides() {
        return isGerman()
                ? Map.of("series", file.toString(), "market.profile", "de")
                : Map.of("series", file.toString());
    }
}
