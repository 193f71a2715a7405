/** NIfTI-1 and NIfTI-2 volumes. */
@org.jspecify.annotations.NullMarked
package io.faltung.batch.internal.nifti;
