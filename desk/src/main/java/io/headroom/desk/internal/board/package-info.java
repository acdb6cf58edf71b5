/** What the desk remembers of the topics: a fixed number of slots, so that its memory stays flat. */
@NullMarked
package io.headroom.desk.internal.board;

import org.jspecify.annotations.NullMarked;
