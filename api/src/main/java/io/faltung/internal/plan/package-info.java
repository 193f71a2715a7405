/** What an algorithm is, what it costs, and which one runs. No algorithm lives here. */
package io.faltung.internal.plan;
