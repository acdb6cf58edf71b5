package io.headroom.cli.internal.study;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A series file that is a case of its own. One whose name begins with {@code de} runs under the German rules. */
record MarketYear(Path file) {
    static List<MarketYear> of(Lab lab) {

        return lab.seriesFiles().stream().map(MarketYear::new).toList();
    }

    String label() {
        return String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
    }

    boolean isGerman() {
        return label().toLowerCase(Locale.ROOT).matches("de(\\P{L}.*)?");
    }

    Map<String, String> changes() {
        return isGerman()
                ? Map.of("series", file.toString(), "market.profile", "de")
                : Map.of("series", file.toString());
    }
}
