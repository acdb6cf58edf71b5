package io.headroom.desk.internal.web;

import io.headroom.desk.internal.action.Refusal;
import io.headroom.desk.internal.board.Board;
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
final class Events {
    static final int MOST_STREAMS = 100;

    private static final long LOOK_EVERY_MS = 25;
    private static final long LEAST_GAP_MS = 200;
    private static final long LONGEST_GAP_MS = 2_000;

    private final Semaphore places = new Semaphore(MOST_STREAMS);
    private final CountDownLatch stopped = new CountDownLatch(1);
    private final Board board;
    private final Supplier<Status> status;

    Events(Board board, Supplier<Status> status) {
        this.board = board;
        this.status = status;
    }

    int streams() {
        return MOST_STREAMS - places.availablePermits();
    }

    void stop() {
        stopped.countDown();
    }

    void serve(Context request) throws InterruptedException {
        if (!places.tryAcquire()) {
            throw new Refusal(503, null, "the desk serves at most " + MOST_STREAMS + " event streams");
        }
        try {
            request.contentType("text/event-stream; charset=utf-8").header("X-Accel-Buffering", "no");
            OutputStream out = request.res().getOutputStream();
            long sent;
            do {
                Status now = status.get();
                sent = now.version();
                out.write(("event: status\ndata: " + Json.write(now) + "\n\n").getBytes(StandardCharsets.UTF_8));
                out.flush();
            } while (awaitNews(sent));
        } catch (IOException gone) {
            // The client has disconnected, which is the normal end of a stream.
        } finally {
            places.release();
        }
    }

    /** Waits until the next event is due. Returns false if the desk stops first. */
    private boolean awaitNews(long sent) throws InterruptedException {
        for (long waitedMs = 0;
                waitedMs < LONGEST_GAP_MS && (waitedMs < LEAST_GAP_MS || board.version() == sent);
                waitedMs += LOOK_EVERY_MS) {
            if (stopped.await(LOOK_EVERY_MS, TimeUnit.MILLISECONDS)) {
                return false;
            }
        }
        return true;
    }
}
