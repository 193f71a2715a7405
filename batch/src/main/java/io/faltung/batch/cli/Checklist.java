package io.faltung.batch.cli;

import java.io.PrintWriter;
import java.lang.reflect.Array;
import java.util.Locale;
import java.util.Objects;

/** Prints and counts the outcome of each check. */
final class Checklist {
  private final PrintWriter out;
  private int passed;
  private int failed;

  Checklist(PrintWriter out) {
    this.out = out;
  }

  void report(String name, double error, double bound) {
    boolean ok = error <= bound;
    passed += ok ? 1 : 0;
    failed += ok ? 0 : 1;
    out.printf(
            Locale.ROOT,
            "%-4s %-100s %s%n",
            ok ? "ok" : "FAIL",
            name,
            bound == 0 && ok
                ? "exact"
                : String.format(Locale.ROOT, "error %.1e, bound %.1e", error, bound))
        .flush();
  }

  static double error(Object actual, Object expected) {
    if (!(actual instanceof double[] || actual instanceof float[])) {
      return Objects.deepEquals(actual, expected) ? 0 : Double.POSITIVE_INFINITY;
    }
    double worst = 0;
    for (int i = 0; i < Array.getLength(expected); i++) {
      double a = Array.getDouble(actual, i);
      double b = Array.getDouble(expected, i);
      worst = Math.max(worst, Double.compare(a, b) == 0 ? 0 : Math.abs(a - b));
    }
    return worst;
  }

  /** Prints the counts, and returns the exit status. */
  int finish() {
    out.println(passed + " passed, " + failed + " failed");
    return failed == 0 ? 0 : 1;
  }
}
