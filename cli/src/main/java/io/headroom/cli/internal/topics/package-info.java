/** Reading topics from the command line. */
@NullMarked
package io.headroom.cli.internal.topics;

import org.jspecify.annotations.NullMarked;
