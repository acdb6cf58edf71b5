/** Works published results out again from the topics. */
@NullMarked
package io.headroom.cli.internal.verify;

import org.jspecify.annotations.NullMarked;
