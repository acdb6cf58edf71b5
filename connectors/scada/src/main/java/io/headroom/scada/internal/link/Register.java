package io.headroom.scada.internal.link;

import io.headroom.settings.internal.text.Numbers;
import io.headroom.settings.internal.yaml.Range;
import io.headroom.settings.internal.yaml.Section;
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
 * @param invalid the raw value by which the device says that it has no value; NaN if there is no such marker
 */
record Register(
        Tag tag, Area area, int address, Kind kind, int bit, boolean isLowFirst, Scaling scaling, double invalid) {
    private static final int ADDRESSES = 0x10000;

    enum Area {
        HOLDING,
        INPUT,
        COIL,
        DISCRETE;

        boolean holdsBits() {
            return this == COIL || this == DISCRETE;
        }
    }

    enum Kind {
        INT16(1, Short.MIN_VALUE, Short.MAX_VALUE),
        UINT16(1, 0, 0xffff),
        INT32(2, Integer.MIN_VALUE, Integer.MAX_VALUE),
        UINT32(2, 0, 0xffff_ffffL),
        FLOAT32(2, -Float.MAX_VALUE, Float.MAX_VALUE),
        BOOL(1, 0, 1);

        final int words;
        final double least;
        final double most;

        Kind(int words, double least, double most) {
            this.words = words;
            this.least = least;
            this.most = most;
        }

        /**
         * The values allowed as an invalid marker. Manuals give it signed or unsigned: 65535 and -1 are the same
         * sixteen bits.
         */
        Range marks() {
            return this == FLOAT32 ? new Range(least, most) : new Range(-patterns() / 2, patterns() - 1);
        }

        double asRead(double mark) {
            return this == FLOAT32 ? mark : mark > most ? mark - patterns() : mark < least ? mark + patterns() : mark;
        }

        private double patterns() {
            return Math.pow(2, 16 * words);
        }
    }

    static Register of(Tag tag) {
        return tag.read(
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

    private static Register of(Tag tag, Section section) {
        Area area =
                section.find("table").map(field -> field.constant(Area.class)).orElse(Area.HOLDING);
        int bit = section.whole("bit", 0, 15, -1);
        boolean isBit = area.holdsBits() || bit >= 0;
        Kind kind =
                section.find("type").map(field -> field.constant(Kind.class)).orElse(isBit ? Kind.BOOL : Kind.UINT16);
        if ((isBit && kind != Kind.BOOL) || (area.holdsBits() && bit >= 0)) {
            throw tag.error(
                    "a coil, a discrete input and a register's bit are each of type bool, and have no further bits");
        }
        if (tag.use() == Tag.Use.WRITE && (area == Area.INPUT || area == Area.DISCRETE || bit >= 0)) {
            throw tag.error("it is written, so it needs a whole holding register or a coil");
        }
        var register = new Register(
                tag,
                area,
                section.get("address").whole(0, ADDRESSES - kind.words),
                kind,
                bit,
                section.find("word_order")
                        .map(field -> field.choice(List.of("high-first", "low-first")))
                        .filter("low-first"::equals)
                        .isPresent(),
                Scaling.of(section),
                kind.asRead(section.number("invalid", kind.marks(), Double.NaN)));
        for (double value : new double[] {tag.least(), tag.most()}) {
            double raw = Math.rint(register.scaling.raw(value));
            if (raw < kind.least || raw > kind.most) {
                throw tag.error("a %s at that scale cannot hold %s"
                        .formatted(kind.name().toLowerCase(Locale.ROOT), Numbers.show(value)));
            }
        }
        if (tag.name().endsWith("level_m") && kind != Kind.FLOAT32 && Math.abs(register.scaling.scale()) > 0.01) {
            throw tag.error("a whole number needs a scale of 0.01 or finer; for millimetres it is 0.001");
        }
        return register;
    }

    int end() {
        return address + kind.words;
    }

    /** Describes every bit that the tag occupies, so that overlapping tags can be detected. */
    Stream<String> places() {
        return IntStream.range(address, end())
                .boxed()
                .flatMap(at -> (bit < 0 ? IntStream.range(0, 16) : IntStream.of(bit))
                        .mapToObj(each -> area.name().toLowerCase(Locale.ROOT) + " address " + at
                                + (each == 0 ? "" : " bit " + each)));
    }

    /** Decodes the tag from a response whose data begins at {@code firstAddress}. */
    Sample decode(byte[] answer, int firstAddress) {
        int index = address - firstAddress;
        if (area.holdsBits()) {
            return scaling.value((answer[index / 8] >> (index % 8)) & 1);
        }
        ByteBuffer bytes = ByteBuffer.wrap(answer);
        int bits = kind.words == 1 ? bytes.getShort(2 * index) : inOrder(bytes.getInt(2 * index));
        double raw = switch (kind) {
            case INT16, INT32 -> bits;
            case UINT16 -> bits & 0xffff;
            case UINT32 -> (double) Integer.toUnsignedLong(bits);
            case FLOAT32 -> Float.intBitsToFloat(bits);
            case BOOL -> (bit < 0 ? bits : (bits >> bit) & 1) == 0 ? 0 : 1;
        };
        return raw == (kind == Kind.FLOAT32 ? (float) invalid : invalid)
                ? Sample.bad("is marked invalid")
                : scaling.value(raw);
    }

    /** Appends the value to the buffer. A value beyond the type's range is clamped, and never wraps round. */
    void encode(double value, ByteBuffer out) {
        double raw = Math.max(kind.least, Math.min(kind.most, scaling.raw(value)));
        if (kind.words == 1) {
            out.putShort((short) Math.round(raw));
        } else {
            out.putInt(inOrder(kind == Kind.FLOAT32 ? Float.floatToIntBits((float) raw) : (int) Math.round(raw)));
        }
    }

    private int inOrder(int bits) {
        return isLowFirst ? Integer.rotateLeft(bits, 16) : bits;
    }
}
