package io.faltung.batch;

import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Missing;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.batch.internal.base.TableOptions;
import io.faltung.batch.internal.flags.JobOption;
import io.faltung.batch.internal.job.FileFilter;
import io.faltung.batch.internal.job.Formats;
import io.faltung.batch.internal.job.PhysicalStep;
import io.faltung.batch.internal.job.StepReader;
import io.faltung.batch.internal.spec.Settings;
import io.faltung.batch.internal.spec.Step;
import io.faltung.batch.internal.spec.StepFlag;
import io.faltung.batch.internal.spec.StepOptions;
import io.faltung.batch.internal.steps.DeconvolutionStep;
import io.faltung.batch.internal.steps.DistanceStep;
import io.faltung.batch.internal.steps.GradientStep;
import io.faltung.batch.internal.steps.KernelStep;
import io.faltung.batch.internal.steps.MorphologyStep;
import io.faltung.batch.internal.steps.ResampleStep;
import io.faltung.batch.internal.steps.Steps;
import io.faltung.batch.types.NumberType;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Collects the steps and options of a {@link FilterJob}. Each method is the command line's flag of
 * that name. Steps run in the order in which they are added, and options hold for all of them. One
 * thread uses a builder at a time.
 */
public final class FilterJobBuilder {
  private final List<Pending> steps = new ArrayList<>();
  private final List<String> columns = new ArrayList<>();
  private final List<String> missing = new ArrayList<>();
  private final List<String> hdus = new ArrayList<>();
  private final List<String> recipe = new ArrayList<>();
  private List<Integer> axes = List.of();
  private Limits limits = Limits.DEFAULT;
  private List<Integer> anchor = List.of();
  private int iterations = StepOptions.DEFAULT.iterations();
  private double balance = StepOptions.DEFAULT.balance();
  private @Nullable Mode mode;
  private @Nullable Boundary boundary;
  private @Nullable NumberType type;
  private @Nullable String inputFormat;
  private @Nullable Character delimiter;
  private @Nullable Character decimal;
  private @Nullable String encoding;
  private @Nullable Integer headerLines;
  private @Nullable String groupBy;
  private boolean causal;
  private boolean normalize;
  private boolean skipNan;
  private boolean keepGaps;
  private boolean strict;
  private boolean alongRows;
  private boolean fit;
  private boolean linearLight;
  private boolean stack;
  private boolean keepMetadata;
  private boolean paletteIndices;
  private int quality = Settings.Pictures.DEFAULT.quality();
  private int threads = Runtime.getRuntime().availableProcessors();
  private double sampleRate;

  /** A step whose file is read once all the options are known. */
  private interface Pending {
    List<Step> read(StepReader reader) throws IOException;
  }

  FilterJobBuilder() {}

  /**
   * Adds a step or sets an option as it would be typed, as in {@code flag("--mode", "valid")}. The
   * value of a flag that takes none is empty.
   *
   * @throws IllegalArgumentException if a job has no such flag, or the value is wrong
   */
  public FilterJobBuilder flag(String name, String value) {
    for (StepFlag step : Steps.FLAGS) {
      if (step.name().equals(name)) {
        return add(step, value);
      }
    }
    JobOption option = JobOption.named(name);
    if (option == null) {
      throw new IllegalArgumentException("a filter job has no flag " + name);
    }
    return new OptionValues(option).apply(this, value);
  }

  /** Adds a convolution with a named kernel, inline numbers or a file. */
  public FilterJobBuilder kernel(String spec) {
    return add(KernelStep.FLAG, spec);
  }

  /** Adds a convolution with one row of taps, which are copied. */
  public FilterJobBuilder kernel(double[] taps) {
    return kernel(Grid.of(taps));
  }

  /** Adds a convolution with taps of any rank, which are copied. */
  public FilterJobBuilder kernel(Grid<double[]> taps) {
    Numbers numbers = numbers(taps);
    recipe.add("--kernel (given)");
    return add(reader -> List.of(new KernelStep(reader.kernel("that was given", numbers))));
  }

  /** Adds a dilation by a named shape, inline numbers or a file. */
  public FilterJobBuilder dilate(String shape) {
    return add(MorphologyStep.DILATE, shape);
  }

  /** Adds a dilation by the entries of a mask that are not zero. */
  public FilterJobBuilder dilate(Grid<double[]> mask) {
    return morphology(numbers(mask), false);
  }

  /** Adds an erosion by a named shape, inline numbers or a file. */
  public FilterJobBuilder erode(String shape) {
    return add(MorphologyStep.ERODE, shape);
  }

  /** Adds an erosion by the entries of a mask that are not zero. */
  public FilterJobBuilder erode(Grid<double[]> mask) {
    return morphology(numbers(mask), true);
  }

  /** Adds an erosion and then a dilation. */
  public FilterJobBuilder open(String shape) {
    return add(MorphologyStep.OPEN, shape);
  }

  /** Adds a dilation and then an erosion. */
  public FilterJobBuilder close(String shape) {
    return add(MorphologyStep.CLOSE, shape);
  }

