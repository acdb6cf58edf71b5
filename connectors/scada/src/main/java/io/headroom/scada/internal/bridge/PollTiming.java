package io.headroom.scada.internal.bridge;

import java.time.InstantSource;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.function.LongSupplier;

/**
 * The sources of time that all pollers of one bridge share.
 *
 * @param clock the plants' time, by which commands expire and the pipeline falls silent
 * @param electionNanos a monotonic time, by which an {@link OwnerElection} measures how long a heartbeat has stood
 *     still
 * @param cycleLock every poll cycle holds its read lock, so the holder of the write lock runs between cycles
 */
record PollTiming(InstantSource clock, LongSupplier electionNanos, ReadWriteLock cycleLock) {}
