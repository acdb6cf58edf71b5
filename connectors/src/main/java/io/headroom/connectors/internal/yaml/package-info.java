/** YAML as people write it, with the place of every value. */
@NullMarked
package io.headroom.connectors.internal.yaml;

import org.jspecify.annotations.NullMarked;
