package io.headroom.connectors.internal.link;

/** A value as read. One that cannot be trusted is NaN, and says why. */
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
