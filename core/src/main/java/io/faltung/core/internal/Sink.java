package io.faltung.core.internal;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Where a job's outputs go.
 *
 * @param <A> the array that algorithms work on
 * @param storage how such arrays are held
 * @param data the array to write, or whatever the converter takes as its target
 * @param at the first output's place there
 * @param converter stores forward runs of outputs that {@code data} does not hold as they are
 * @param tolerance an error in an output that does not matter, however small the output is
 */
public record Sink<A>(
    Storage<A> storage, A data, int at, @Nullable Mover<A, A> converter, double tolerance) {
  /** Creates a sink that tolerates nothing. */
  public Sink(Storage<A> storage, A data, int at, @Nullable Mover<A, A> converter) {
    this(storage, data, at, converter, 0);
  }

  /** Creates a sink that fills an array from its start. */
  public Sink(Storage<A> storage, A data) {
    this(storage, data, 0, null);
  }

  /** Returns the sink for the outputs from one on. */
  public Sink<A> from(int output) {
    return new Sink<>(storage, data, at + output, converter, tolerance);
  }

  /** Lets code that knows only whole, plain arrays write this many outputs. */
  public void fill(int count, Consumer<A> writer) {
    if (converter == null && at == 0) {
      writer.accept(data);
      return;
    }
    A aside = storage.allocate(count);
    writer.accept(aside);
    (converter == null ? storage : converter).move(aside, 0, 1, data, at, count);
  }
}
