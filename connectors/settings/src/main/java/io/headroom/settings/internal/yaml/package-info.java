/** Reads YAML leniently, as people write it, and keeps the file and line of every value for error messages. */
@NullMarked
package io.headroom.settings.internal.yaml;

import org.jspecify.annotations.NullMarked;
