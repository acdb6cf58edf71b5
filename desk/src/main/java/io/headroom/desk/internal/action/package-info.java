/** What an operator can do. Every action is written to the audit topic together with its controls. */
@NullMarked
package io.headroom.desk.internal.action;

import org.jspecify.annotations.NullMarked;
