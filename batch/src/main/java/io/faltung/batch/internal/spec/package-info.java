/** What a job is to do, as immutable values, and the record of one file's way through it. */
package io.faltung.batch.internal.spec;
