package io.headroom.schemas;

import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.avro.util.ClassSecurityValidator;

/**
 * Puts the record classes on Avro's allow-list, since Avro instantiates no others. Doing so here spares every user a
 * system property.
 */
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
