/** Pollers of outside services: what each is asked, how often, and what of its answers is news. */
@NullMarked
package io.headroom.connectors.internal.feeds;

import org.jspecify.annotations.NullMarked;
