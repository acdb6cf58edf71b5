/**
 * The protocols by which a bridge reaches a device: Modbus TCP, OPC UA and MQTT. Each reads and writes named tags as
 * numbers.
 */
@NullMarked
package io.headroom.scada.internal.protocol;

import org.jspecify.annotations.NullMarked;
