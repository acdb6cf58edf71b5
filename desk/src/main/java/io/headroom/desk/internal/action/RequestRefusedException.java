package io.headroom.desk.internal.action;

import org.jspecify.annotations.Nullable;

/** Thrown when the desk does not carry out a request. It carries the HTTP status of the response. */
public final class RequestRefusedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int status;
    private final @Nullable String field;

    public RequestRefusedException(int status, @Nullable String field, String cause) {
        super(field == null ? cause : field + ": " + cause, null, false, false);
        this.status = status;
        this.field = field;
    }

    public static RequestRefusedException badRequest(String field, String cause) {
        return new RequestRefusedException(400, field, cause);
    }

    public static RequestRefusedException notFound(String field, String cause) {
        return new RequestRefusedException(404, field, cause);
    }

    /** Refuses a well-formed request that does not fit the present state of the asset or alarm. */
    static RequestRefusedException conflict(String field, String cause) {
        return new RequestRefusedException(409, field, cause);
    }

    public int status() {
        return status;
    }

    /** Returns the field of the request that is at fault, or null if the cause lies in no single field. */
    public @Nullable String field() {
        return field;
    }
}
