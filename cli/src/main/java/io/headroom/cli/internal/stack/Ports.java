package io.headroom.cli.internal.stack;

import io.headroom.domain.internal.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import org.jspecify.annotations.Nullable;

/** Finds ports on loopback. */
public final class Ports {
    private Ports() {}

    /** The port that the user asked for, or else the usual one, or else any. */
    public static int pick(String option, @Nullable Integer asked, int usual) {
        if (asked != null && (asked < 0 || asked > 0xffff)) {
            throw new BadInputException(option + ": " + asked + " is not a port");
        }
        try {
            return bind(asked == null ? usual : asked);
        } catch (IOException taken) {
            if (asked != null) {
                throw new BadInputException(
                        option + ": port " + asked + " cannot be used: " + taken.getMessage(), taken);
            }
            return free();
        }
    }

    /** Refuses a port that cannot be had, before anything is started. */
    public static void require(String setting, InetAddress address, int port) {
        try {
            bind(address, port);
        } catch (IOException e) {
            throw new BadInputException(
                    "%s: port %d on %s cannot be used: %s"
                            .formatted(setting, port, address.getHostAddress(), e.getMessage()),
                    e);
        }
    }

    public static boolean isFree(InetAddress address, int port) {
        try {
            bind(address, port);
            return true;
        } catch (IOException taken) {
            return false;
        }
    }

    public static int free() {
        try {
            return bind(0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static int bind(int port) throws IOException {
        return bind(InetAddress.getLoopbackAddress(), port);
    }

    private static int bind(InetAddress address, int port) throws IOException {
        try (var socket = new ServerSocket(port, 1, address)) {
            return socket.getLocalPort();
        }
    }
}
