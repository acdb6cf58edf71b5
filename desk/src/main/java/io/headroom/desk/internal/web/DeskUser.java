package io.headroom.desk.internal.web;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;

/** Someone who holds a token for the desk. Only the token's digest is kept, so that the token cannot reach a log. */
public final class DeskUser {
    public static final int MIN_TOKEN_LENGTH = 16;

    /** A viewer reads; an operator also acts. */
    public enum Role {
        VIEWER,
        OPERATOR
    }

    final String name;
    final Role role;
    private final byte[] digest;

    public DeskUser(String name, Role role, String token) {
        this.name = name;
        this.role = role;
        digest = digest(token);
    }

    public static String generateToken() {
        byte[] bytes = new byte[16];
        new SecureRandom().nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }

    /** Whether this is the user's token. The comparison takes constant time. */
    public boolean hasToken(String token) {
        return MessageDigest.isEqual(digest, digest(token));
    }

    static byte[] digest(String token) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(token.getBytes(StandardCharsets.UTF_8));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every Java has SHA-256", e);
        }
    }
}
