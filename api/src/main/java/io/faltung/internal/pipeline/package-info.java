/** What a stage is, and the one driver that pulls tiles through a graph of stages. */
package io.faltung.internal.pipeline;
