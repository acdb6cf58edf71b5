package io.headroom.cli.internal.live;

import static java.util.Objects.requireNonNull;

import io.headroom.desk.internal.web.DeskSettings;
import io.headroom.desk.internal.web.DeskUser;
import io.headroom.domain.internal.BadInputException;
import io.headroom.settings.internal.config.RunConfig;
import io.headroom.settings.internal.yaml.Secrets;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads the {@code desk} section of a live configuration. */
final class DeskConfig {
    private DeskConfig() {}

    static DeskSettings read(RunConfig config) {
        YamlSection desk = config.desk();
        Path folder = config.folder();
        InetAddress address = desk.find("host").map(YamlField::hostAddress).orElse(InetAddress.getLoopbackAddress());
        List<DeskUser> users = new ArrayList<>();
        for (YamlField item : desk.items("users")) {
            YamlSection user = item.section("name", "role", "token_env", "token_file");
            String token = Secrets.get(user, "token", folder);
            if (!token.matches("[!-~]{" + DeskUser.MIN_TOKEN_LENGTH + ",}")) {
                throw user.error(
                        "a token needs " + DeskUser.MIN_TOKEN_LENGTH + " or more ASCII characters, and no spaces");
            }
            if (users.stream().anyMatch(other -> other.hasToken(token))) {
                throw user.error("two users have the same token, so the audit trail could not tell them apart");
            }
            users.add(new DeskUser(user.get("name").text(), user.get("role").enumConstant(DeskUser.Role.class), token));
        }
        try {
            return new DeskSettings(
                    desk.find("name").map(name -> "desk-" + name.id()).orElse("desk"),
                    address,
                    desk.integer("port", 0, RunConfig.MAX_PORT, 8080),
                    users,
                    desk.flag("open_reads", true),
                    DeskSettings.DEFAULT_STALE_AFTER);
        } catch (BadInputException e) {
            throw desk.error("host", requireNonNull(e.getMessage()));
        }
    }
}
