package io.headroom.worker.internal.pool;

import com.google.ortools.Loader;

/** Loads the native solvers once. A failure is fatal, since the pool cannot be run without them. */
public final class OrTools {
    private OrTools() {}

    public static void load() {
        Loader.loadNativeLibraries();
    }
}
