package io.faltung.batch;

import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.flags.JobOption;
import io.faltung.batch.types.NumberType;
import io.faltung.core.Mode;
import java.util.Arrays;

/** Reads the text that follows an option, and calls the builder's method for it. */
record OptionValues(JobOption option) {

  FilterJobBuilder apply(FilterJobBuilder job, String value) {
    return switch (option) {
      case NORMALIZE -> job.normalize();
      case MODE ->
          Names.of(Extent.class, "--mode", value) == Extent.CAUSAL
              ? job.causal()
              : job.mode(Names.of(Mode.class, "--mode", value));
      case BOUNDARY -> job.boundary(Names.boundary(value));
      case ANCHOR -> job.anchor(wholes(value));
      case ITERATIONS -> job.iterations(whole(value));
      case BALANCE -> job.balance(number(value));
      case SKIP_NAN -> job.skipNan();
      case KEEP_GAPS -> job.keepGaps();
      case STRICT -> job.strict();
      case HDU -> job.hdu(value.split(",", -1));
      case ALONG -> Names.of(Along.class, "--along", value) == Along.ROWS ? job.alongRows() : job;
      case MISSING -> job.missing(value.split(",", -1));
      case TYPE -> job.type(Names.of(NumberType.class, "--type", value));
      case INPUT_FORMAT -> job.inputFormat(Names.bareEnding(value));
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
      case AXES -> job.axes(wholes(value));
      case THREADS -> job.threads(whole(value));
      case MAX_PIXELS -> job.maxPixels((long) number(value));
      case MAX_KERNEL -> job.maxKernel((long) number(value));
      case MAX_BYTES -> job.maxBytes((long) number(value));
      case OUTPUT, FORMAT, INCLUDE, EXCLUDE, OVERWRITE, SKIP_EXISTING, DRY_RUN, QUIET ->
          throw new IllegalArgumentException(option + " chooses files, and is no part of a job");
    };
  }

  private enum Extent {
    SAME,
    FULL,
    VALID,
    CAUSAL
  }

  private enum Along {
    COLUMNS,
    ROWS
  }

  private enum Palette {
    COLOURS,
    INDICES
  }

  private double number(String value) {
    try {
      return Double.parseDouble(value);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(option + " needs a number, not '" + value + "'");
    }
  }

  private int[] wholes(String values) {
    return Arrays.stream(values.split(",", -1)).mapToInt(this::whole).toArray();
  }

  private int whole(String value) {
    double number = number(value);
    if (number != (int) number) {
      throw new IllegalArgumentException(option + " needs a whole number, not '" + value + "'");
    }
    return (int) number;
  }
}
