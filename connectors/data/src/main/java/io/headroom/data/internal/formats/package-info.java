/** Readers for every supported format of time series. A format is recognised by content, not by file name. */
@NullMarked
package io.headroom.data.internal.formats;

import org.jspecify.annotations.NullMarked;
