package io.headroom.cli.internal.command;

import io.headroom.domain.internal.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A file that a long run writes at its end. The path is checked beforehand, so that a typo does not waste the run. */
record OutputFile(String option, Path path) {
    static OutputFile checked(String option, Path path, List<Path> inputs) {
        Path absolute = path.toAbsolutePath().normalize();
        Path folder = absolute.getParent();
        if (folder == null || Files.isDirectory(absolute)) {
            throw new BadInputException(option + ": " + path + " is a folder");
        }
        if (!Files.isDirectory(folder) || !Files.isWritable(Files.exists(absolute) ? absolute : folder)) {
            throw new BadInputException(option + ": cannot write " + path
                    + (Files.isDirectory(folder) ? "" : ", since its folder does not exist"));
        }
        if (inputs.stream().anyMatch(input -> input.toAbsolutePath().normalize().equals(absolute))) {
            throw new BadInputException(option + ": " + path + " is also an input");
        }
        return new OutputFile(option, path);
    }

    void write(CharSequence text, CommandOutput output) {
        try {
            Files.writeString(path, text);
        } catch (IOException e) {
            throw new UncheckedIOException(option + ": cannot write " + path + ": " + e.getMessage(), e);
        }
        output.text().println("Wrote " + path);
    }
}
