package io.headroom.scada.internal.protocol;

import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.yaml.NumberRange;
import io.headroom.settings.internal.yaml.YamlSection;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where a Modbus device keeps a tag, and how the value is encoded.
 *
 * @param address counted from zero, as on the wire
 * @param bit the bit within a 16-bit register, or -1 for the whole register
 * @param invalidMarker the raw value by which the device says that it has no value; NaN if there is no such marker
 */
record ModbusRegister(
        Tag tag,
        Area area,
        int address,
        DataType type,
        int bit,
        boolean isLowFirst,
        TagScaling scaling,
        double invalidMarker) {
    private static final int ADDRESS_COUNT = 0x10000;

    enum Area {
        HOLDING,
        INPUT,
        COIL,
        DISCRETE;

        boolean holdsBits() {
            return this == COIL || this == DISCRETE;
        }
    }

    enum DataType {
        INT16(1, Short.MIN_VALUE, Short.MAX_VALUE),
        UINT16(1, 0, 0xffff),
        INT32(2, Integer.MIN_VALUE, Integer.MAX_VALUE),
        UINT32(2, 0, 0xffff_ffffL),
        FLOAT32(2, -Float.MAX_VALUE, Float.MAX_VALUE),
        BOOL(1, 0, 1);

        final int words;
        final double min;
        final double max;

        DataType(int words, double min, double max) {
            this.words = words;
            this.min = min;
            this.max = max;
        }

        /**
         * The values allowed as an invalid marker. Manuals give it signed or unsigned: 65535 and -1 are the same
         * sixteen bits.
         */
        NumberRange markerRange() {
            return this == FLOAT32
                    ? new NumberRange(min, max)
                    : new NumberRange(-bitPatternCount() / 2, bitPatternCount() - 1);
        }

        double markerAsDecoded(double mark) {
            return this == FLOAT32
                    ? mark
                    : mark > max ? mark - bitPatternCount() : mark < min ? mark + bitPatternCount() : mark;
        }

        private double bitPatternCount() {
            return Math.pow(2, 16 * words);
        }
    }

    static ModbusRegister of(Tag tag) {
        return tag.parse(
                section -> of(tag, section),
                "address",
                "table",
                "type",
                "bit",
                "word_order",
                "scale",
                "offset",
                "invalid");
    }

    private static ModbusRegister of(Tag tag, YamlSection section) {
        Area area = section.find("table")
                .map(field -> field.enumConstant(Area.class))
                .orElse(Area.HOLDING);
        int bit = section.integer("bit", 0, 15, -1);
        boolean isBit = area.holdsBits() || bit >= 0;
        DataType dataType = section.find("type")
                .map(field -> field.enumConstant(DataType.class))
                .orElse(isBit ? DataType.BOOL : DataType.UINT16);
        if ((isBit && dataType != DataType.BOOL) || (area.holdsBits() && bit >= 0)) {
            throw tag.error(
                    "a coil, a discrete input or one bit of a register must have type bool, and only a register takes the key bit");
        }
        if (tag.use() == Tag.Use.WRITE && (area == Area.INPUT || area == Area.DISCRETE || bit >= 0)) {
            throw tag.error("the bridge writes this tag, so it needs a whole holding register or a coil");
        }
        var register = new ModbusRegister(
                tag,
                area,
                section.get("address").integer(0, ADDRESS_COUNT - dataType.words),
                dataType,
                bit,
                section.find("word_order")
                        .map(field -> field.choice(List.of("high-first", "low-first")))
                        .filter("low-first"::equals)
                        .isPresent(),
                TagScaling.of(section),
                dataType.markerAsDecoded(section.number("invalid", dataType.markerRange(), Double.NaN)));
        for (double value : new double[] {tag.min(), tag.max()}) {
            double raw = Math.rint(register.scaling.toRaw(value));
            if (raw < dataType.min || raw > dataType.max) {
                throw tag.error("a %s at that scale cannot hold %s"
                        .formatted(dataType.name().toLowerCase(Locale.ROOT), Numbers.format(value)));
            }
        }
        if (tag.name().endsWith("level_m")
                && dataType != DataType.FLOAT32
                && Math.abs(register.scaling.scale()) > 0.01) {
            throw tag.error("a whole number needs a scale of 0.01 or finer; for millimetres it is 0.001");
        }
        return register;
    }

    int end() {
        return address + type.words;
    }

    /** Describes every bit that the tag occupies, so that overlapping tags can be detected. */
    Stream<String> occupiedBits() {
        return IntStream.range(address, end())
                .boxed()
                .flatMap(at -> (bit < 0 ? IntStream.range(0, 16) : IntStream.of(bit))
                        .mapToObj(each -> area.name().toLowerCase(Locale.ROOT) + " address " + at
                                + (each == 0 ? "" : " bit " + each)));
    }

    /** Decodes the tag from a response whose data begins at {@code firstAddress}. */
    TagSample decode(byte[] answer, int firstAddress) {
        int index = address - firstAddress;
        if (area.holdsBits()) {
            return scaling.toSample((answer[index / 8] >> (index % 8)) & 1);
        }
        ByteBuffer bytes = ByteBuffer.wrap(answer);
        int bits = type.words == 1 ? bytes.getShort(2 * index) : applyWordOrder(bytes.getInt(2 * index));
        double raw = switch (type) {
            case INT16, INT32 -> bits;
            case UINT16 -> bits & 0xffff;
            case UINT32 -> (double) Integer.toUnsignedLong(bits);
            case FLOAT32 -> Float.intBitsToFloat(bits);
            case BOOL -> (bit < 0 ? bits : (bits >> bit) & 1) == 0 ? 0 : 1;
        };
        return raw == (type == DataType.FLOAT32 ? (float) invalidMarker : invalidMarker)
                ? TagSample.bad("is marked invalid")
                : scaling.toSample(raw);
    }

    /** Appends the value to the buffer. A value beyond the type's range is clamped, and never wraps round. */
    void encode(double value, ByteBuffer out) {
        double raw = Math.max(type.min, Math.min(type.max, scaling.toRaw(value)));
        if (type.words == 1) {
            out.putShort((short) Math.round(raw));
        } else {
            out.putInt(applyWordOrder(
                    type == DataType.FLOAT32 ? Float.floatToIntBits((float) raw) : (int) Math.round(raw)));
        }
    }

    private int applyWordOrder(int bits) {
        return isLowFirst ? Integer.rotateLeft(bits, 16) : bits;
    }
}
