/** The HTTP side of the desk: routes, tokens, the event stream and the page. */
@NullMarked
package io.headroom.desk.internal.web;

import org.jspecify.annotations.NullMarked;
