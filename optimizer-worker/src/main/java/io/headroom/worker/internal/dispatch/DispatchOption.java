package io.headroom.worker.internal.dispatch;

/**
 * A state that an asset can be commanded to now.
 *
 * @param modes the index of each actuator's mode
 * @param shiftKw positive for less power than planned
 * @param usableForAfrr whether the option may be used to follow a setpoint
 */
record DispatchOption(int[] modes, double shiftKw, double priceEurMwh, double responseS, boolean usableForAfrr) {}
