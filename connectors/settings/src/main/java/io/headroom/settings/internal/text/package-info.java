/** Decodes text files, and parses CSV, numbers and times as people and spreadsheets write them. */
@NullMarked
package io.headroom.settings.internal.text;

import org.jspecify.annotations.NullMarked;
