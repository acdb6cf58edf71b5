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
    public static Optional<String> find(YamlSection section, String name, Path folder) {
        return section.atMostOneOf(name + "_env", name + "_file").map(key -> {
            YamlField field = section.get(key);
            String secret =
                    key.endsWith("_env") ? System.getenv(field.text()) : TextFiles.read(field.existingFile(folder));
            // The message omits the variable's name, in case someone has pasted the secret there by mistake.
            if (secret == null || secret.isBlank()) {
                throw field.error(key.endsWith("_env") ? "names a variable that is not set" : "names an empty file");
            }
            return secret.strip();
        });
    }

    public static String get(YamlSection section, String name, Path folder) {
        return find(section, name, folder)
                .orElseThrow(
                        () -> section.error("%s: %s_env or %s_file is needed".formatted(section.name(), name, name)));
    }
}
