/** Values over time as a source gives them, and their way onto quarter-hours. */
@NullMarked
package io.headroom.connectors.internal.series;

import org.jspecify.annotations.NullMarked;
