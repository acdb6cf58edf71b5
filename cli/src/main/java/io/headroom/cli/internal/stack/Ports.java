package io.headroom.cli.internal.stack;

import io.headroom.domain.internal.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import org.jspecify.annotations.Nullable;

/** Finds free TCP ports, and checks that a configured port can be bound. */
public final class Ports {
    private Ports() {}

    /**
     * The loopback port that the user asked for. If there is none: the default port if that is free, or else any port.
     */
    public static int pick(String option, @Nullable Integer requested, int defaultPort) {
        if (requested != null && (requested < 0 || requested > 0xffff)) {
            throw new BadInputException(option + ": " + requested + " is not a port");
        }
        try {
            return bind(requested == null ? defaultPort : requested);
        } catch (IOException taken) {
            if (requested != null) {
                throw new BadInputException(
                        option + ": port " + requested + " cannot be used: " + taken.getMessage(), taken);
            }
            return findFree();
        }
    }

    /** Throws if the port cannot be bound, so that the error is reported before anything has started. */
    public static void requireFree(String setting, InetAddress address, int port) {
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

    public static int findFree() {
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
