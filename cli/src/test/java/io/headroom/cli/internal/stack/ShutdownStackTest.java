package io.headroom.cli.internal.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ShutdownStackTest {
    @Test
    void everyPartStopsOnceInReverseOrderEvenIfOthersFail() {
        List<String> stopped = new ArrayList<>();
        var stack = new ShutdownStack();
        for (String part : List.of("broker", "worker", "desk")) {
            stack.push(() -> {
                stopped.add(part);
                if (!part.equals("broker")) {
                    throw new IllegalStateException(part);
                }
            });
        }

        assertThatThrownBy(stack::close).hasMessage("desk").hasSuppressedException(new IllegalStateException("worker"));
        stack.close();

        assertThat(stopped).containsExactly("desk", "worker", "broker");
    }
}
