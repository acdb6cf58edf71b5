package io.headroom.domain.internal.fleet;

import java.io.Serializable;

/**
 * A grid connection. Several assets of one pool may share it.
 *
 * @param ean the connection's 18-digit code, or empty if not given
 * @param brp the connection's balance responsible party, or empty if not given
 * @param limitKw the most power that the connection takes; infinite if it has no limit
 */
public record GridConnection(String id, String ean, String brp, double limitKw) implements Serializable {}
