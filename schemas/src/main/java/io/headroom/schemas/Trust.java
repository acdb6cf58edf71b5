package io.headroom.schemas;

import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.avro.util.ClassSecurityValidator;

/** Avro only instantiates classes that it is told to trust. Telling it here spares every JVM a system property. */
final class Trust {
    private static final AtomicBoolean GIVEN = new AtomicBoolean();

    private Trust() {}

    static synchronized void recordClasses() {
        if (!GIVEN.getAndSet(true)) {
            var trusted = ClassSecurityValidator.getGlobal();
            ClassSecurityValidator.setGlobal(
                    type -> type.getName().startsWith("io.headroom.schemas.") || trusted.isTrusted(type));
        }
    }
}
