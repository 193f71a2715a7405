package io.faltung.internal.plan;

import java.util.function.Supplier;

/**
 * An offer to do a job.
 *
 * @param <A> the array
 * @param approach the forced method under which it may run
 * @param description words for a person
 * @param nanos the estimated time on one thread
 * @param prepare does the work that depends on the kernel alone
 */
public record Candidate<A>(
    Approach approach, Supplier<String> description, double nanos, Supplier<Runner<A>> prepare) {}
