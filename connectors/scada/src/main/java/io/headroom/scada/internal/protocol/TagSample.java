package io.headroom.scada.internal.protocol;

/** A tag's value as it was read. A value that cannot be trusted is NaN, and {@code fault} says why. */
public record TagSample(double value, String fault) {
    public static TagSample of(double value) {
        return Double.isFinite(value) ? new TagSample(value, "") : bad("is not a number");
    }

    public static TagSample bad(String fault) {
        return new TagSample(Double.NaN, fault);
    }

    public boolean isGood() {
        return fault.isEmpty();
    }
}
