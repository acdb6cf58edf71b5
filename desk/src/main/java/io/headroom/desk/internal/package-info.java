/** The desk service, which joins the read model, the operators' actions and the HTTP server. */
@NullMarked
package io.headroom.desk.internal;

import org.jspecify.annotations.NullMarked;
