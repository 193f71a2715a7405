/** Recordings: WAV, AIFF and FLAC. */
package io.faltung.batch.internal.audio;
