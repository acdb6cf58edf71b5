package io.headroom.desk.internal.web;

import io.headroom.desk.internal.action.RequestRefusedException;
import io.javalin.http.Context;
import io.javalin.http.Header;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Decides who may read and who may act. Tokens travel in a header and never in a cookie, so a browser does not attach
 * them to a request that another site forges.
 */
final class AccessGuard {
    private static final Pattern LOOPBACK_HOST = Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");
    private static final Pattern BEARER = Pattern.compile("(?i)bearer +(\\S+) *");

    private final List<DeskUser> users;
    private final boolean readsAreOpen;

    /**
     * Creates a guard for these users.
     *
     * @param readsAreOpen whether a request from this machine may read without a token
     */
    AccessGuard(List<DeskUser> users, boolean readsAreOpen) {
        this.users = List.copyOf(users);
        this.readsAreOpen = readsAreOpen;
    }

    /**
     * Returns the user whose token the request carries, or empty if it carries none. A wrong token is refused even
     * where none is needed, so that its owner finds out.
     */
    Optional<DeskUser> authenticate(Context request) {
        String header = request.header(Header.AUTHORIZATION);
        if (header == null) {
            return Optional.empty();
        }
        Matcher bearer = BEARER.matcher(header);
        return Optional.of(users.stream()
                .filter(user -> bearer.matches() && user.hasToken(bearer.group(1)))
                .findFirst()
                .orElseThrow(() -> new RequestRefusedException(
                        401, Header.AUTHORIZATION, "the token is not valid for this desk")));
    }

    /**
     * Whether the request may read without a token. It must name a loopback host and must not be forwarded. Any other
     * host name means a proxy, or a site that has pointed its own name at loopback (DNS rebinding).
     */
    boolean allowsAnonymousRead(Context request) {
        return readsAreOpen
                && LOOPBACK_HOST
                        .matcher(Objects.requireNonNullElse(request.header(Header.HOST), ""))
                        .matches()
                && request.header("Forwarded") == null
                && request.header(Header.X_FORWARDED_FOR) == null;
    }

    void requireReader(Context request) {
        if (authenticate(request).isEmpty() && !allowsAnonymousRead(request)) {
            throw new RequestRefusedException(401, Header.AUTHORIZATION, "send a token as 'Bearer TOKEN'");
        }
        requireSameOrigin(request);
    }

    /** Refuses the request unless an operator sent it, and returns the operator's name. */
    String requireOperator(Context request) {
        DeskUser user = authenticate(request)
                .orElseThrow(() -> new RequestRefusedException(
                        401, Header.AUTHORIZATION, "send an operator's token as 'Bearer TOKEN'"));
        if (user.role != DeskUser.Role.OPERATOR) {
            throw new RequestRefusedException(
                    403, Header.AUTHORIZATION, "this is a viewer's token, and actions need an operator's token");
        }
        requireSameOrigin(request);
        return user.name;
    }

    /**
     * Refuses a request that a browser sends from another site. {@code Sec-Fetch-Site} counts before {@code Origin},
     * because a proxy may have changed the host. Clients other than browsers send neither header.
     */
    private static void requireSameOrigin(Context request) {
        String site = request.header("Sec-Fetch-Site");
        String origin = request.header(Header.ORIGIN);
        boolean isSameOrigin = site != null
                ? site.equals("same-origin") || site.equals("none")
                : origin == null || origin.replaceFirst("^https?://", "").equalsIgnoreCase(request.header(Header.HOST));
        if (!isSameOrigin) {
            throw new RequestRefusedException(403, Header.ORIGIN, "requests from other sites are refused");
        }
    }
}
