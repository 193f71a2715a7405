/** Term-by-term work in any semiring: tiles, their layout, and a register block moved over them. */
package io.faltung.internal.direct;
