/** The steps of a job, each of which turns strips into strips. */
package io.faltung.batch.internal.steps;
