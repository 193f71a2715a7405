/** The stages that pipelines and separable plans are made of. */
package io.faltung.internal.stages;
