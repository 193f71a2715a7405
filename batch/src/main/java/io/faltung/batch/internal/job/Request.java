package io.faltung.batch.internal.job;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which files a job takes and where their results go, wherever it runs.
 *
 * @param inputs files, or folders to walk
 * @param output a file or a folder
 * @param format the ending to convert to
 * @param inputFormat the ending to assume where a file's own gives no format
 * @param includes globs, one of which a folder's file must match, unless there are none
 * @param excludes globs that it must not match
 * @param overwrite whether outputs may be replaced
 * @param skipExisting whether inputs whose outputs exist are passed over
 * @param dryRun whether only to say what would be done
 * @param quiet whether to say only warnings and errors
 */
public record Request(
    List<String> inputs,
    String output,
    @Nullable String format,
    @Nullable String inputFormat,
    List<String> includes,
    List<String> excludes,
    boolean overwrite,
    boolean skipExisting,
    boolean dryRun,
    boolean quiet) {
  /** The name of standard input or output. */
  public static final String STANDARD = "-";

  /** Refuses arguments that do not go together. */
  public Request {
    if (overwrite && skipExisting) {
      throw new IllegalArgumentException("--overwrite and --skip-existing do not go together");
    }
    if (output.isBlank()) {
      throw new IllegalArgumentException("-o needs a file or a folder");
    }
    if (format != null && Formats.require("." + format).takes().isEmpty()) {
      throw new IllegalArgumentException("--format " + format + " is read, but not written");
    }
    if ((inputs.contains(STANDARD) || output.equals(STANDARD)) && inputs.size() > 1) {
      throw new IllegalArgumentException("standard input or output goes with one input only");
    }
    if (inputs.contains(STANDARD) && inputFormat == null) {
      throw new IllegalArgumentException(
          "standard input needs --input-format, as in --input-format csv");
    }
  }

  /** Returns the same request for other inputs. */
  public Request withInputs(List<String> others) {
    return new Request(
        List.copyOf(others),
        output,
        format,
        inputFormat,
        includes,
        excludes,
        overwrite,
        skipExisting,
        dryRun,
        quiet);
  }
}
