package io.headroom.cli.internal.command;

import io.headroom.cli.internal.bench.BridgeBench;
import io.headroom.connectors.internal.fleet.FleetFile;
import io.headroom.domain.internal.BadInputException;
import io.headroom.simulator.internal.plc.ModbusPanels;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Times the bridge. */
@CommandLine.Command(
        name = "bridge",
        description = "Time commands from their topic into the registers of simulated Modbus devices.")
final class BenchBridgeCommand implements Runnable {
    @Option(names = "--devices", paramLabel = "N", description = "Default: 200.")
    private int devices = 200;

    @Mixin
    private final Output output = new Output();

    @Override
    public void run() {
        if (devices < 1 || devices > ModbusPanels.MOST_UNITS) {
            throw new BadInputException("--devices: " + devices + " is not from 1 to " + ModbusPanels.MOST_UNITS);
        }
        BridgeBench.Result result = BridgeBench.run(FleetFile.read(Inputs.example("polder-pool.yaml")), devices);
        print("spread over each second", result.spread());
        print("all at once, each second", result.burst());
        output.result(Output.fieldsOf(result));
    }

    private void print(String how, BridgeBench.Times times) {
        output.words()
                .printf(
                        "%d devices, %,d commands %s: median %.1f ms, p99 %.1f ms, slowest %.1f ms%n",
                        devices, times.samples(), how, times.medianMs(), times.p99Ms(), times.slowestMs());
    }
}
