/** The desk's read model of the topics. It has a fixed number of slots, so the desk's memory does not grow. */
@NullMarked
package io.headroom.desk.internal.readmodel;

import org.jspecify.annotations.NullMarked;
