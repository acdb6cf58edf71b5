/** What every domain package shares. */
@NullMarked
package io.headroom.domain.internal;

import org.jspecify.annotations.NullMarked;
