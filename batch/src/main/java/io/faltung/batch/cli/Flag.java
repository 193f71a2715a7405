package io.faltung.batch.cli;

import io.faltung.batch.FilterJobBuilder;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.format.Kind;
import io.faltung.batch.types.NumberType;
import io.faltung.core.Mode;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The flags of {@code faltung filter}: one table, from which parsing, help and completion are all
 * made.
 */
enum Flag {
  KERNEL(
      Group.STEPS,
      "SPEC",
      "Convolve with a named kernel (see 'faltung kernels'), inline numbers such as '1,2,1;2,4,2', or a file."),
  DILATE(
      Group.STEPS, "SHAPE", "Take the greatest value under box:N, disk:R, cross:N or a mask file."),
  ERODE(Group.STEPS, "SHAPE", "Take the least value under a shape."),
  OPEN(Group.STEPS, "SHAPE", "Erode, then dilate."),
  CLOSE(Group.STEPS, "SHAPE", "Dilate, then erode."),
  DISTANCE(Group.STEPS, "", "Give each sample's distance to the nearest zero."),
  OUTPUT(
      Group.FILES,
      "OUT",
      "A file, whose ending picks the format; a folder; or - for standard output."),
  FORMAT(
      Group.FILES,
      "ENDING",
      "Convert the files that go into a folder or to standard output, as in --format png."),
  INCLUDE(
      Group.FILES, "GLOB", "Take only the files of a folder that match, as in --include '*.tif'."),
  EXCLUDE(Group.FILES, "GLOB", "Leave out the files and folders that match."),
  OVERWRITE(Group.FILES, "", "Replace outputs that exist."),
  SKIP_EXISTING(Group.FILES, "", "Pass over inputs whose outputs exist, to resume a job."),
  DRY_RUN(
      Group.FILES, "", "Say how each file would be read and where it would go, and write nothing."),
  QUIET(Group.FILES, "", "Say only warnings and errors."),
  NORMALIZE(Group.ANY, "", "Divide each given kernel by its sum."),
  MODE(
      Group.ANY,
      "M",
      "same, full, valid or causal (default: same; full for audio with an impulse response)."),
  BOUNDARY(
      Group.ANY,
      "B",
      "zero, constant:V, nearest, reflect, mirror or wrap (default: reflect; zero for audio or causal)."),
  SKIP_NAN(Group.ANY, "", "Fill gaps from their neighbours, instead of spreading them."),
  MISSING(
      Group.ANY, "V,...", "Values or words that mark a gap. Gaps are written back as the first."),
  TYPE(Group.ANY, "T", "The output's sample type, such as uint16 or float32."),
  INPUT_FORMAT(
      Group.ANY, "ENDING", "The format of standard input, or of files whose ending gives none."),
  STACK(Group.PICTURES, "", "Filter across the slices of a TIFF or a FITS cube too."),
  LINEAR_LIGHT(Group.PICTURES, "", "Undo the sRGB curve while filtering."),
  PALETTE(Group.PICTURES, "WHAT", "colours (default), or indices, which keeps the table."),
  KEEP_METADATA(Group.PICTURES, "", "Carry EXIF, XMP, IPTC and text over, but no thumbnail."),
  QUALITY(Group.PICTURES, "Q", "JPEG quality, from 1 to 100 (default: 90)."),
  FIT(Group.AUDIO, "", "Scale down if the output would clip."),
  COLUMNS(
      Group.TABLES,
      "C,...",
      "The columns to filter, by name or by number from 1 (default: the measurements)."),
  GROUP_BY(
      Group.TABLES,
      "COLUMN",
      "Filter the rows apart for each value of a column, such as a sensor's name."),
  SAMPLE_RATE(
      Group.TABLES, "HZ", "For kernels in Hz, also on arrays (default: what a time column gives)."),
  DELIMITER(
      Group.TABLES,
      "D",
      "What parts the cells: comma, semicolon, tab, space, none, or a character."),
  DECIMAL(Group.TABLES, "MARK", "The decimal mark: point or comma."),
  ENCODING(Group.TABLES, "NAME", "The character set, such as windows-1251."),
  HEADER_LINES(Group.TABLES, "N", "How many lines stand above the data."),
  AXES(Group.ARRAYS, "I,J", "The axes along which the steps run, from 0 (default: all)."),
  THREADS(Group.LIMITS, "N", "At most this many threads (default: every core)."),
  MAX_PIXELS(Group.LIMITS, "N", "Refuse larger pictures (default: 500,000,000)."),
  MAX_KERNEL(Group.LIMITS, "N", "Refuse kernels and masks of more taps (default: 16,777,216)."),
  MAX_BYTES(
      Group.LIMITS,
      "N",
      "Refuse larger files, where they are read whole (default: 2,000,000,000).");

