/** Finds the kinds of plant, and reads the settings that several kinds have in common. */
@NullMarked
package io.headroom.settings.internal.plant;

import org.jspecify.annotations.NullMarked;
