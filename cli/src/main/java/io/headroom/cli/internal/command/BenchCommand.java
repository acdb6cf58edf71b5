package io.headroom.cli.internal.command;

import io.headroom.domain.internal.fleet.Fleet;
import io.headroom.settings.internal.fleet.FleetFile;
import picocli.CommandLine;

/** The {@code bench} command, which groups the benchmarks. */
@CommandLine.Command(
        name = "bench",
        description = "Run a benchmark.",
        subcommands = {
            BenchPlanCommand.class,
            BenchReactionCommand.class,
            BenchFleetCommand.class,
            BenchKindsCommand.class,
            BenchSplitCommand.class,
            BenchReadCommand.class,
            BenchBridgeCommand.class
        })
final class BenchCommand {
    private BenchCommand() {}

    /** The shipped fleet whose stations are copied to generate a large fleet. */
    static Fleet patternFleet() {
        return FleetFile.read(InputOptions.shippedFleet("polder-pool.yaml"));
    }
}
