/**
 * What the desk shows, as records that become JSON and CSV. NaN stands for a figure that is not known.
 *
 * <p>A record's name is its schema's name in the OpenAPI document, and a component's name is its JSON key and CSV
 * column. Clients depend on those names, so {@code @JsonTypeName} and {@code @JsonProperty} keep them where the Java
 * name differs. The key {@code level_m}, for example, holds the gauge's value for every kind of plant, in the gauge's
 * unit.
 */
@NullMarked
package io.headroom.desk.internal.view;

import org.jspecify.annotations.NullMarked;
