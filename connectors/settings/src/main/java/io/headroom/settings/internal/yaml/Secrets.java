package io.headroom.settings.internal.yaml;

import io.headroom.settings.internal.text.TextFiles;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Reads secrets, which never appear in the configuration file itself. The key {@code NAME_env} names an environment
 * variable that holds the secret, and {@code NAME_file} names a file.
 */
public final class Secrets {
    private Secrets() {}

    /**
     * Returns the secret, or empty if neither key is given.
     *
     * @param folder the folder that a relative path is resolved against
     */
    public static Optional<String> find(YamlSection yamlSection, String name, Path folder) {
        return yamlSection.atMostOneOf(name + "_env", name + "_file").map(key -> {
            YamlField yamlField = yamlSection.get(key);
            String secret = key.endsWith("_env")
                    ? System.getenv(yamlField.text())
                    : TextFiles.read(yamlField.existingFile(folder));
            // The message omits the variable's name, in case someone has pasted the secret there by mistake.
            if (secret == null || secret.isBlank()) {
                throw yamlField.error(
                        key.endsWith("_env") ? "names a variable that is not set" : "names an empty file");
            }
            return secret.strip();
        });
    }

    public static String get(YamlSection yamlSection, String name, Path folder) {
        return find(yamlSection, name, folder)
                .orElseThrow(() ->
                        yamlSection.error("%s: %s_env or %s_file is needed".formatted(yamlSection.name(), name, name)));
    }
}
