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
    private final Output output = new Output();

    @Override
    public Integer call() {
        List<Doctor.Finding> findings = new Doctor(RunConfig.read(file)).examine();
        int width = findings.stream()
                .mapToInt(finding -> finding.part().length())
                .max()
                .orElse(1);
        findings.forEach(finding -> output.words()
                .printf(
                        "%-5s  %-" + width + "s  %s%n",
                        finding.isSound() ? "ok" : "WRONG",
                        finding.part(),
                        finding.words()));
        boolean isSound = findings.stream().allMatch(Doctor.Finding::isSound);
        output.result(Map.of(
                "sound",
                isSound,
                "checks",
                findings.stream()
                        .map(finding ->
                                Map.of("part", finding.part(), "sound", finding.isSound(), "detail", finding.words()))
                        .toList()));
        return isSound ? 0 : 1;
    }
}