  /** Adds each sample's distance to the nearest zero. */
  public FilterJobBuilder distance() {
    return add(DistanceStep.FLAG, "");
  }

  /** Adds the magnitude of the gradient after a Gaussian blur. */
  public FilterJobBuilder gradient(double sigma) {
    return add(GradientStep.FLAG, String.valueOf(sigma));
  }

  /** Adds Richardson-Lucy deconvolution by a named kernel, inline numbers or a file. */
  public FilterJobBuilder deconvolve(String psf) {
    return add(DeconvolutionStep.RICHARDSON_LUCY, psf);
  }

  /** Adds Wiener deconvolution by a named kernel, inline numbers or a file. */
  public FilterJobBuilder wiener(String psf) {
    return add(DeconvolutionStep.WIENER, psf);
  }

  /** Adds a change of sample rate, to this many Hz. */
  public FilterJobBuilder resample(double hertz) {
    return add(ResampleStep.FLAG, String.valueOf(hertz));
  }

  /** Chooses the rounds of Richardson-Lucy deconvolution. The default is 20. */
  public FilterJobBuilder iterations(int rounds) {
    require(rounds >= 1, "--iterations is at least 1, not " + rounds);
    iterations = rounds;
    return this;
  }

  /** Chooses how far Wiener deconvolution gives up detail for less noise. The default is 0.01. */
  public FilterJobBuilder balance(double balance) {
    require(
        balance >= 0 && Double.isFinite(balance),
        "--balance is finite and not negative, not " + balance);
    this.balance = balance;
    return this;
  }

  /** Chooses the tap of each kernel and PSF that lies over an output, on each axis. */
  public FilterJobBuilder anchor(int... tap) {
    require(
        Arrays.stream(tap).allMatch(index -> index >= 0),
        "--anchor counts from 0, and is not negative");
    anchor = Arrays.stream(tap).boxed().toList();
    return this;
  }

  /** Divides each given kernel by its sum. */
  public FilterJobBuilder normalize() {
    normalize = true;
    return this;
  }

  /**
   * Chooses the outputs. The default is {@code SAME}, and {@code FULL} for audio with a response.
   */
  public FilterJobBuilder mode(Mode mode) {
    this.mode = Objects.requireNonNull(mode, "mode");
    causal = false;
    return this;
  }

  /** Chooses the first outputs of the full result: the input's length, and nothing early. */
  public FilterJobBuilder causal() {
    causal = true;
    return this;
  }

  /**
   * Chooses what lies beyond the data. The default is a reflection, and zero for audio or a causal
   * filter.
   */
  public FilterJobBuilder boundary(Boundary boundary) {
    require(
        boundary.value() == null || boundary.value() instanceof Number,
        "a constant boundary is a number, not " + boundary);
    this.boundary = boundary;
    return this;
  }

  /** Fills gaps from their neighbours, instead of spreading them. */
  public FilterJobBuilder skipNan() {
    skipNan = true;
    return this;
  }

  /** As {@link #skipNan}, but each gap stays a gap, and nothing else becomes one. */
  public FilterJobBuilder keepGaps() {
    keepGaps = true;
    return this;
  }

  /** Fails each file that earns a warning, and writes nothing for it. */
  public FilterJobBuilder strict() {
    strict = true;
    return this;
  }

  /** Adds FITS extensions to filter, by name or by number from 0. The others are carried over. */
  public FilterJobBuilder hdu(String... names) {
    hdus.addAll(List.of(names));
    return this;
  }

  /** Takes each row of a table for a signal, instead of each column. */
  public FilterJobBuilder alongRows() {
    alongRows = true;
    return this;
  }

  /** Adds values or words that mark a gap. Gaps are written back as the first. */
  public FilterJobBuilder missing(String... marks) {
    missing.addAll(List.of(marks));
    return this;
  }

  /** Chooses the axes of an array along which the steps run; negative ones count from the last. */
  public FilterJobBuilder axes(int... axes) {
    require(
        axes.length > 0 && Arrays.stream(axes).distinct().count() == axes.length,
        "--axes needs at least one axis, and none twice");
    this.axes = Arrays.stream(axes).boxed().toList();
    return this;
  }

  /** Gives the sample rate of tables and arrays, in Hz. */
  public FilterJobBuilder sampleRate(double hertz) {
    require(
        hertz >= 0 && Double.isFinite(hertz), "--sample-rate is a positive number, not " + hertz);
    sampleRate = hertz;
    return this;
  }

  /**
   * Chooses the output's sample type. Pictures and arrays keep their values, and audio its
   * loudness.
   */
  public FilterJobBuilder type(NumberType type) {
    this.type = Objects.requireNonNull(type, "type");
    return this;
  }

  /** Gives the ending, such as {@code csv}, to assume where an input's own gives no format. */
  public FilterJobBuilder inputFormat(String ending) {
    Formats.require("." + ending);
    inputFormat = ending;
    return this;
  }

  /** Undoes the sRGB curve while filtering pictures. */
  public FilterJobBuilder linearLight() {
    linearLight = true;
    return this;
  }

