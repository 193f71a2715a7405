package io.faltung.simd.internal;

/**
 * What {@link PointwiseLeaves} compute from the operands a, b, c, … and a number. None fuses a
 * multiplication with an addition, so the scalar twins give the same bits.
 */
public enum Formula {
  /** a + b. */
  PLUS(2),
  /** a − b. */
  MINUS(2),
  /** a × b. */
  TIMES(2),
  /** a / b. */
  DIVIDED_BY(2),
  /** The lesser of a and b, or NaN. */
  MIN(2),
  /** The greater of a and b, or NaN. */
  MAX(2),
  /** a + number. */
  PLUS_NUMBER(1),
  /** a × number. */
  TIMES_NUMBER(1),
  /** a / number. */
  DIVIDED_BY_NUMBER(1),
  /** The lesser of a and the number, or NaN. */
  MIN_NUMBER(1),
  /** The greater of a and the number, or NaN. */
  MAX_NUMBER(1),
  /** |a|. */
  ABS(1),
  /** √a. */
  SQRT(1),
  /** √(a² + b²), where no square overflows or underflows. */
  HYPOT(2),
  /** a, but ± the number where only rounding has taken a's magnitude past that. */
  UNDO_ROUNDING(1),
  /** a, with the number in place of NaN. */
  NAN_TO_NUMBER(1),
  /** a, with NaN in place of the number. */
  NUMBER_TO_NAN(1),
  /** The number where a is NaN, and one less the number elsewhere. */
  MARK_NAN(1),
  /**
   * a + b × c / d: a sum whose gaps, of weight b, stand for the mean c / d of its samples. Where d
   * is zero, it is NaN unless the gaps' absolute weight e is zero too.
   */
  FILL_GAPS(5),
  /** a; but NaN where b is, and number × b where only a is NaN and c is one. */
  KEEP_GAPS(3),
  /**
   * The mean square of the differences from b of a and the next number − 1 samples, a step apart.
   */
  DEVIATION(2),
  /**
   * From the upper triangle of a symmetric 3 × 3 matrix, eight results: that of its traceless part,
   * scaled so that its squared entries sum to 6; the mean eigenvalue; and that scale.
   */
  EIGEN_NORMALIZE(6),
  /** From such a part, whose greatest eigenvalue is 2 cos φ, two results: cos 3φ and sin 3φ. */
  EIGEN_ANGLE(6),
  /** From those two, the mean and the scale, three results: the eigenvalues, greatest first. */
  EIGEN_ROOTS(4);

  /** How many operands it takes. */
  public final int operands;

  Formula(int operands) {
    this.operands = operands;
  }
}
