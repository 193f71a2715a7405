/** What a format's reader gives and its writer takes. No format lives here. */
package io.faltung.batch.internal.format;
