/** Files, messages and the spelling of numbers: what every other part of a job uses. */
package io.faltung.batch.internal.base;
