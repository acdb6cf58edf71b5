package io.headroom.domain.internal.fleet;

import io.headroom.domain.internal.basin.Basin;
import java.io.Serializable;

/**
 * One station.
 *
 * @param owner who gets its share in the statement
 */
public record Asset(
        String id,
        String name,
        String owner,
        String poolId,
        Connection connection,
        ControlMode mode,
        Basin basin,
        Planning planning)
        implements Serializable {}
