/** How a kind of plant is added: it reads its own settings, and plans itself. */
@NullMarked
package io.headroom.domain.internal.kind;

import org.jspecify.annotations.NullMarked;
