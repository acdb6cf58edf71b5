package io.headroom.desk.internal.web;

import io.headroom.domain.internal.BadInputException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;

/**
 * Where the desk listens, and who may use it.
 *
 * @param name it names the desk's state in Kafka
 * @param readsAreOpen whether reads from this machine need no token; never so off loopback
 * @param staleAfter how long the clock may stay silent before the figures count as stale
 */
public record DeskSettings(
        String name, InetAddress address, int port, List<User> users, boolean readsAreOpen, Duration staleAfter) {
    public static final Duration USUALLY_STALE_AFTER = Duration.ofSeconds(15);

    public DeskSettings {
        users = List.copyOf(users);
        readsAreOpen = readsAreOpen && address.isLoopbackAddress();
        if (!readsAreOpen && users.isEmpty()) {
            throw new BadInputException("the desk needs a user with a token to listen on " + address.getHostAddress()
                    + " with reads closed");
        }
    }

    public static DeskSettings onLoopback(int port, List<User> users, Duration staleAfter) {
        return new DeskSettings("desk", InetAddress.getLoopbackAddress(), port, users, true, staleAfter);
    }
}
