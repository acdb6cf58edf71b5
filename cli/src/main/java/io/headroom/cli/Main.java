package io.headroom.cli;

import io.headroom.cli.internal.command.HeadroomCommand;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** The {@code headroom} command. It exits with 0 when done, 2 for bad input and 1 for anything else. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        var out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
        var err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
        // Standard output is kept for the command's result, so whatever a library prints goes to standard error.
        System.setOut(System.err);
        Locale.setDefault(Locale.ROOT);
        System.exit(HeadroomCommand.run(out, err, args));
    }
}
