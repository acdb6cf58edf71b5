package io.headroom.domain.internal.fleet;

import java.io.Serializable;

/**
 * A grid connection; several assets of one pool may share it.
 *
 * @param ean its 18-digit code, or empty if not given
 * @param brp its balance responsible party, or empty if not given
 * @param limitKw infinite where it sets no limit
 */
public record Connection(String id, String ean, String brp, double limitKw) implements Serializable {}
