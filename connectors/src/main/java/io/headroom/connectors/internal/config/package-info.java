/** Reads the configuration file of a live run. */
@NullMarked
package io.headroom.connectors.internal.config;

import org.jspecify.annotations.NullMarked;
