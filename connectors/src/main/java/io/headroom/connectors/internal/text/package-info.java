/** Decodes files, and reads tables, numbers and times as people and spreadsheets write them. */
@NullMarked
package io.headroom.connectors.internal.text;

import org.jspecify.annotations.NullMarked;
