package io.headroom.cli.internal.command;

import io.headroom.domain.internal.BadInputException;
import java.io.PrintWriter;
import java.util.Objects;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;

/** The root command: parses the command line, and turns any failure into one line of text and an exit code. */
@CommandLine.Command(
        name = "headroom",
        description =
                "Runs pumping stations, boilers and reservoirs against the electricity markets, and keeps every level and temperature inside its band.",
        mixinStandardHelpOptions = true,
        version = "headroom 0.1.0",
        scope = CommandLine.ScopeType.INHERIT,
        subcommands = {
            DemoCommand.class,
            RunCommand.class,
            DoctorCommand.class,
            PlanCommand.class,
            BacktestCommand.class,
            StudyCommand.class,
            CheckCommand.class,
            FitCommand.class,
            ImportCommand.class,
            ExportCommand.class,
            TailCommand.class,
            VerifyCommand.class,
            BenchCommand.class
        })
public final class HeadroomCommand {
    private static final int BAD_INPUT = 2;

    private HeadroomCommand() {}

    public static int run(PrintWriter out, PrintWriter err, String... args) {
        int code = new CommandLine(new HeadroomCommand())
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((failure, arguments) -> {
                    err.println(oneLine(failure) + "; see "
                            + failure.getCommandLine().getCommandSpec().qualifiedName() + " --help");
                    return BAD_INPUT;
                })
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (failure instanceof BadInputException) {
                        err.println(oneLine(failure));
                        return BAD_INPUT;
                    }
                    LoggerFactory.getLogger(HeadroomCommand.class).warn("failed", failure);
                    err.println(oneLine(failure) + "; set HEADROOM_LOG=warn for the details");
                    return 1;
                })
                .execute(args);
        out.flush();
        err.flush();
        return code;
    }

    private static String oneLine(Exception failure) {
        return "headroom: "
                + Objects.requireNonNullElse(failure.getMessage(), failure.toString())
                        .replaceAll("\\s*\\R\\s*", " ");
    }
}
