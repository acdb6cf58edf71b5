package io.headroom.desk.internal.web;

import io.headroom.domain.internal.BadInputException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;

/**
 * Where the desk listens, and who may use it.
 *
 * @param name the name under which the desk keeps its state in Kafka
 * @param readsAreOpen whether reads from this machine need no token; always false unless the address is loopback
 * @param staleAfter how long the desk may go without a tick before its figures count as stale
 */
public record DeskSettings(
        String name, InetAddress address, int port, List<DeskUser> users, boolean readsAreOpen, Duration staleAfter) {
    public static final Duration DEFAULT_STALE_AFTER = Duration.ofSeconds(15);

    public DeskSettings {
        users = List.copyOf(users);
        readsAreOpen = readsAreOpen && address.isLoopbackAddress();
        if (!readsAreOpen && users.isEmpty()) {
            throw new BadInputException("the desk needs a user with a token, because reads on "
                    + address.getHostAddress() + " are not open to everyone");
        }
    }

    public static DeskSettings onLoopback(int port, List<DeskUser> users, Duration staleAfter) {
        return new DeskSettings("desk", InetAddress.getLoopbackAddress(), port, users, true, staleAfter);
    }
}
