package io.headroom.domain.internal.basin.dp;

import java.util.function.IntToDoubleFunction;

/**
 * How much water a linked basin may shift when it leaves its plan, so that all basins can do so at once.
 *
 * @param ownShare the basin's share of the room in its own band; the stations that lift into it have the rest
 * @param moreM3 by step of the plan: how much more the receiving basin can take from this one
 * @param lessM3 by step of the plan: how much less the receiving basin can do with
 */
public record FlexVolumeLimit(double ownShare, IntToDoubleFunction moreM3, IntToDoubleFunction lessM3) {
    public static final FlexVolumeLimit UNLINKED =
            new FlexVolumeLimit(1, step -> Double.POSITIVE_INFINITY, step -> Double.POSITIVE_INFINITY);
}
