package io.faltung.batch.internal.flags;

import io.faltung.batch.internal.base.Names;
import io.faltung.batch.types.NumberType;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** The kinds of value that options take, each with how it is read and checked. */
enum Value {
  SWITCH,
  TEXT,
  /** Text that may be given more than once. */
  GLOB,
  /** Names parted by commas, which may be given more than once. */
  NAMES,
  /** A whole number from one. */
  COUNT,
  /** A whole number from zero. */
  WHOLE,
  PERCENT,
  /** A finite number from zero. */
  AMOUNT,
  LIMIT,
  INDICES,
  AXES,
  MODE,
  BOUNDARY,
  TYPE,
  ENDING,
  DELIMITER,
  DECIMAL,
  CHARSET,
  ALONG,
  PALETTE;

  private enum Along {
    COLUMNS,
    ROWS
  }

  private enum Palette {
    COLOURS,
    INDICES
  }

  /** Returns what some text stands for, or throws with the flag's name. */
  Object read(String flag, String text) {
    return switch (this) {
      case SWITCH -> true;
      case TEXT, GLOB -> text;
      case NAMES -> List.of(text.split(",", -1));
      case COUNT -> whole(flag, text, 1);
      case WHOLE -> whole(flag, text, 0);
      case PERCENT -> {
        int percent = whole(flag, text, Integer.MIN_VALUE);
        yield checked(
            percent, percent >= 1 && percent <= 100, flag + " is from 1 to 100, not " + text);
      }
      case AMOUNT -> {
        double amount = number(flag, text);
        yield checked(
            amount,
            amount >= 0 && Double.isFinite(amount),
            flag + " is finite and not negative, not " + text);
      }
      case LIMIT -> (long) number(flag, text);
      case INDICES -> {
        List<Integer> indices = wholes(flag, text);
        yield checked(
            indices,
            indices.stream().allMatch(index -> index >= 0),
            flag + " counts from 0, and is not negative");
      }
      case AXES -> {
        List<Integer> axes = wholes(flag, text);
        yield checked(
            axes,
            !axes.isEmpty() && Set.copyOf(axes).size() == axes.size(),
            flag + " needs at least one axis, and none twice");
      }
      case MODE -> Names.of(Extent.class, flag, text);
      case BOUNDARY -> Names.boundary(text);
      case TYPE -> Names.of(NumberType.class, flag, text);
      case ENDING -> Names.bareEnding(text);
      case DELIMITER -> Names.delimiter(text);
      case DECIMAL -> Names.decimal(text);
      case CHARSET -> Names.charset(text).name();
      case ALONG -> Names.of(Along.class, flag, text) == Along.ROWS;
      case PALETTE -> Names.of(Palette.class, flag, text) == Palette.INDICES;
    };
  }

  private static Object checked(Object value, boolean valid, String otherwise) {
    if (!valid) {
      throw new IllegalArgumentException(otherwise);
    }
    return value;
  }

  private static double number(String flag, String text) {
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(flag + " needs a number, not '" + text + "'");
    }
  }

  private static List<Integer> wholes(String flag, String text) {
    return text.isEmpty()
        ? List.of()
        : Arrays.stream(text.split(",", -1))
            .map(each -> whole(flag, each, Integer.MIN_VALUE))
            .toList();
  }

  private static int whole(String flag, String text, int least) {
    double number = number(flag, text);
    if (number != (int) number) {
      throw new IllegalArgumentException(flag + " needs a whole number, not '" + text + "'");
    }
    if (number < least) {
      throw new IllegalArgumentException(flag + " is at least " + least + ", not " + text);
    }
    return (int) number;
  }
}
