package io.headroom.settings.internal.text;

/** What is known about the decimal mark of a source. It only matters for ambiguous numbers such as 1.234 and 1,234. */
public enum DecimalMark {
    POINT,
    COMMA,
    /**
     * The format prescribes a decimal point, but the author may have used a comma: 1.234 is accepted, and 1,234 is
     * refused as ambiguous.
     */
    POINT_BY_DEFAULT,
    UNKNOWN;

    boolean isPoint() {
        return this == POINT || this == POINT_BY_DEFAULT;
    }
}
