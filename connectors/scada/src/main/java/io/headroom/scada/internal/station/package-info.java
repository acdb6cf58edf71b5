/**
 * What a bridge decides for one device: whether a command or the fallback steers it, and which interlock overrules
 * them.
 */
@NullMarked
package io.headroom.scada.internal.station;

import org.jspecify.annotations.NullMarked;
