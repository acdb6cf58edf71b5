package io.headroom.desk.internal.web;

import io.headroom.desk.internal.action.RequestRefusedException;
import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.desk.internal.view.Status;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Serves the server-sent events. An event carries only the desk's status, and each browser then fetches its view at its
 * own pace. Each stream has its own thread and no queue, so a client that stops reading holds only that thread, until
 * the write times out.
 */
final class StatusEventStream {
    static final int MAX_STREAMS = 100;

    private static final long POLL_INTERVAL_MS = 25;
    private static final long MIN_GAP_MS = 200;
    private static final long MAX_GAP_MS = 2_000;

    private final Semaphore streamPermits = new Semaphore(MAX_STREAMS);
    private final CountDownLatch stopped = new CountDownLatch(1);
    private final DeskReadModel readModel;
    private final Supplier<Status> status;

    StatusEventStream(DeskReadModel readModel, Supplier<Status> status) {
        this.readModel = readModel;
        this.status = status;
    }

    int openStreams() {
        return MAX_STREAMS - streamPermits.availablePermits();
    }

    void stop() {
        stopped.countDown();
    }

    void serve(Context request) throws InterruptedException {
        if (!streamPermits.tryAcquire()) {
            throw new RequestRefusedException(503, null, "the desk serves at most " + MAX_STREAMS + " event streams");
        }
        try {
            request.contentType("text/event-stream; charset=utf-8").header("X-Accel-Buffering", "no");
            OutputStream out = request.res().getOutputStream();
            long sentVersion;
            do {
                Status current = status.get();
                sentVersion = current.version();
                out.write(
                        ("event: status\ndata: " + DeskJson.write(current) + "\n\n").getBytes(StandardCharsets.UTF_8));
                out.flush();
            } while (awaitNextEvent(sentVersion));
        } catch (IOException disconnected) {
            // The client has disconnected, which is the normal end of a stream.
        } finally {
            streamPermits.release();
        }
    }

    /** Waits until the next event is due. Returns false if the desk stops first. */
    private boolean awaitNextEvent(long sentVersion) throws InterruptedException {
        for (long waitedMs = 0;
                waitedMs < MAX_GAP_MS && (waitedMs < MIN_GAP_MS || readModel.version() == sentVersion);
                waitedMs += POLL_INTERVAL_MS) {
            if (stopped.await(POLL_INTERVAL_MS, TimeUnit.MILLISECONDS)) {
                return false;
            }
        }
        return true;
    }
}
