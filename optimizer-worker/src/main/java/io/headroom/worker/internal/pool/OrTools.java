package io.headroom.worker.internal.pool;

import com.google.ortools.Loader;

/** Loads the native libraries of OR-Tools once. A failure is fatal, since a pool cannot be run without the solvers. */
public final class OrTools {
    private OrTools() {}

    public static void load() {
        Loader.loadNativeLibraries();
    }
}
