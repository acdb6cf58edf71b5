package io.headroom.simulator.internal.plc;

/**
 * One value of a simulated device.
 *
 * @param name its name as an OPC UA node
 * @param address its holding register; one of two words has the high one first
 * @param scale what one count of that register stands for
 */
public record Point(String name, int address, Kind kind, double scale, boolean isWritable) {
    /** An INT16 that has no value shows this. */
    public static final int INVALID = Short.MIN_VALUE;

    /** How it lies in the registers. */
    public enum Kind {
        INT16,
        UINT32,
        FLOAT32
    }

    static Point word(String name, int address, boolean isWritable) {
        return new Point(name, address, Kind.INT16, 1, isWritable);
    }

    static Point real(String name, int address, boolean isWritable) {
        return new Point(name, address, Kind.FLOAT32, 1, isWritable);
    }

    int words() {
        return kind == Kind.INT16 ? 1 : 2;
    }
}
