package io.headroom.worker.internal.dispatch;

/**
 * A state that an asset can be commanded to now.
 *
 * @param modes the index of each actuator's mode
 * @param shiftKw positive for less power than planned
 * @param forSale whether the option may be used to follow a setpoint
 */
record Setting(int[] modes, double shiftKw, double priceEurMwh, double responseS, boolean forSale) {}
