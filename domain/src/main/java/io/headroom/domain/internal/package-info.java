/** Input limits, the error type and CSV formatting, which all modules share. */
@NullMarked
package io.headroom.domain.internal;

import org.jspecify.annotations.NullMarked;
