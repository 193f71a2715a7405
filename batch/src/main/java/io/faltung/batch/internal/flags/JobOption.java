package io.faltung.batch.internal.flags;

import io.faltung.batch.internal.spec.Kind;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The flags of {@code faltung filter} that are not steps. Parsing, checks and help all come from
 * here.
 */
public enum JobOption {
  OUTPUT(
      Flag.Group.FILES,
      Value.TEXT,
      "OUT",
      "A file, whose ending picks the format; a folder; or - for standard output."),
  FORMAT(
      Flag.Group.FILES,
      Value.ENDING,
      "ENDING",
      "Convert the files that go into a folder or to standard output, as in --format png."),
  INCLUDE(
      Flag.Group.FILES,
      Value.GLOB,
      "GLOB",
      "Take only the files of a folder that match, as in --include '*.tif'."),
  EXCLUDE(Flag.Group.FILES, Value.GLOB, "GLOB", "Leave out the files and folders that match."),
  OVERWRITE(Flag.Group.FILES, "Replace outputs that exist."),
  SKIP_EXISTING(Flag.Group.FILES, "Pass over inputs whose outputs exist, to resume a job."),
  DRY_RUN(
      Flag.Group.FILES,
      "Say how each file would be read and where it would go, and write nothing."),
  QUIET(Flag.Group.FILES, "Say only warnings and errors."),
  NORMALIZE(Flag.Group.ANY, "Divide each given kernel by its sum."),
  ANCHOR(
      Flag.Group.ANY,
      Value.INDICES,
      "I,J",
      "The centre of each kernel and PSF, from 0, slowest axis first (default: the middle)."),
  ITERATIONS(Flag.Group.ANY, Value.COUNT, "N", "The rounds of --deconvolve (default: 20)."),
  ACCELERATE(
      Flag.Group.ANY,
      "Extrapolate between the rounds of --deconvolve, so that far fewer are needed."),
  BACKGROUND(
      Flag.Group.ANY,
      Value.AMOUNT,
      "LEVEL",
      "The sky or offset in each sample, which --deconvolve and --wiener take out."),
  BALANCE(
      Flag.Group.ANY,
      Value.AMOUNT,
      "B",
      "How far --wiener gives up detail for less noise (default: 0.01)."),
  MODE(
      Flag.Group.ANY,
      Value.MODE,
      "M",
      "same, full, valid or causal (default: same; full for audio with an impulse response)."),
  BOUNDARY(
      Flag.Group.ANY,
      Value.BOUNDARY,
      "B",
      "zero, constant:V, nearest, reflect, mirror or wrap (default: reflect; zero for audio or causal)."),
  SKIP_NAN(Flag.Group.ANY, "Fill gaps from their neighbours."),
  KEEP_GAPS(Flag.Group.ANY, "Each gap stays a gap, and nothing else becomes one (the default)."),
  NO_KEEP_GAPS(Flag.Group.ANY, "Make a gap of each output whose window holds one."),
  STRICT(Flag.Group.ANY, "Fail each file that earns a warning, and write nothing for it."),
  MISSING(
      Flag.Group.ANY,
      Value.NAMES,
      "V,...",
      "Values or words that mark a gap. Gaps are written back as the first."),
  TYPE(Flag.Group.ANY, Value.TYPE, "T", "The output's sample type, such as uint16 or float32."),
  INPUT_FORMAT(
      Flag.Group.ANY,
      Value.ENDING,
      "ENDING",
      "The format of standard input, or of files whose ending gives none."),
  STACK(Flag.Group.PICTURES, "Filter across the slices of a TIFF or a FITS cube too."),
  HDU(
      Flag.Group.PICTURES,
      Value.NAMES,
      "NAME,...",
      "The FITS extensions to filter, by name or number from 0 (default: all but masks and errors)."),
  LINEAR_LIGHT(Flag.Group.PICTURES, "Undo the sRGB curve while filtering."),
  PALETTE(
      Flag.Group.PICTURES,
      Value.PALETTE,
      "WHAT",
      "colours, or indices, which keeps the table (default: indices in a map)."),
  KEEP_METADATA(Flag.Group.PICTURES, "Carry EXIF, XMP, IPTC and text over, but no thumbnail."),
  QUALITY(
      Flag.Group.PICTURES,
      Value.PERCENT,
      "Q",
      "JPEG quality, from 1 to 100 (default: 90; in place, the file's own)."),
  FIT(Flag.Group.AUDIO, "Scale down to full scale, floats too (default: only what would clip)."),
  NO_FIT(Flag.Group.AUDIO, "Keep the level, and let samples clip."),
  COLUMNS(
      Flag.Group.TABLES,
      Value.NAMES,
      "C,...",
      "The columns to filter, by name or by number from 1 (default: the measurements)."),
  ALONG(
      Flag.Group.TABLES,
      Value.ALONG,
      "WHAT",
      "columns (default), or rows if each row is a signal."),
  GROUP_BY(
      Flag.Group.TABLES,
      Value.TEXT,
      "COLUMN",
      "Filter the rows apart for each value of a column, such as a sensor's name; none keeps them together."),
  SAMPLE_RATE(
      Flag.Group.TABLES,
      Value.AMOUNT,
      "HZ",
      "For kernels in Hz, also on arrays (default: what a time column gives)."),
  DELIMITER(
      Flag.Group.TABLES,
      Value.DELIMITER,
      "D",
      "What parts the cells: comma, semicolon, tab, space, none, or a character."),
  DECIMAL(Flag.Group.TABLES, Value.DECIMAL, "MARK", "The decimal mark: point or comma."),
  ENCODING(Flag.Group.TABLES, Value.CHARSET, "NAME", "The character set, such as windows-1251."),
  HEADER_LINES(Flag.Group.TABLES, Value.WHOLE, "N", "How many lines stand above the data."),
  AXES(
      Flag.Group.ARRAYS,
      Value.AXES,
      "I,J",
      "The axes along which the steps run, from 0 (default: all)."),
  THREADS(Flag.Group.LIMITS, Value.COUNT, "N", "At most this many threads (default: every core)."),
  MAX_PIXELS(Flag.Group.LIMITS, Value.LIMIT, "N", "Refuse larger pictures (default: 500,000,000)."),
  MAX_KERNEL(
      Flag.Group.LIMITS,
      Value.LIMIT,
      "N",
      "Refuse kernels and masks of more taps (default: 16,777,216)."),
  MAX_BYTES(
      Flag.Group.LIMITS,
      Value.LIMIT,
      "N",
      "Refuse larger files, where they are read whole (default: 2,000,000,000).");

  private final Flag.Group group;
  private final Value value;
  private final String label;
  private final String help;

  JobOption(Flag.Group group, String help) {
    this(group, Value.SWITCH, "", help);
  }

  JobOption(Flag.Group group, Value value, String label, String help) {
    this.value = value;
    this.group = group;
    this.label = label;
    this.help = help;
  }

  /** Returns the option of this name, such as {@code --mode}, or null. */
  public static @Nullable JobOption named(String name) {
    for (JobOption option : values()) {
      if (option.toString().equals(name)) {
        return option;
      }
    }
    return null;
  }

  /** Returns what the parser and the help need to know of it. */
  public Flag flag() {

    return new Flag(toString(), group, label, help, value == Value.GLOB || value == Value.NAMES);
  }

  /** Tells whether this says anything about files of a kind. */
  public boolean appliesTo(Kind kind) {
    return group.kind == null
        || group.kind == kind
        || (this == SAMPLE_RATE && kind != Kind.PICTURE);
  }

  @Override
  public String toString() {
    return "--" + name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  Value value() {
    return value;
  }
}
