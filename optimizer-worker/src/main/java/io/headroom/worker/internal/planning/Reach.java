package io.headroom.worker.internal.planning;

/**
 * How far a course is rolled.
 *
 * @param withAlternatives how many of its steps come with the other ways to spend them
 * @param sharesConnection whether upward moves are listed even if they are not for sale
 */
record Reach(int steps, int withAlternatives, boolean sharesConnection) {}
