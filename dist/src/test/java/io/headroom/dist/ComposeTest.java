package io.headroom.dist;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ComposeTest {
    @TempDir
    Path dir;

    @Test
    void publishesOnlyTheDeskOnLoopback() throws Exception {
        assertThat(compose().get("services").findValues("ports"))
                .containsExactly(RenderedChart.yaml("['127.0.0.1:8080:8080']"));
    }

    @Test
    void namesTargetsFilesAndVolumesThatExist() throws Exception {
        JsonNode compose = compose();
        assertThat(compose.findValuesAsText("target"))
                .allSatisfy(target ->
                        assertThat(Shell.HOME.resolve("Dockerfile")).content().contains(" AS " + target + "\n"));
        for (JsonNode service : compose.get("services")) {
            for (JsonNode volume : service.get("volumes")) {
                String source = volume.asText().split(":")[0];
                assertThat(source.equals("./examples") || compose.get("volumes").has(source))
                        .as(source)
                        .isTrue();
            }
            for (String key : List.of("entrypoint", "command")) {
                service.path(key)
                        .valueStream()
                        .map(JsonNode::asText)
                        .filter(word -> word.startsWith("/etc/headroom/"))
                        .forEach(word -> assertThat(Shell.HOME.resolve(word.replace("/etc/headroom", "examples")))
                                .exists());
            }
        }
    }

    @Test
    void resumesTheJobFromItsNewestWholeCheckpoint() throws Exception {
        assertThat(startJob()).isEqualTo("--job-classname io.headroom.job.FlinkJob live.yaml");

        checkpoint("a/chk-90", 1_000);
        Path newest = checkpoint("b/chk-3", 3_000);
        checkpoint("c/chk-7", 2_000);
        Files.createDirectories(dir.resolve("b/chk-4"));

        assertThat(startJob()).endsWith("FlinkJob --fromSavepoint " + newest + " live.yaml");
    }

    private String startJob() throws Exception {
        return Shell.run(dir, "bash", Shell.HOME.resolve("examples/resume-job.sh"), dir, "live.yaml", "echo")
                .strip();
    }

    private Path checkpoint(String name, long millis) throws Exception {
        Path folder = Files.createDirectories(dir.resolve(name));
        Files.setLastModifiedTime(Files.createFile(folder.resolve("_metadata")), FileTime.fromMillis(millis));
        return folder;
    }

    private static JsonNode compose() throws Exception {
        return RenderedChart.yaml(Files.readString(Shell.HOME.resolve("compose.yaml")));
    }
}
