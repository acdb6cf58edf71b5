package io.headroom.cli.internal.command;

import io.headroom.cli.internal.bench.BridgeBench;
import io.headroom.cli.internal.bench.Latencies;
import io.headroom.simulator.internal.plc.ModbusDeviceServer;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code bench bridge} command: times commands on their way through the SCADA bridge. */
@CommandLine.Command(
        name = "bridge",
        description = "Time commands from Kafka, through the bridge, into the registers of simulated Modbus devices.")
final class BenchBridgeCommand implements Runnable {
    @Option(names = "--devices", paramLabel = "N", description = "How many devices to simulate. Default: 200.")
    private int devices = 200;

    @Mixin
    private final CommandOutput output = new CommandOutput();

    @Override
    public void run() {

        BridgeBench.Result result = BridgeBench.run(
                BenchCommand.patternFleet(),
                InputOptions.requireInRange("--devices", devices, 1, ModbusDeviceServer.MAX_UNITS));
        print("spread over each second", result.spread());
        print("all at once, each second", result.burst());
        output.printJson(CommandOutput.fieldsOf(result));
    }

    private void print(String how, Latencies times) {
        output.text().printf("%d devices, %,d commands %s: %s%n", devices, times.samples(), how, times.describe());
    }
}
