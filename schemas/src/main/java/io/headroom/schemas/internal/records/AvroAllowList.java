package io.headroom.schemas.internal.records;

import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.avro.util.ClassSecurityValidator;

/**
 * Puts the record classes on Avro's allow-list, since Avro instantiates no others. Doing so here spares every user a
 * system property. Every generated record class calls this when it is loaded.
 */
public final class AvroAllowList {
    private static final AtomicBoolean IS_REGISTERED = new AtomicBoolean();

    private AvroAllowList() {}

    public static synchronized void allowRecordClasses() {
        if (!IS_REGISTERED.getAndSet(true)) {
            var trusted = ClassSecurityValidator.getGlobal();
            ClassSecurityValidator.setGlobal(
                    type -> type.getName().startsWith("io.headroom.schemas.") || trusted.isTrusted(type));
        }
    }
}
