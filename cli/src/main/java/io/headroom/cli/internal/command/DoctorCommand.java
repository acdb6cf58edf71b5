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
                "Try each feed, broker and device of a configuration, and say what is wrong. It writes to none of them.")
final class DoctorCommand implements Callable<Integer> {
    @Parameters(paramLabel = "CONFIG")
    private Path file = Path.of("");

    @Mixin
    private final CommandOutput commandOutput = new CommandOutput();

    @Override
    public Integer call() {
        List<Doctor.CheckResult> findings = new Doctor(RunConfig.read(file)).runChecks();
        int width = findings.stream()
                .mapToInt(checkResult -> checkResult.part().length())
                .max()
                .orElse(1);
        findings.forEach(checkResult -> commandOutput
                .text()
                .printf(
                        "%-5s  %-" + width + "s  %s%n",
                        checkResult.passed() ? "ok" : "WRONG",
                        checkResult.part(),
                        checkResult.detail()));
        boolean isSound = findings.stream().allMatch(Doctor.CheckResult::passed);
        commandOutput.printJson(Map.of(
                "sound",
                isSound,
                "checks",
                findings.stream()
                        .map(checkResult -> Map.of(
                                "part",
                                checkResult.part(),
                                "sound",
                                checkResult.passed(),
                                "detail",
                                checkResult.detail()))
                        .toList()));
        return isSound ? 0 : 1;
    }
}
