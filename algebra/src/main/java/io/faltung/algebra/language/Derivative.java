package io.faltung.algebra.language;

/** What may follow the symbols that have been read. */
interface Derivative<W> {
  /** Returns the same after one more symbol. */
  Derivative<W> after(Object symbol);

  /** Returns the weight of the empty string. */
  W empty();

  /** Returns how many ways to go on are open. With none, nothing matches any more. */
  int size();

  Syntax<W> toSyntax();
}
