package io.headroom.connectors.internal.yaml;

import io.headroom.connectors.internal.text.TextFiles;
import java.nio.file.Path;
import java.util.Optional;

/** Settings that never stand in the file itself: {@code NAME_env} names a variable, and {@code NAME_file} a file. */
public final class Secrets {
    private Secrets() {}

    /**
     * Empty if neither key is given.
     *
     * @param folder where a relative path starts */
    public static Optional<String> find(Section section, String name, Path folder) {
        return section.atMostOneOf(name + "_env", name + "_file").map(key -> {
            Field field = section.get(key);
            String secret = key.endsWith("_env") ? System.getenv(field.text()) : TextFiles.read(field.file(folder));
            // The name is not repeated, in case someone has pasted the secret in its place.
            if (secret == null || secret.isBlank()) {
                throw field.error(key.endsWith("_env") ? "names a variable that is not set" : "names an empty file");
            }
            return secret.strip();
        });
    }

    public static String get(Section section, String name, Path folder) {
        return find(section, name, folder)
                .orElseThrow(
                        () -> section.error("%s: %s_env or %s_file is needed".formatted(section.name(), name, name)));
    }
}
