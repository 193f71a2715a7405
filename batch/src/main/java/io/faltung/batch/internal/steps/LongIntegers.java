package io.faltung.batch.internal.steps;

import io.faltung.batch.internal.spec.Task;
import java.io.IOException;

/** Whole numbers beyond 2^53, which doubles do not hold. */
public final class LongIntegers {
  private LongIntegers() {}

  /** Allows them to be rounded where the output is to be floats, and refuses otherwise. */
  public static void round(boolean toFloats, Task task) throws IOException {
    if (!toFloats) {
      throw new IOException(
          "it has integers beyond 2^53, which these steps cannot keep exact; --type float64 rounds them");
    }
    task.note("integers beyond 2^53 are rounded to doubles");
  }
}
