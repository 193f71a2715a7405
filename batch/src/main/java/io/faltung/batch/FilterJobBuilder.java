package io.faltung.batch;

import io.faltung.batch.internal.base.Numbers;
import io.faltung.batch.internal.flags.JobOption;
import io.faltung.batch.internal.flags.Options;
import io.faltung.batch.internal.job.FileFilter;
import io.faltung.batch.internal.job.Formats;
import io.faltung.batch.internal.job.PhysicalStep;
import io.faltung.batch.internal.job.StepReader;
import io.faltung.batch.internal.spec.Settings;
import io.faltung.batch.internal.spec.Step;
import io.faltung.batch.internal.spec.StepFlag;
import io.faltung.batch.internal.steps.DeconvolutionStep;
import io.faltung.batch.internal.steps.DistanceStep;
import io.faltung.batch.internal.steps.GradientStep;
import io.faltung.batch.internal.steps.IirStep;
import io.faltung.batch.internal.steps.KernelStep;
import io.faltung.batch.internal.steps.MorphologyStep;
import io.faltung.batch.internal.steps.ResampleStep;
import io.faltung.batch.internal.steps.ResizeStep;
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
import java.util.stream.Collectors;

/**
 * Collects the steps and options of a {@link FilterJob}. Each method is the command line's flag of
 * that name. Steps run in the order in which they are added, and options hold for all of them. One
 * thread uses a builder at a time.
 */
public final class FilterJobBuilder {
  private final List<Pending> steps = new ArrayList<>();
  private final List<String> recipe = new ArrayList<>();
  private final Options options = new Options();

  /** A step whose file is read once all the options are known. */
  private interface Pending {
    Step read(StepReader reader) throws IOException;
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
    return set(option, value);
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
    return add(reader -> new KernelStep(reader.kernel("that was given", numbers, null)));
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

  /** Adds a top hat: the samples less their opening. */
  public FilterJobBuilder topHat(String shape) {
    return add(MorphologyStep.TOP_HAT, shape);
  }

