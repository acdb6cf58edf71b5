package io.headroom.desk.internal.action;

import org.jspecify.annotations.Nullable;

/** A request that is not carried out, with the HTTP status that says why. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int status;
    private final @Nullable String field;

    public Refusal(int status, @Nullable String field, String cause) {
        super(field == null ? cause : field + ": " + cause, null, false, false);
        this.status = status;
        this.field = field;
    }

    public static Refusal bad(String field, String cause) {
        return new Refusal(400, field, cause);
    }

    public static Refusal unknown(String field, String cause) {
        return new Refusal(404, field, cause);
    }

    /** The request is sound, but does not fit how things stand. */
    static Refusal conflict(String field, String cause) {
        return new Refusal(409, field, cause);
    }

    public int status() {
        return status;
    }

    /** Null if the cause lies in no one field. */
    public @Nullable String field() {
        return field;
    }
}
