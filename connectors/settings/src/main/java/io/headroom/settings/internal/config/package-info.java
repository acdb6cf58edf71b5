/** Reads the configuration file of a live run. */
@NullMarked
package io.headroom.settings.internal.config;

import org.jspecify.annotations.NullMarked;
