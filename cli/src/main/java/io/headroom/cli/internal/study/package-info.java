/** Studies: many backtests, or one look at the data, as a table and charts. */
@NullMarked
package io.headroom.cli.internal.study;

import org.jspecify.annotations.NullMarked;
