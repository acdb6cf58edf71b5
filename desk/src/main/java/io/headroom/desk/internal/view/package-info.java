/** What the desk shows, as records that become JSON and CSV. NaN stands for a figure that is not known. */
@NullMarked
package io.headroom.desk.internal.view;

import org.jspecify.annotations.NullMarked;
