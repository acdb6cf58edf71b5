package io.headroom.connectors.internal.text;

/** What is known about a source's decimal mark. It matters only for numbers like 1.234 and 1,234. */
public enum DecimalMark {
    POINT,
    COMMA,
    /** The format's own mark is the point, but its writer may not have kept to that. */
    POINT_BY_DEFAULT,
    UNKNOWN;

    boolean isPoint() {
        return this == POINT || this == POINT_BY_DEFAULT;
    }
}
