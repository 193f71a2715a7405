package io.faltung.spark;

import io.faltung.batch.internal.job.Exits;
import io.faltung.batch.internal.job.Filters;
import io.faltung.batch.internal.job.Request;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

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
  public static void main(String[] arguments) {
    System.exit(Exits.execute(new CommandLine(new Submit()), arguments));
  }

  /**
   * Runs a job in a session that the caller has.
   *
   * @param messages is given each failure, warning and note as it comes, and at last the summary
   *     line
   * @param arguments those of {@code faltung filter}
   * @throws IllegalArgumentException if the arguments are wrong
   * @throws IOException if a kernel file or the output folder cannot be used
   */
  public static Summary run(SparkSession session, Consumer<String> messages, String... arguments)
      throws IOException {
    Request request = new Request();
    Filters filters = Filters.of(request.settings, Exits.parse(request, arguments), messages);
    return new Driver(session.sparkContext(), request, filters, messages).run();
  }

  @Command(
      name = "faltung-spark",
      mixinStandardHelpOptions = true,
      sortOptions = false,
      abbreviateSynopsis = true,
      description = "Runs 'faltung filter' on Spark.")
  private static final class Submit implements Callable<Integer> {
    @Spec private CommandSpec spec;
    @Mixin private Request request = new Request();

    @Override
    public Integer call() throws IOException {
      Filters filters =
          Filters.of(request.settings, spec.commandLine().getParseResult(), System.err::println);
      SparkSession session = SparkSession.builder().appName("faltung filter").getOrCreate();
      try {
        Summary summary =
            new Driver(session.sparkContext(), request, filters, System.err::println).run();
        return summary.failed > 0 || summary.filtered + summary.skipped == 0 ? 1 : 0;
      } finally {
        session.stop();
      }
    }
  }
}
