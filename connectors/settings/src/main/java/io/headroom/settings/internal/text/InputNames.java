package io.headroom.settings.internal.text;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Normalises the column names and keys that users write, and suggests a correction for an unknown one. */
public final class InputNames {
    private static final Pattern PLAIN = Pattern.compile("[a-z0-9_.]*[a-z0-9]");
    private static final Pattern SEPARATORS = Pattern.compile("[^\\p{L}\\p{N}.]+");
    private static final Pattern EDGES = Pattern.compile("^_|[_.]$");
    private static final int MAX_LISTED = 20;

    private InputNames() {}

    /** Returns the canonical spelling: {@code Day-ahead (EUR/MWh)} becomes {@code day_ahead_eur_mwh}. */
    public static String normalise(String name) {
        if (PLAIN.matcher(name).matches()) {
            return name;
        }
        String lower = Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
        String joined = SEPARATORS.matcher(lower.replace("3/s", "3s")).replaceAll("_");
        return EDGES.matcher(joined).replaceAll("");
    }

    /**
     * Returns the error text for an unknown name. It suggests the most similar known name, or lists the known names if
     * none is similar.
     */
    public static String describeUnknown(String what, String name, Collection<String> known) {
        String cause = "unknown " + what + " " + InputLocation.quote(name);
        if (known.isEmpty()) {
            return cause + "; none is defined";
        }
        return known.stream()
                .filter(other -> isSimilar(name, other))
                .min(Comparator.comparingInt(other -> editDistance(name, other)))
                .map(nearest -> cause + "; did you mean " + InputLocation.quote(nearest) + "?")
                .orElseGet(() -> cause + "; choose from "
                        + known.stream().limit(MAX_LISTED).collect(Collectors.joining(", "))
                        + (known.size() > MAX_LISTED ? ", ..." : ""));
    }

    private static boolean isSimilar(String name, String other) {
        // A name that lacks only its unit suffix counts as similar, however long that suffix is.
        return other.startsWith(name + "_")
                || (name.length() <= 100 && editDistance(name, other) <= Math.max(2, name.length() / 3));
    }

    /** Returns the Levenshtein distance. */
    private static int editDistance(String from, String to) {
        int[] edits = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 0; i < from.length(); i++) {
            int diagonal = edits[0]++;
            for (int j = 0; j < to.length(); j++) {
                int replaced = diagonal + (from.charAt(i) == to.charAt(j) ? 0 : 1);
                diagonal = edits[j + 1];
                edits[j + 1] = Math.min(replaced, Math.min(edits[j], diagonal) + 1);
            }
        }
        return edits[to.length()];
    }
}
