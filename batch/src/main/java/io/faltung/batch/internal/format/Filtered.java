package io.faltung.batch.internal.format;

import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.rows.Codec;
import io.faltung.batch.internal.rows.Derived;
import io.faltung.batch.internal.rows.Encoder;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.spec.Format;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A file's parts after the job's steps. */
public final class Filtered implements Source {
  private final Source source;
  private final Task task;
  private final Surroundings surroundings;

  /**
   * Writers ask for a part more than once, and a step that holds all its samples does its work each
   * time.
   */
  private @Nullable Samples last;

  private int lastIndex;

  /** Wraps a file, once it is known that its reader gives every sample that it declares. */
  public Filtered(Source source, Surroundings surroundings, Task task) throws IOException {
    this.surroundings = surroundings;
    this.source = source;
    this.task = task;
    double given = 0;
    for (int i = 0; i < source.count(); i++) {
      given += source.part(i).count();
    }
    if (given != source.declared()) {
      throw new IOException(
          "the file declares "
              + Decimals.format(source.declared())
              + " samples, but "
              + Decimals.format(given)
              + " could be read; nothing was written");
    }
  }

  /** What the files beside this one say of its samples. */
  public interface Surroundings {
    /** Those of a stream. */
    Surroundings NONE = new Surroundings() {};

    /** Returns a part as it is to be filtered. */
    default Samples complete(Samples stored) throws IOException {
      return stored;
    }

    /** Returns a filtered part as it is to be written. */
    default Samples finish(Samples filtered) {
      return filtered;
    }
  }

  /** Returns the file as it was read. */
  public Source stored() {
    return source;
  }

  @Override
  public int count() {
    return source.count();
  }

  @Override
  public int[] outer() {
    return source.outer();
  }

  @Override
  public double declared() {
    return source.declared();
  }

  @Override
  public synchronized Samples part(int index) throws IOException {
    if (last == null || lastIndex != index) {
      last = null;
      Samples stored = surroundings.complete(source.part(index));
      Samples filtered = stored.description().filter(withGaps(stored), task);
      // A mark of the user's is written in the output's scale.
      if (filtered.mark() != stored.mark()) {
        filtered = filtered.markedBy(marksScale(filtered).stored(filtered.mark()));
      }
      last = surroundings.finish(filtered);
      lastIndex = index;
    }
    return last;
  }

  /** Returns what lies between the marks that a user names and the numbers of some samples. */
  private Scale marksScale(Samples samples) {
    return task.from().has(Format.Trait.PHYSICAL_MARKS) ? samples.scale() : Scale.NONE;
  }

  /** Turns what the file and the user say marks a gap into NaN. */
  private Samples withGaps(Samples stored) {
    double[] given = task.settings().gaps().missing().values();
    if (given.length == 0 && Double.isNaN(stored.mark())) {
      return stored;
    }
    double[] marks =
        DoubleStream.concat(
                Arrays.stream(given).map(marksScale(stored)::stored),
                DoubleStream.of(stored.mark(), limitNear(stored)))
            .map(mark -> stored.description().valueOf(Codec.asStored(stored.type(), mark)))
            .toArray();
    Rows rows =
        Derived.map(
            stored.rows(),
            value -> {
              for (double mark : marks) {
                if (value == mark) {
                  return Double.NaN;
                }
              }
              return value;
            });
    NumberType type = Objects.requireNonNullElse(task.settings().type(), stored.type());
    boolean keeps =
        !Double.isNaN(stored.mark())
            && (given.length == 0 || Encoder.holds(type, type.bits(), stored.mark()));
    return stored.with(rows).withGaps(true).markedBy(keeps ? stored.mark() : given[0]);
  }

  /**
   * The least float, printed with too few digits, is a common mark. Returns it for a mark that
   * near, and otherwise NaN.
   */
  private static double limitNear(Samples stored) {
    boolean near =
        stored.type() == NumberType.FLOAT32
            && Math.abs(Math.abs(stored.mark()) / Float.MAX_VALUE - 1) < 1e-5;
    return near ? Math.copySign(Float.MAX_VALUE, stored.mark()) : Double.NaN;
  }
}
