/** The public contract: Avro records, the topics that carry them and their encoding. */
@NullMarked
package io.headroom.schemas;

import org.jspecify.annotations.NullMarked;
