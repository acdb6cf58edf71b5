package io.headroom.cli.internal.live;

import static java.util.Objects.requireNonNull;

import io.headroom.cli.internal.stack.EmbeddedBroker;
import io.headroom.connectors.internal.bridge.BridgeSettings;
import io.headroom.connectors.internal.feeds.Feed;
import io.headroom.connectors.internal.feeds.FeedList;
import io.headroom.connectors.internal.fleet.FleetFile;
import io.headroom.connectors.internal.yaml.Field;
import io.headroom.connectors.internal.yaml.Secrets;
import io.headroom.connectors.internal.yaml.Section;
import io.headroom.connectors.internal.yaml.YamlTree;
import io.headroom.desk.internal.web.DeskSettings;
import io.headroom.desk.internal.web.User;
import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.Policy;
import io.headroom.domain.internal.fleet.Roster;
import io.headroom.domain.internal.fleet.Strategy;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * What a configuration file says, as docs/running.md describes it.
 *
 * @param brokerPort that of the embedded broker; empty with a Kafka of the user's own
 * @param desk read only when asked for, since another role's machine does not have its secrets; so are {@code bridge} and {@code feeds}
 */
public record RunConfig(
        Roster roster,
        Policy policy,
        Path dataDir,
        String bootstrapServers,
        OptionalInt brokerPort,
        Supplier<DeskSettings> desk,
        Optional<Supplier<BridgeSettings>> bridge,
        Optional<Supplier<List<Feed>>> feeds) {
    private static final int HIGHEST_PORT = 0xffff;

    public static RunConfig read(Path file) {
        Path folder = requireNonNull(file.toAbsolutePath().getParent());
        Section config = new Field("the configuration", YamlTree.read(file))
                .section("fleet", "data_dir", "strategy", "intraday", "kafka", "desk", "bridge", "feeds");
        var roster = new Roster(FleetFile.read(config.get("fleet").file(folder)));
        Section kafka = config.section("kafka", "bootstrap_servers", "port");
        boolean isOwn = kafka.atMostOneOf("bootstrap_servers", "port")
                .filter("bootstrap_servers"::equals)
                .isPresent();
        int port = kafka.whole("port", 1, HIGHEST_PORT, EmbeddedBroker.USUAL_PORT);
        Section desk = config.section("desk", "name", "host", "port", "open_reads", "users");
        return new RunConfig(
                roster,
                policy(config),
                config.find("data_dir").map(field -> field.path(folder)).orElse(folder.resolve("headroom-data")),
                isOwn ? servers(kafka.get("bootstrap_servers")) : "127.0.0.1:" + port,
                isOwn ? OptionalInt.empty() : OptionalInt.of(port),
                () -> desk(desk, folder),
                config.find("bridge").map(field -> () -> BridgeSettings.read(field, roster, folder)),
                config.find("feeds").map(field -> () -> FeedList.read(field, folder, roster.market())));
    }

    /** Those that a process takes on unless it is told otherwise. */
    public Set<Role> allRoles() {
        Set<Role> roles = EnumSet.allOf(Role.class);
        if (brokerPort.isEmpty()) {
            roles.remove(Role.BROKER);
        }
        if (bridge.isEmpty()) {
            roles.remove(Role.BRIDGE);
        }
        if (feeds.isEmpty()) {
            roles.remove(Role.FEEDS);
        }
        return roles;
    }

    private static Policy policy(Section config) {
        Strategy strategy = switch (config.find("strategy")
                .map(field -> field.choice(List.of("least-energy", "spot", "all-markets")))
                .orElse("all-markets")) {
            case "least-energy" -> Strategy.LEAST_ENERGY;
            case "spot" -> Strategy.SPOT;
            default -> Strategy.ALL_MARKETS;
        };
        boolean trades = strategy != Strategy.LEAST_ENERGY;
        return new Policy(strategy, trades, trades && config.flag("intraday", false), trades);
    }

    private static String servers(Field field) {
        String servers = field.someItems().stream()
                .map(Field::text)
                .collect(Collectors.joining(","))
                .replace(" ", "");
        if (!Arrays.stream(servers.split(",", -1)).allMatch(server -> server.matches(".+:\\d{1,5}"))) {
            throw field.error("must be written like kafka-1:9092");
        }
        return servers;
    }

    private static DeskSettings desk(Section desk, Path folder) {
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
                    desk.whole("port", 0, HIGHEST_PORT, 8080),
                    users,
                    desk.flag("open_reads", true),
                    DeskSettings.USUALLY_STALE_AFTER);
        } catch (BadInputException e) {
            throw desk.error("host", requireNonNull(e.getMessage()));
        }
    }
}
