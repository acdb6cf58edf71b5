package io.headroom.cli.internal.command;

import io.headroom.cli.internal.live.Doctor;
import io.headroom.settings.internal.config.RunConfig;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The {@code doctor} command: reports what would keep a live run from working. */
@CommandLine.Command(
        name = "doctor",
        description =
                "Probe each feed, broker and device of a live configuration, and report what is wrong. Nothing is written to them.")
final class DoctorCommand implements Callable<Integer> {
    @Parameters(paramLabel = "CONFIG", description = "The live configuration, as for run.")
    private Path file = Path.of("");

    @Mixin
    private final CommandOutput output = new CommandOutput();

    @Override
    public Integer call() {
        List<Doctor.CheckResult> checks = new Doctor(RunConfig.read(file)).runChecks();
        int width =
                checks.stream().mapToInt(check -> check.part().length()).max().orElse(1);
        checks.forEach(check -> output.text()
                .printf("%-5s  %-" + width + "s  %s%n", check.passed() ? "ok" : "WRONG", check.part(), check.detail()));
        boolean allPassed = checks.stream().allMatch(Doctor.CheckResult::passed);
        output.printJson(Map.of(
                "sound",
                allPassed,
                "checks",
                checks.stream()
                        .map(check -> Map.of("part", check.part(), "sound", check.passed(), "detail", check.detail()))
                        .toList()));
        return allPassed ? 0 : 1;
    }
}
