package io.headroom.cli.internal.live;

import static java.util.Objects.requireNonNull;

import io.headroom.desk.internal.web.DeskSettings;
import io.headroom.desk.internal.web.User;
import io.headroom.domain.internal.BadInputException;
import io.headroom.settings.internal.config.RunConfig;
import io.headroom.settings.internal.yaml.Field;
import io.headroom.settings.internal.yaml.Secrets;
import io.headroom.settings.internal.yaml.Section;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads the {@code desk} section of a live configuration. */
final class DeskConfig {
    private DeskConfig() {}

    static DeskSettings read(RunConfig config) {
        Section desk = config.desk();
        Path folder = config.folder();
        InetAddress address = desk.find("host").map(Field::address).orElse(InetAddress.getLoopbackAddress());
        List<User> users = new ArrayList<>();
        for (Field item : desk.items("users")) {
            Section user = item.section("name", "role", "token_env", "token_file");
            String token = Secrets.get(user, "token", folder);
            if (!token.matches("[!-~]{" + User.SHORTEST_TOKEN + ",}")) {
                throw user.error("a token needs " + User.SHORTEST_TOKEN + " or more ASCII characters, and no spaces");
            }
            if (users.stream().anyMatch(other -> other.holds(token))) {
                throw user.error("two users have the same token, so the audit trail could not tell them apart");
            }
            users.add(new User(user.get("name").text(), user.get("role").constant(User.Role.class), token));
        }
        try {
            return new DeskSettings(
                    desk.find("name").map(name -> "desk-" + name.id()).orElse("desk"),
                    address,
                    desk.whole("port", 0, RunConfig.HIGHEST_PORT, 8080),
                    users,
                    desk.flag("open_reads", true),
                    DeskSettings.USUALLY_STALE_AFTER);
        } catch (BadInputException e) {
            throw desk.error("host", requireNonNull(e.getMessage()));
        }
    }
}
