package io.faltung.internal.plan;

import java.util.function.Supplier;

/**
 * An algorithm's offer to do a job: its estimated time, and how to prepare it if it is chosen.
 *
 * @param <A> the array
 * @param approach the forced method under which it may run
 * @param description what {@code Plan.explain} prints
 * @param nanos the estimated time on one thread
 * @param prepare does the work that depends on the kernel alone
 */
public record Candidate<A>(
    Approach approach, Supplier<String> description, double nanos, Supplier<Runner<A>> prepare) {}
