/** Simulated plant controllers and TSO gateways, served over real Modbus and OPC UA. */
@NullMarked
package io.headroom.simulator.internal.plc;

import org.jspecify.annotations.NullMarked;
