/** What a bridge decides for one plant: which rung of the fallback ladder holds, and which interlock overrules it. */
@NullMarked
package io.headroom.connectors.internal.station;

import org.jspecify.annotations.NullMarked;
