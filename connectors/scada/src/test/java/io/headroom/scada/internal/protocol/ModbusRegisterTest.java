package io.headroom.scada.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlTree;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModbusRegisterTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        type: int16, scale: 0.001                | fe70     | -0.4
        type: uint16, scale: 0.1, offset: -5     | fe70     | 6508.6
        type: int32                              | fffe1dc0 | -123456
        type: int32, word_order: low-first       | 1dc0fffe | -123456
        type: uint32                             | fffe1dc0 | 4294843840
        type: float32                            | 42f68000 | 123.25
        type: float32, word_order: low-first     | 800042f6 | 123.25
        bit: 9                                   | 0200     | 1
        bit: 8                                   | 0200     | 0
        type: bool, scale: -1, offset: 1         | 0007     | 0
        table: coil                              | 01       | 1
        """)
    void eachTypeAndWordOrderIsDecoded(String map, String hex, double value) {
        assertThat(register(map).decode(HexFormat.of().parseHex(hex), 0).value())
                .isCloseTo(value, within(1e-9));
    }

    @Test
    void aValueThatIsMarkedInvalidOrInfiniteIsNeverZero() {
        assertThat(register("type: int16, invalid: -32768")
                        .decode(HexFormat.of().parseHex("8000"), 0)
                        .value())
                .isNaN();
        assertThat(register("type: int16, invalid: 65535")
                        .decode(HexFormat.of().parseHex("ffff"), 0)
                        .value())
                .isNaN();
        assertThat(register("type: uint32, invalid: -1")
                        .decode(HexFormat.of().parseHex("ffffffff"), 0)
                        .value())
                .isNaN();
        assertThat(register("type: float32")
                        .decode(HexFormat.of().parseHex("7f800000"), 0)
                        .isGood())
                .isFalse();
    }

    @Property(seed = "7", tries = 300)
    void whatIsWrittenReadsBackOrStopsAtTheEndOfItsRange(@ForAll long seed) {
        var random = new Random(seed);
        String type = List.of("int16", "uint16", "int32", "uint32").get(random.nextInt(4));
        ModbusRegister register = register(
                "type: %s, scale: 0.01, word_order: %s-first".formatted(type, random.nextBoolean() ? "low" : "high"));
        double value = random.nextGaussian() * Math.pow(10, random.nextInt(9));
        ByteBuffer words = ByteBuffer.allocate(4);
        register.encode(value, words);
        assertThat(register.decode(words.array(), 0).value())
                .isCloseTo(
                        Math.max(0.01 * register.type().min, Math.min(0.01 * register.type().max, value)),
                        within(0.00501));
    }

    private static ModbusRegister register(String map) {
        return ModbusRegister.of(new Tag(
                "x",
                Tag.Use.READ,
                new YamlField("x", YamlTree.parse("{address: 0, " + map + "}", line -> new InputLocation("map", line))),
                0,
                0));
    }
}
