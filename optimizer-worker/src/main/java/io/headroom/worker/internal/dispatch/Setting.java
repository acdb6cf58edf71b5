package io.headroom.worker.internal.dispatch;

/**
 * A state that an asset can be commanded to now.
 *
 * @param modes by pump
 * @param shiftKw less power than planned is positive
 * @param forSale whether aFRR may use it
 */
record Setting(int[] modes, double shiftKw, double priceEurMwh, double responseS, boolean forSale) {}
