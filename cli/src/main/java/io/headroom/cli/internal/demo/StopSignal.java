package io.headroom.cli.internal.demo;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C and SIGTERM into a request to stop, and a second signal into an immediate exit. A shutdown hook cannot
 * serve: it would run alongside Flink's own hooks, which delete Flink's files while the job is still closing.
 */
public final class StopSignal implements AutoCloseable {
    private static final int INTERRUPTED = 130;

    private final CountDownLatch stopRequested = new CountDownLatch(1);
    private final Map<String, Object> previousHandlers = new HashMap<>();

    public StopSignal() {
        Class<?> type = load("sun.misc.SignalHandler");
        Object handler =
                Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {type}, (proxy, method, args) -> {
                    if (stopRequested.getCount() == 0) {
                        Runtime.getRuntime().halt(INTERRUPTED);
                    }
                    stopRequested.countDown();
                    return null;
                });
        List.of("INT", "TERM").forEach(name -> previousHandlers.put(name, install(name, handler)));
    }

    /** Throws {@link CancellationException} if a stop has been requested. */
    public void throwIfRequested() {
        sleep(0);
    }

    /** Sleeps for the given time, but throws {@link CancellationException} as soon as a stop is requested. */
    public void sleep(long nanos) {
        try {
            if (stopRequested.await(nanos, TimeUnit.NANOSECONDS)) {
                throw new CancellationException();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
    }

    @Override
    public void close() {
        previousHandlers.forEach(StopSignal::install);
    }

    /**
     * Installs a signal handler, and returns the previous one. It uses reflection because javac always warns about
     * {@code sun.misc.Signal}, although the JDK supports that class.
     */
    private static Object install(String name, Object handler) {
        try {
            Class<?> signal = load("sun.misc.Signal");
            Method handle = signal.getMethod("handle", signal, load("sun.misc.SignalHandler"));
            return handle.invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot catch SIG" + name, e);
        }
    }

    private static Class<?> load(String name) {
        try {
            return Class.forName(name);
        } catch (ClassNotFoundException e) {
            throw new LinkageError("this Java has no " + name, e);
        }
    }
}
