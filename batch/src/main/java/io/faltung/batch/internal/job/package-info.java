/** The list of formats, and the way from a job's arguments to its files. */
package io.faltung.batch.internal.job;
