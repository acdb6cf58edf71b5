package io.headroom.cli.internal.command;

import picocli.CommandLine;

/** The benchmarks. */
@CommandLine.Command(
        name = "bench",
        description = "Run a benchmark.",
        subcommands = {
            BenchPlanCommand.class,
            BenchKindsCommand.class,
            BenchSplitCommand.class,
            BenchReadCommand.class,
            BenchBridgeCommand.class
        })
final class BenchCommand {}
