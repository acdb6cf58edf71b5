package io.headroom.engine.testing;

import io.headroom.schemas.Topic;
import java.lang.invoke.MethodHandles;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.LauncherSessionListener;

/**
 * Puts Headroom's records on Avro's allow-list before any test runs, as the first use of {@link Topic} does in the
 * product. Without this, a test that starts with an Avro builder would pass or fail by the order of the tests.
 */
public final class AllowListListener implements LauncherSessionListener {
    @Override
    public void launcherSessionOpened(LauncherSession session) {
        try {
            MethodHandles.lookup().ensureInitialized(Topic.class);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }
}