  /** The headings of the help, and the kind of file that each is for. */
  enum Group {
    STEPS("Steps, in the order given", null),
    FILES("Files", null),
    ANY("Any kind of file", null),
    PICTURES("Pictures", Kind.PICTURE),
    AUDIO("Audio", Kind.AUDIO),
    TABLES("Tables", Kind.TABLE),
    ARRAYS("Arrays", Kind.ARRAY),
    LIMITS("Limits", null);

    final String heading;
    final @Nullable Kind kind;

    Group(String heading, @Nullable Kind kind) {
      this.heading = heading;
      this.kind = kind;
    }
  }

  final Group group;
  final String label;
  final String description;

  Flag(Group group, String label, String description) {
    this.group = group;
    this.label = label;
    this.description = description;
  }

  @Override
  public String toString() {
    return "--" + name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Tells whether this says anything of files of a kind. */
  boolean appliesTo(Kind kind) {
    return group.kind == null
        || group.kind == kind
        || (this == SAMPLE_RATE && kind != Kind.PICTURE);
  }

  /** Puts this flag's value into a job. Those of {@link Group#FILES} are not the job's. */
  FilterJobBuilder apply(FilterJobBuilder job, String value) {
    return switch (this) {
      case KERNEL -> job.kernel(value);
      case DILATE -> job.dilate(value);
      case ERODE -> job.erode(value);
      case OPEN -> job.open(value);
      case CLOSE -> job.close(value);
      case DISTANCE -> job.distance();
      case NORMALIZE -> job.normalize();
      case MODE ->
          Names.of(Extent.class, "--mode", value) == Extent.CAUSAL
              ? job.causal()
              : job.mode(Names.of(Mode.class, "--mode", value));
      case BOUNDARY -> job.boundary(Names.boundary(value));
      case SKIP_NAN -> job.skipNan();
      case MISSING -> job.missing(value.split(",", -1));
      case TYPE -> job.type(Names.of(NumberType.class, "--type", value));
      case INPUT_FORMAT -> job.inputFormat(ending(value));
      case STACK -> job.stack();
      case LINEAR_LIGHT -> job.linearLight();
      case PALETTE ->
          Names.of(Palette.class, "--palette", value) == Palette.INDICES
              ? job.paletteIndices()
              : job;
      case KEEP_METADATA -> job.keepMetadata();
      case QUALITY -> job.quality(whole(value));
      case FIT -> job.fit();
      case COLUMNS -> job.columns(value.split(",", -1));
      case GROUP_BY -> job.groupBy(value);
      case SAMPLE_RATE -> job.sampleRate(number(value));
      case DELIMITER -> job.delimiter(Names.delimiter(value));
      case DECIMAL -> job.decimal(Names.decimal(value));
      case ENCODING -> job.encoding(Names.charset(value));
      case HEADER_LINES -> job.headerLines(whole(value));
      case AXES -> job.axes(Arrays.stream(value.split(",", -1)).mapToInt(this::whole).toArray());
      case THREADS -> job.threads(whole(value));
      case MAX_PIXELS -> job.maxPixels((long) number(value));
      case MAX_KERNEL -> job.maxKernel((long) number(value));
      case MAX_BYTES -> job.maxBytes((long) number(value));
      case OUTPUT, FORMAT, INCLUDE, EXCLUDE, OVERWRITE, SKIP_EXISTING, DRY_RUN, QUIET -> job;
    };
  }

  private enum Extent {
    SAME,
    FULL,
    VALID,
    CAUSAL
  }

  private enum Palette {
    COLOURS,
    INDICES
  }

  static String ending(String value) {
    return (value.startsWith(".") ? value.substring(1) : value).toLowerCase(Locale.ROOT);
  }

  private double number(String value) {
    try {
      return Double.parseDouble(value);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(this + " needs a number, not '" + value + "'");
    }
  }

  private int whole(String value) {
    double number = number(value);
    if (number != (int) number) {
      throw new IllegalArgumentException(this + " needs a whole number, not '" + value + "'");
    }
    return (int) number;
  }
}
