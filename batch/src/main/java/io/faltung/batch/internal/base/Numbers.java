package io.faltung.batch.internal.base;

import java.io.IOException;
import java.io.Serializable;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An array of numbers from a file or the command line, row-major.
 *
 * @param shape the length of each axis; none for a single number
 * @param reals every value, rounded to a double if need be; the real parts if complex
 * @param imaginaries the imaginary parts, if it is complex
 * @param wholes every finite value exactly, if all are whole and fit a long
 * @param bigs every value exactly, if all are whole and one does not fit a long
 * @param type the NumPy type that it came in or should go out as, such as {@code f8} or {@code u1}
 */
public record Numbers(
    int[] shape,
    double[] reals,
    double @Nullable [] imaginaries,
    long @Nullable [] wholes,
    BigInteger @Nullable [] bigs,
    String type)
    implements Serializable {

  /** Returns real numbers. */
  public static Numbers of(int[] shape, double[] reals, String type) {
    return new Numbers(shape, reals, null, null, null, type);
  }

  /** Returns whole numbers. */
  public static Numbers of(int[] shape, long[] wholes, String type) {
    return new Numbers(
        shape, Arrays.stream(wholes).asDoubleStream().toArray(), null, wholes, null, type);
  }

  /** Returns whole numbers of any size. */
  public static Numbers of(int[] shape, BigInteger[] values, String type) {
    if (Arrays.stream(values).allMatch(value -> value.bitLength() < 64)) {
      return of(shape, Arrays.stream(values).mapToLong(BigInteger::longValue).toArray(), type);
    }
    return new Numbers(
        shape,
        Arrays.stream(values).mapToDouble(BigInteger::doubleValue).toArray(),
        null,
        null,
        values,
        type);
  }

  /** Returns the numbers that {@link Spelling#canonical} has spelled. */
  public static Numbers parse(int[] shape, List<String> canonical) {
    double[] reals = new double[canonical.size()];
    BigInteger[] exact = new BigInteger[reals.length];
    boolean whole = true;
    boolean finite = true;
    for (int i = 0; i < reals.length; i++) {
      String text = canonical.get(i);
      boolean infinite = text.endsWith("Infinity");
      reals[i] = Double.parseDouble(text);
      whole &= infinite || Spelling.isWhole(text);
      finite &= !infinite;
      exact[i] = whole && !infinite ? new BigInteger(text) : BigInteger.ZERO;
    }
    if (!whole) {
      return of(shape, reals, "f8");
    }
    Numbers numbers = of(shape, exact, "i8");
    return finite ? numbers : new Numbers(shape, reals, null, numbers.wholes, null, "f8");
  }

  /** Returns numbers typed as {@code 1,2;3,4}, or null if the text is not of that form. */
  public static @Nullable Numbers inline(String text) {
    List<String> cells = new ArrayList<>();
    List<Integer> widths = new ArrayList<>();
    for (String row :
        text.strip().replaceAll("^\\[(.*)]$", "$1").replaceAll(";\\s*$", "").split(";", -1)) {
      String[] parts = row.strip().split("\\s*,\\s*|\\s+", -1);
      for (String part : parts) {
        String number = Spelling.canonical(part, '.');
        if (number == null) {
          return null;
        }
        cells.add(number);
      }
      widths.add(parts.length);
    }
    if (Collections.frequency(widths, widths.get(0)) < widths.size()) {
      throw new IllegalArgumentException("the rows of '" + text + "' differ in length: " + widths);
    }
    return parse(new int[] {widths.size(), widths.get(0)}, cells);
  }

  /** Tells whether every value is a finite whole number, held exactly. */
  public boolean isWhole() {
    return bigs != null || (wholes != null && isFinite());
  }

  /** Tells whether no value is NaN or infinite. */
  public boolean isFinite() {
    for (double value : reals) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  /** Tells whether this is a single number, one row or one column. */
  public boolean isVector() {
    return shape.length < 2 || (shape.length == 2 && (shape[0] == 1 || shape[1] == 1));
  }

  /** Returns the whole numbers without bound; {@link #isWhole} must hold. */
  public BigInteger[] big() {
    return bigs != null
        ? bigs
        : Arrays.stream(Objects.requireNonNull(wholes))
            .mapToObj(BigInteger::valueOf)
            .toArray(BigInteger[]::new);
  }

  /**
   * Returns the shape at a rank: flat if that is one, and otherwise with leading axes of length
   * one.
   */
  public int[] shapeAt(int rank) {
    if (rank == 1 && isVector()) {
      return new int[] {reals.length};
    }
    if (shape.length > rank) {
      throw new IllegalArgumentException(
          "numbers of shape "
              + Arrays.toString(shape)
              + " do not fit data of "
              + rank
              + (rank == 1 ? " axis" : " axes"));
    }
    int[] padded = new int[rank];
    Arrays.fill(padded, 1);
    System.arraycopy(shape, 0, padded, rank - shape.length, shape.length);
    return padded;
  }

  /** Returns one value as text. */
  public String text(int index) {
    if (bigs != null) {
      return bigs[index].toString();
    }
    if (wholes != null && Double.isFinite(reals[index])) {
      return Long.toString(wholes[index]);
    }
    String real =
        type.equals("f4") ? Decimals.format((float) reals[index]) : Decimals.format(reals[index]);
    return imaginaries == null
        ? real
        : real
            + (imaginaries[index] < 0 ? "-" : "+")
            + Decimals.format(Math.abs(imaginaries[index]))
            + "j";
  }

  /** Prints a row a line; an empty line parts the planes of an array of more than two axes. */
  public void print(Appendable out, char separator) throws IOException {
    int width = shape.length == 0 ? 1 : shape[shape.length - 1];
    long plane = shape.length < 3 ? Long.MAX_VALUE : (long) width * shape[shape.length - 2];
    for (int i = 0; i < reals.length; i++) {
      out.append(i > 0 && i % plane == 0 ? "\n" : "")
          .append(text(i))
          .append((i + 1) % width == 0 ? '\n' : separator);
    }
  }
}
