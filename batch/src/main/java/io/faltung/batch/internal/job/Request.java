package io.faltung.batch.internal.job;

import io.faltung.batch.internal.steps.Settings;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments of {@code faltung filter}, wherever it runs. */
public final class Request {
  @Parameters(paramLabel = "INPUT", arity = "1..*", description = "Files, or folders to walk.")
  List<String> inputs = new ArrayList<>();

  /** The output file or folder. */
  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "OUT",
      description = "A file, whose ending picks the format, or a folder.")
  public String output = "";

  /** What is done to each file. */
  @Mixin public Settings settings = new Settings();

  @Option(
      names = "--format",
      paramLabel = "ENDING",
      description = "Convert the files that go into a folder, as in --format png.")
  @Nullable String format;

  /** Whether outputs may be replaced. */
  @Option(names = "--overwrite", description = "Replace outputs that exist.")
  public boolean overwrite;

  /** Whether inputs whose outputs exist are passed over. */
  @Option(
      names = "--skip-existing",
      description = "Pass over inputs whose outputs exist, to resume a job.")
  public boolean skipExisting;

  /** Creates a request for the parser to fill. */
  public Request() {}
}
