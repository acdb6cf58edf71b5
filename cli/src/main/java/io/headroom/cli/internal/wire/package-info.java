/** Runs a replay's simulated plants behind real Modbus and OPC UA servers, steered by the real bridge. */
@NullMarked
package io.headroom.cli.internal.wire;

import org.jspecify.annotations.NullMarked;
