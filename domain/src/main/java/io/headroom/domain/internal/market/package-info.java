/** Market rules, prices and money. */
@NullMarked
package io.headroom.domain.internal.market;

import org.jspecify.annotations.NullMarked;
