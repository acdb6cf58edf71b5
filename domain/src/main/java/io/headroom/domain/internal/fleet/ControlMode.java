package io.headroom.domain.internal.fleet;

/** How far Headroom may steer an asset. */
public enum ControlMode {
    /** Headroom only plans, and the plant stays on its local control. */
    SHADOW,
    /** An operator approves each plan. */
    ADVISORY,
    /** Commands go out unattended, and the asset may back a bid. */
    AUTO
}
