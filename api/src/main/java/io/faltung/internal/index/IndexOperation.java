package io.faltung.internal.index;

/** How two indices combine. The public enum of the same constants says what each means. */
public enum IndexOperation {
  XOR,
  AND,
  OR,
  SUBSET,
  GCD,
  LCM,
  PRODUCT,
  CYCLIC;

  /** Tells whether indices are sets of bits. */
  public boolean isOfBits() {
    return compareTo(SUBSET) <= 0;
  }

  /** Returns where two of n entries meet, or −1. */
  public int at(int i, int j, int n) {
    long entry =
        switch (this) {
          case XOR -> i ^ j;
          case AND -> i & j;
          case OR -> i | j;
          case SUBSET -> (i & j) == 0 ? i | j : -1;
          case GCD -> gcd(i + 1, j + 1) - 1;
          case LCM -> (i + 1L) / gcd(i + 1, j + 1) * (j + 1) - 1;
          case PRODUCT -> (i + 1L) * (j + 1) - 1;
          case CYCLIC -> ((long) i + j) % n;
        };
    return entry < n ? (int) entry : -1;
  }

  static int gcd(int a, int b) {
    return b == 0 ? a : gcd(b, a % b);
  }
}
