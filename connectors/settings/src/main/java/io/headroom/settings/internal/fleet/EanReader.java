package io.headroom.settings.internal.fleet;

import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;

/** Reads EAN (GS1) codes, which identify grid connections and market parties. */
final class EanReader {
    private EanReader() {}

    /** Checks the code's length and check digit. Returns an empty string if the key is unset. */
    static String read(YamlSection section, String key, int length) {
        if (!section.has(key)) {
            return "";
        }
        YamlField field = section.get(key);
        String code = field.text().replace(" ", "");
        if (code.length() != length || !code.chars().allMatch(c -> c >= '0' && c <= '9')) {
            throw field.error("must have " + length + " digits, not " + InputLocation.quote(field.text()));
        }
        int sum = 0;
        for (int i = 0; i < length; i++) {
            sum += (code.charAt(length - 1 - i) - '0') * (i % 2 == 0 ? 1 : 3);
        }
        if (sum % 10 != 0) {
            throw field.error(code + " fails its check digit; look for a typing error");
        }
        return code;
    }
}
