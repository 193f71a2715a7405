package io.faltung.spark;

import io.faltung.batch.FilterJob;
import io.faltung.batch.cli.FilterArguments;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.function.Consumer;
import org.apache.spark.sql.SparkSession;

/**
 * Runs {@code faltung filter} on Spark, with the same arguments and the same output bytes. Inputs
 * and outputs are paths of Hadoop's file systems; kernel and mask files are read on the driver's
 * own disk.
 */
public final class SparkFilter {
  private SparkFilter() {}

  /**
   * What became of a job's files.
   *
   * @param filtered how many were written
   * @param skipped how many had an output already, with {@code --skip-existing}
   * @param failed how many gave no output
   * @param scalar whether an executor ran without the vector kernels
   */
  public record Summary(long filtered, long skipped, long failed, boolean scalar) {}

  /**
   * The entry point for {@code spark-submit}. Exits with 0 if all was done, 1 if an input failed,
   * or 2 for wrong usage.
   */
  @SuppressWarnings("DefaultCharset") // The terminal's.
  public static void main(String[] arguments) {
    int status =
        FilterArguments.execute(
            "faltung-spark",
            SparkFilter::submit,
            new PrintWriter(System.out, true),
            new PrintWriter(System.err, true),
            arguments);
    // YARN's cluster mode takes any call of exit for a failure, and runs the job again.
    if (status != 0) {
      System.exit(status);
    }
  }

  /**
   * Runs a job in a session that the caller has.
   *
   * @param messages is given each failure as it comes, and at last the notes, the warnings and the
   *     summary line
   * @param arguments those of {@code faltung filter}
   * @throws IllegalArgumentException if the arguments are wrong
   * @throws IOException if a kernel file or the output folder cannot be used
   */
  public static Summary run(SparkSession session, Consumer<String> messages, String... arguments)
      throws IOException {
    FilterArguments parsed = FilterArguments.parse(arguments);
    return new Driver(session.sparkContext(), parsed, parsed.job(), messages).run();
  }

  private static int submit(FilterArguments arguments, PrintWriter out, PrintWriter err)
      throws IOException {
    FilterJob job = arguments.job();
    SparkSession session = SparkSession.builder().appName("faltung filter").getOrCreate();
    try {
      Summary summary = new Driver(session.sparkContext(), arguments, job, err::println).run();
      return summary.failed > 0 || summary.filtered + summary.skipped == 0 ? 1 : 0;
    } finally {
      session.stop();
    }
  }
}
