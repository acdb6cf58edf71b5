/**
 * Reads fleet files. The YAML is parsed into a tree; templates, tables and overrides are applied to that tree; and the
 * result is checked and turned into the domain model.
 */
@NullMarked
package io.headroom.settings.internal.fleet;

import org.jspecify.annotations.NullMarked;
