package io.faltung.batch.internal.steps;

import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.base.TableOptions;
import io.faltung.core.Mode;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The flags that say what is done to each file. They are set once, by the parser, and then only
 * read.
 */
public final class Settings implements Serializable {
  private static final long serialVersionUID = 1;

  @Option(
      names = "--kernel",
      paramLabel = "SPEC",
      description =
          "Convolve with a named kernel (see 'faltung kernels'), inline numbers such as '1,2,1;2,4,2', or a file.")
  List<String> kernels = new ArrayList<>();

  @Option(
      names = "--dilate",
      paramLabel = "SHAPE",
      description = "Take the greatest value under box:N, disk:R, cross:N or a mask file.")
  List<String> dilations = new ArrayList<>();

  @Option(
      names = "--erode",
      paramLabel = "SHAPE",
      description = "Take the least value under a shape.")
  List<String> erosions = new ArrayList<>();

  @Option(names = "--open", paramLabel = "SHAPE", description = "Erode, then dilate.")
  List<String> openings = new ArrayList<>();

  @Option(names = "--close", paramLabel = "SHAPE", description = "Dilate, then erode.")
  List<String> closings = new ArrayList<>();

  @Option(names = "--distance", description = "Give each sample's distance to the nearest zero.")
  boolean[] distances = {};

  /** Whether to divide given kernels by their sums. */
  @Option(names = "--normalize", description = "Divide each given kernel by its sum.")
  public boolean normalize;

  @Option(
      names = "--mode",
      paramLabel = "M",
      description = "same, full or valid (default: same; full for audio with an impulse response).")
  @Nullable String mode;

  @Option(
      names = "--boundary",
      paramLabel = "B",
      description =
          "zero, constant:V, nearest, reflect, mirror or wrap (default: reflect; zero for audio).")
  @Nullable String boundary;

  /** Whether to filter light rather than stored values. */
  @Option(names = "--linear-light", description = "Undo the sRGB curve while filtering pictures.")
  public boolean linearLight;

  /** The quality of JPEG output. */
  @Option(
      names = "--quality",
      paramLabel = "Q",
      description = "JPEG quality, from 1 to 100 (default: 90).")
  public int quality = 90;

  /** Whether to scale audio down so that nothing clips. */
  @Option(names = "--fit", description = "Scale audio down if it would clip.")
  public boolean fit;

  /** The columns to filter; none for the default. */
  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "C",
      description =
          "A table's columns, by name or by number from 1 (default: the numeric ones, but for a time or index).")
  public List<String> columns = new ArrayList<>();

  @Option(
      names = "--skip-nan",
      description = "Fill gaps from their neighbours, instead of spreading them.")
  boolean skipNan;

  /** The sample rate of tables and arrays, or 0. */
  @Option(
      names = "--sample-rate",
      paramLabel = "HZ",
      description = "The sample rate of tables and arrays, for kernels in Hz.")
  public double sampleRate;

  /** The most threads. */
  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "At most this many threads (default: every core).")
  public int threads = Runtime.getRuntime().availableProcessors();

  /** How to read tables. */
  @Mixin public TableOptions table = new TableOptions();

  /** What is too large. */
  @Mixin public Limits limits = new Limits();

  /** Creates the defaults. */
  public Settings() {}

  /** Throws if a flag has a value that it cannot have. */
  public void validate() {
    if (mode != null) {
      Names.of(Mode.class, "--mode", mode);
    }
    if (boundary != null) {
      Names.boundary(boundary);
    }
    table.validate();
    if (quality < 1 || quality > 100) {
      throw new IllegalArgumentException("--quality is from 1 to 100, not " + quality);
    }
    if (threads < 1) {
      throw new IllegalArgumentException("--threads is at least 1, not " + threads);
    }
    if (!(sampleRate >= 0 && Double.isFinite(sampleRate))) {
      throw new IllegalArgumentException("--sample-rate is a positive number, not " + sampleRate);
    }
  }
}