  /** Chooses the quality of JPEG output, from 1 to 100. */
  public FilterJobBuilder quality(int quality) {
    require(quality >= 1 && quality <= 100, "--quality is from 1 to 100, not " + quality);
    this.quality = quality;
    return this;
  }

  /** Makes a picture's slices a leading axis. */
  public FilterJobBuilder stack() {
    stack = true;
    return this;
  }

  /** Carries EXIF, XMP, IPTC and text over, but no thumbnail. */
  public FilterJobBuilder keepMetadata() {
    keepMetadata = true;
    return this;
  }

  /** Filters a palette picture's indices, and keeps its table. */
  public FilterJobBuilder paletteIndices() {
    paletteIndices = true;
    return this;
  }

  /** Scales audio down if it would clip. */
  public FilterJobBuilder fit() {
    fit = true;
    return this;
  }

  /** Adds columns of a table to filter, by name or by number from 1. */
  public FilterJobBuilder columns(String... names) {
    columns.addAll(List.of(names));
    return this;
  }

  /** Filters a table's rows apart for each value of a column. */
  public FilterJobBuilder groupBy(String column) {
    groupBy = Objects.requireNonNull(column, "column");
    return this;
  }

  /**
   * Says what parts a table's cells: a space for any white space, or {@code '\0'} for one column.
   */
  public FilterJobBuilder delimiter(char delimiter) {
    this.delimiter = delimiter;
    return this;
  }

  /** Says whether a table's decimal mark is a point or a comma. */
  public FilterJobBuilder decimal(char mark) {
    decimal = mark;
    return this;
  }

  /** Says how a table's text is encoded. */
  public FilterJobBuilder encoding(Charset charset) {
    encoding = charset.name();
    return this;
  }

  /** Says how many lines stand above a table's data. */
  public FilterJobBuilder headerLines(int lines) {
    headerLines = lines;
    return this;
  }

  /** Allows at most this many threads. */
  public FilterJobBuilder threads(int threads) {
    this.threads = threads;
    return this;
  }

  /** Refuses pictures of more pixels. */
  public FilterJobBuilder maxPixels(long pixels) {
    limits = new Limits(pixels, limits.taps(), limits.bytes());
    return this;
  }

  /** Refuses kernels and masks of more taps. */
  public FilterJobBuilder maxKernel(long taps) {
    limits = new Limits(limits.pixels(), taps, limits.bytes());
    return this;
  }

  /** Refuses larger files, where they have to be read whole. */
  public FilterJobBuilder maxBytes(long bytes) {
    limits = new Limits(limits.pixels(), limits.taps(), bytes);
    return this;
  }

  /**
   * Returns the job. Kernel and mask files are read now.
   *
   * @throws IllegalArgumentException if there is no step, or a step or an option is wrong
   * @throws IOException if a kernel or mask file cannot be read
   */
  public FilterJob build() throws IOException {
    TableOptions table =
        new TableOptions(delimiter, decimal, encoding, headerLines, columns, groupBy, alongRows);
    require(
        !steps.isEmpty(), "give at least one step, such as --kernel gaussian:2 or --dilate disk:3");
    require(
        !causal || anchor.isEmpty(),
        "--mode causal anchors a kernel at its first tap, so --anchor does not go with it");
    List<String> warnings = new ArrayList<>();
    StepReader reader = new StepReader(table, limits, normalize, warnings::add);
    List<Step> read = new ArrayList<>();
    for (Pending step : steps) {
      read.addAll(step.read(reader));
    }
    for (String warning : strict ? warnings : List.<String>of()) {
      require(!warning.contains(": warning: "), warning + " (--strict)");
    }
    Settings settings =
        new Settings(
            List.copyOf(read),
            new StepOptions(iterations, balance, anchor, String.join(" ", recipe)),
            new Settings.Edges(mode, causal, boundary),
            new Settings.Gaps(Missing.of(missing), skipNan || keepGaps, keepGaps),
            axes,
            sampleRate,
            type,
            fit,
            strict,
            new Settings.Pictures(
                linearLight, quality, stack, keepMetadata, paletteIndices, List.copyOf(hdus)),
            table,
            limits);
    return new FilterJob(new FileFilter(settings, inputFormat, 1), warnings).withThreads(threads);
  }

  private FilterJobBuilder add(Pending step) {
    steps.add(step);
    return this;
  }

  private FilterJobBuilder add(StepFlag flag, String value) {
    // A file's history names a kernel's file, but not its folder.
    recipe.add((flag.name() + " " + value.substring(value.lastIndexOf('/') + 1)).strip());
    return add(
        reader ->
            PhysicalStep.hasUnit(value)
                ? PhysicalStep.of(flag, value, reader)
                : flag.parser().parse(value, reader));
  }

  private FilterJobBuilder morphology(Numbers mask, boolean erode) {
    recipe.add((erode ? "--erode" : "--dilate") + " (given)");
    return add(reader -> List.of(new MorphologyStep(reader.shape("that was given", mask), erode)));
  }

  private static Numbers numbers(Grid<double[]> grid) {
    require(grid.data().length == grid.size(), "a filter job takes real kernels only");
    return Numbers.of(grid.shape(), grid.data().clone(), "f8");
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
