/** Builds and interprets the Avro records, for every module that sends or reads them. */
@NullMarked
package io.headroom.schemas.internal.records;

import org.jspecify.annotations.NullMarked;
