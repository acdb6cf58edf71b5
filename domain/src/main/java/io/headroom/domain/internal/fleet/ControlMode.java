package io.headroom.domain.internal.fleet;

/** How far Headroom may steer an asset. */
public enum ControlMode {
    /** Plan only; the plant stays on its own level control. */
    SHADOW,
    /** An operator approves each plan. */
    ADVISORY,
    /** Commands go out unattended, and the asset may back a bid. */
    AUTO
}
