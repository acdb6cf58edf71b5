package io.headroom.schemas.internal.records;

/** The keys that Headroom itself puts in the {@code values} map of an asset's state. */
public final class ValueKeys {
    /** The measured flow through the gate. */
    public static final String GATE_FLOW = "gate_m3s";

    private ValueKeys() {}
}