  /** Adds a change of size, such as {@code 1024x768}, {@code 1024x} or {@code 50%,area}. */
  public FilterJobBuilder resize(String size) {
    return add(ResizeStep.FLAG, size);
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

  /**
   * Adds a Butterworth filter, given as on the command line: {@code 4,low,30} or {@code
   * 2,band,0.5,40}.
   */
  public FilterJobBuilder butterworth(String filter) {
    return add(IirStep.BUTTERWORTH, filter);
  }

  /** Adds a notch at this many Hz. */
  public FilterJobBuilder notch(double hertz) {
    return add(IirStep.NOTCH, String.valueOf(hertz));
  }

  /** Adds a change of sample rate, to this many Hz. */
  public FilterJobBuilder resample(double hertz) {
    return add(ResampleStep.FLAG, String.valueOf(hertz));
  }

  /** Chooses the rounds of Richardson-Lucy deconvolution. The default is 20. */
  public FilterJobBuilder iterations(int rounds) {
    return set(JobOption.ITERATIONS, rounds);
  }

  /** Extrapolates between the rounds of Richardson-Lucy deconvolution. */
  public FilterJobBuilder accelerate() {
    return set(JobOption.ACCELERATE, "");
  }

  /**
   * Gives the level that was added to each sample after the blur, which deconvolution takes out.
   */
  public FilterJobBuilder background(double level) {
    return set(JobOption.BACKGROUND, level);
  }

  /** Chooses how far Wiener deconvolution gives up detail for less noise. The default is 0.01. */
  public FilterJobBuilder balance(double balance) {
    return set(JobOption.BALANCE, balance);
  }

  /** Chooses the tap of each kernel and PSF that lies over an output, on each axis. */
  public FilterJobBuilder anchor(int... tap) {
    return set(JobOption.ANCHOR, list(tap));
  }

  /** Divides each given kernel by its sum. */
  public FilterJobBuilder normalize() {
    return set(JobOption.NORMALIZE, "");
  }

  /**
   * Chooses the outputs. The default is {@code SAME}, and {@code FULL} for audio with a response.
   */
  public FilterJobBuilder mode(Mode mode) {
    return set(JobOption.MODE, mode.name());
  }

  /** Chooses the first outputs of the full result: the input's length, and nothing early. */
  public FilterJobBuilder causal() {
    return set(JobOption.MODE, "causal");
  }

  /**
   * Chooses what lies beyond the data. The default is a reflection, and zero for audio or a causal
   * filter.
   */
  public FilterJobBuilder boundary(Boundary boundary) {
    require(
        boundary.value() == null || boundary.value() instanceof Number,
        "a constant boundary is a number, not " + boundary);
    return put(JobOption.BOUNDARY, boundary);
  }

  /** Fills gaps from their neighbours. */
  public FilterJobBuilder skipNan() {
    return set(JobOption.SKIP_NAN, "");
  }

  /** Makes a gap of each output whose window holds one. */
  public FilterJobBuilder noKeepGaps() {
    return set(JobOption.NO_KEEP_GAPS, "");
  }

  /** Keeps each gap a gap, and lets nothing else become one. This is the default. */
  public FilterJobBuilder keepGaps() {
    return set(JobOption.KEEP_GAPS, "");
  }

  /** Fails each file that earns a warning, and writes nothing for it. */
  public FilterJobBuilder strict() {
    return set(JobOption.STRICT, "");
  }

  /** Adds FITS extensions to filter, by name or by number from 0. The others are carried over. */
  public FilterJobBuilder hdu(String... names) {
    return put(JobOption.HDU, List.of(names));
  }

  /** Takes each row of a table for a signal, instead of each column. */
  public FilterJobBuilder alongRows() {
    return set(JobOption.ALONG, "rows");
  }

  /** Adds values or words that mark a gap. Gaps are written back as the first. */
  public FilterJobBuilder missing(String... marks) {
    return put(JobOption.MISSING, List.of(marks));
  }

  /** Chooses the axes of an array along which the steps run; negative ones count from the last. */
  public FilterJobBuilder axes(int... axes) {
    return set(JobOption.AXES, list(axes));
  }

  /** Gives the sample rate of tables and arrays, in Hz. */
  public FilterJobBuilder sampleRate(double hertz) {
    return set(JobOption.SAMPLE_RATE, hertz);
  }

  /**
   * Chooses the output's sample type. Pictures and arrays keep their values, and audio its
   * loudness.
   */
  public FilterJobBuilder type(NumberType type) {
    return set(JobOption.TYPE, type);
  }

  /** Gives the ending, such as {@code csv}, to assume where an input's own gives no format. */
  public FilterJobBuilder inputFormat(String ending) {
    return set(JobOption.INPUT_FORMAT, ending);
  }

  /** Undoes the sRGB curve while filtering pictures. */
  public FilterJobBuilder linearLight() {
    return set(JobOption.LINEAR_LIGHT, "");
  }

  /** Chooses the quality of JPEG output, from 1 to 100. */
  public FilterJobBuilder quality(int quality) {
    return set(JobOption.QUALITY, quality);
  }

  /** Makes a picture's slices a leading axis. */
  public FilterJobBuilder stack() {
    return set(JobOption.STACK, "");
  }

  /** Carries EXIF, XMP, IPTC and text over, but no thumbnail. */
  public FilterJobBuilder keepMetadata() {
    return set(JobOption.KEEP_METADATA, "");
  }

  /** Filters a palette picture's indices, and keeps its table. */
  public FilterJobBuilder paletteIndices() {
    return set(JobOption.PALETTE, "indices");
  }

  /** Keeps the level of audio, and lets samples clip. */
  public FilterJobBuilder noFit() {
    return set(JobOption.NO_FIT, "");
  }

  /**
   * Scales audio down to full scale. By default only audio that would clip is scaled, and floats
   * never clip.
   */
  public FilterJobBuilder fit() {
    return set(JobOption.FIT, "");
  }

  /** Adds columns of a table to filter, by name or by number from 1. */
  public FilterJobBuilder columns(String... names) {
    return put(JobOption.COLUMNS, List.of(names));
  }

  /** Filters a table's rows apart for each value of a column. */
  public FilterJobBuilder groupBy(String column) {
    return set(JobOption.GROUP_BY, column);
  }

  /**
   * Says what parts a table's cells: a space for any white space, or {@code '\0'} for one column.
   */
  public FilterJobBuilder delimiter(char delimiter) {
    return put(JobOption.DELIMITER, delimiter);
  }

  /** Says whether a table's decimal mark is a point or a comma. */
  public FilterJobBuilder decimal(char mark) {
    return put(JobOption.DECIMAL, mark);
  }

  /** Says how a table's text is encoded. */
  public FilterJobBuilder encoding(Charset charset) {
    return set(JobOption.ENCODING, charset.name());
  }

  /** Says how many lines stand above a table's data. */
  public FilterJobBuilder headerLines(int lines) {
    return set(JobOption.HEADER_LINES, lines);
  }

  /** Allows at most this many threads. */
  public FilterJobBuilder threads(int threads) {
    return set(JobOption.THREADS, threads);
  }

  /** Refuses pictures of more pixels. */
  public FilterJobBuilder maxPixels(long pixels) {
    return set(JobOption.MAX_PIXELS, pixels);
  }

  /** Refuses kernels and masks of more taps. */
  public FilterJobBuilder maxKernel(long taps) {
    return set(JobOption.MAX_KERNEL, taps);
  }

  /** Refuses larger files, where they have to be read whole. */
  public FilterJobBuilder maxBytes(long bytes) {
    return set(JobOption.MAX_BYTES, bytes);
  }

  /**
   * Returns the job. Kernel and mask files are read now.
   *
   * @throws IllegalArgumentException if there is no step, or a step or an option is wrong
   * @throws IOException if a kernel or mask file cannot be read
   */
  public FilterJob build() throws IOException {
    require(
        !steps.isEmpty(), "give at least one step, such as --kernel gaussian:2 or --dilate disk:3");
    List<String> warnings = new ArrayList<>();
    StepReader reader =
        new StepReader(
            options.table(), options.limits(), options.has(JobOption.NORMALIZE), warnings::add);
    List<Step> read = new ArrayList<>();
    for (Pending step : steps) {
      read.add(step.read(reader));
    }
    Settings settings = options.settings(read, String.join(" ", recipe));
    for (String warning : settings.strict() ? warnings : List.<String>of()) {
      require(!warning.contains(": warning: "), warning + " (--strict)");
    }
    int threads = options.get(JobOption.THREADS, Runtime.getRuntime().availableProcessors());
    return new FilterJob(
        new FileFilter(settings, options.given(JobOption.INPUT_FORMAT), threads), warnings);
  }

  private FilterJobBuilder set(JobOption option, Object value) {
    if (option == JobOption.INPUT_FORMAT) {
      Formats.require("." + value);
    }
    options.read(option, value.toString());
    return this;
  }

  private FilterJobBuilder put(JobOption option, Object value) {
    options.put(option, value);
    return this;
  }

  private static String list(int[] numbers) {
    return Arrays.stream(numbers).mapToObj(String::valueOf).collect(Collectors.joining(","));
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
    return add(
        reader ->
            new MorphologyStep(
                reader.shape("that was given", mask),
                erode ? MorphologyStep.Operation.ERODE : MorphologyStep.Operation.DILATE));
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
