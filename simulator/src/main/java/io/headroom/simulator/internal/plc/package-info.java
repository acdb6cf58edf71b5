/** Simulated plants and TSO gateways as real Modbus and OPC UA servers. */
@NullMarked
package io.headroom.simulator.internal.plc;

import org.jspecify.annotations.NullMarked;
