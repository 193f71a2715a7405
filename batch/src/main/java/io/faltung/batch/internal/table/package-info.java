/** Text tables. */
package io.faltung.batch.internal.table;
