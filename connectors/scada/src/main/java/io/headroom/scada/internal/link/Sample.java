package io.headroom.scada.internal.link;

/** A tag's value as it was read. A value that cannot be trusted is NaN, and {@code fault} says why. */
public record Sample(double value, String fault) {
    public static Sample of(double value) {
        return Double.isFinite(value) ? new Sample(value, "") : bad("is no number");
    }

    public static Sample bad(String fault) {
        return new Sample(Double.NaN, fault);
    }

    public boolean isGood() {
        return fault.isEmpty();
    }
}
