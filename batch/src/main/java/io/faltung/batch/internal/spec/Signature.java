package io.faltung.batch.internal.spec;

import io.faltung.batch.internal.base.Spelling;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The numbers that follow a kernel's name.
 *
 * @param required the names of those that must be given
 * @param optional the names of those that may follow
 * @param repeats whether the one required number may be given for each axis
 * @param inHertz whether the required numbers are frequencies
 */
record Signature(List<String> required, List<String> optional, boolean repeats, boolean inHertz) {

  static Signature of(String... required) {
    return new Signature(List.of(required), List.of(), false, false);
  }

  static Signature perAxis(String size) {
    return new Signature(List.of(size), List.of(), true, false);
  }

  /** Returns that of a filter design: its band edges, and perhaps its length. */
  static Signature hertz(String... edges) {
    return new Signature(List.of(edges), List.of("TAPS"), false, true);
  }

  Signature optional(String... names) {
    return new Signature(required, List.of(names), repeats, inHertz);
  }

  /** Returns what the help writes after the name, such as {@code :HZ[,TAPS]}. */
  String usage() {
    StringBuilder text =
        new StringBuilder(required.isEmpty() ? "" : ":" + String.join(",", required));
    for (String name : optional) {
      text.append("[,").append(name);
    }
    return text + "]".repeat(optional.size());
  }

  /**
   * Returns the numbers, or null unless there are as many as this takes, all finite and none
   * negative.
   */
  double @Nullable [] parse(String[] given) {
    boolean valid =
        given.length >= required.size()
            && (repeats || given.length <= required.size() + optional.size());
    double[] numbers = new double[given.length];
    for (int i = 0; i < given.length; i++) {
      String number = Spelling.canonical(given[i].strip(), '.');
      numbers[i] = number == null ? Double.NaN : Double.parseDouble(number);
      valid &= numbers[i] >= 0 && Double.isFinite(numbers[i]);
    }
    return valid ? numbers : null;
  }
}
