package io.headroom.simulator.internal.plc;

/**
 * One data point of a simulated device.
 *
 * @param name its name, also as an OPC UA node
 * @param address its first holding register; a 32-bit value has its high word first
 * @param scale the value of one count in that register
 */
public record DataPoint(String name, int address, DataType type, double scale, boolean isWritable) {
    /** The raw value of an INT16 point that has no value. */
    public static final int INVALID = Short.MIN_VALUE;

    /** How a point is encoded in the registers. */
    public enum DataType {
        INT16,
        UINT32,
        FLOAT32
    }

    static DataPoint int16(String name, int address, boolean isWritable) {
        return new DataPoint(name, address, DataType.INT16, 1, isWritable);
    }

    static DataPoint float32(String name, int address, boolean isWritable) {
        return new DataPoint(name, address, DataType.FLOAT32, 1, isWritable);
    }

    int words() {
        return type == DataType.INT16 ? 1 : 2;
    }
}
