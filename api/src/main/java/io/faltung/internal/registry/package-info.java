/** The one list of which algorithms serve which semiring. */
package io.faltung.internal.registry;
