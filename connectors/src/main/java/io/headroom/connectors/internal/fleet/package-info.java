/** Reads fleet files: YAML to a tree, then templates, tables and overrides, then the checked domain model. */
@NullMarked
package io.headroom.connectors.internal.fleet;

import org.jspecify.annotations.NullMarked;
