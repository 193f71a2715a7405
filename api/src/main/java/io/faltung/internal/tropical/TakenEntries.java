package io.faltung.internal.tropical;

import io.faltung.core.internal.Shapes;
import io.faltung.internal.element.TropicalElements;

/**
 * For each entry of a tropical product by one factor, which of the factor's entries gave it. The
 * entries that are not zero are numbered, and each bit of those numbers has a bitmap of its own.
 */
public final class TakenEntries {
  private final int[] support;
  private final long[][] planes;

  private TakenEntries(int[] support, long[][] planes) {
    this.support = support;
    this.planes = planes;
  }

  /** Finds the lowest index of a factor that gives each entry of a product, which is known. */
  public static <A> TakenEntries of(
      TropicalElements<A> type, A before, A factor, int[] support, A product) {
    int length = type.storage().length(product);
    long[][] planes =
        new long
            [support.length < 2
                ? 0
                : Integer.SIZE - Integer.numberOfLeadingZeros(support.length - 1)]
            [Shapes.ceilDiv(length, Long.SIZE)];
    for (int word = 0; planes.length > 0 && word < planes[0].length; word++) {
      int first = word * Long.SIZE;
      int count = Math.min(Long.SIZE, length - first);
      long open = -1L >>> (Long.SIZE - count);
      for (int number = 0; open != 0; number++) {
        long taken =
            number == support.length - 1
                ? open
                : open & type.givers(before, factor, support[number], product, first, count);
        for (int bit = 0; bit < planes.length; bit++) {
          planes[bit][word] |= (number >> bit & 1) == 0 ? 0 : taken;
        }
        open &= ~taken;
      }
    }
    return new TakenEntries(support, planes);
  }

  /** Returns the factor's index for an entry of the product that is not the semiring's zero. */
  public int at(int entry) {
    int number = 0;
    for (int bit = 0; bit < planes.length; bit++) {
      number |= (int) (planes[bit][entry / Long.SIZE] >>> entry & 1) << bit;
    }
    return support[number];
  }
}
