package io.headroom.worker.internal.planning;

import java.util.function.IntToDoubleFunction;

/**
 * How much water a linked basin's moves may shift, by ladder step.
 *
 * @param ownShare its part of the room in its own band; the stations that lift into it have the rest
 * @param moreM3 what the next basin can still take of it
 * @param lessM3 what the next basin can do without
 */
record FlexVolumeLimit(double ownShare, IntToDoubleFunction moreM3, IntToDoubleFunction lessM3) {
    static final FlexVolumeLimit UNLINKED =
            new FlexVolumeLimit(1, step -> Double.POSITIVE_INFINITY, step -> Double.POSITIVE_INFINITY);
}
