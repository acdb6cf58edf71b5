/** What the pipeline does alike for every kind of plant: checking its plans, and using its outer level. */
@NullMarked
package io.headroom.domain.internal.plant;

import org.jspecify.annotations.NullMarked;
