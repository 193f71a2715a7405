package io.faltung.core.internal;

import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A view that a job's outputs go to. Algorithms address the outputs by their row-major numbers.
 *
 * @param <A> the array that algorithms work on
 * @param storage how such arrays are held
 * @param data the array to write, unless there is a converter
 * @param layout where the outputs lie
 * @param converter stores outputs that no array holds as they are
 * @param tolerance the absolute error that the caller allows in each output
 */
public record Sink<A>(
    Storage<A> storage, A data, Layout layout, @Nullable Mover<A, A> converter, double tolerance) {

  /** Creates a sink that fills an array from its start, and allows no error. */
  public Sink(Storage<A> storage, A data) {
    this(storage, data, Layout.DENSE, null, 0);
  }

  /** Returns the same with another tolerance. */
  public Sink<A> within(double allowed) {
    return new Sink<>(storage, data, layout, converter, allowed);
  }

  /**
   * Returns where the outputs of a job lie in {@link #data}, or null unless vectors can be stored
   * there.
   */
  public @Nullable Layout inPlace(Geometry geometry) {
    Layout own = converter == null ? layout.reshaped(geometry.output()) : null;
    return own != null && own.hasWholeRows(geometry) ? own : null;
  }

  /** Returns a mover into {@link #data} whose target indices are the outputs' row-major numbers. */
  public Mover<A, A> writer() {
    return layout.scattering(converter == null ? storage : converter);
  }

  /** As {@link #writer}, for values that another mover converts first. */
  public <B> Mover<B, A> from(Mover<B, A> convert) {
    return converter == null
        ? layout.scattering(convert)
        : new ChainedMover<>(convert, storage, writer());
  }

  /**
   * Returns some of the outputs, or the same in another order, which a function cuts from their
   * box.
   */
  public Sink<A> view(int[] shape, UnaryOperator<Layout> cut) {
    Layout own = layout.reshaped(shape);
    return own != null
        ? new Sink<>(storage, data, cut.apply(own), converter, tolerance)
        : new Sink<>(storage, data, cut.apply(Layout.of(shape)), writer(), tolerance);
  }

  /** Returns the sink that takes outputs of another type, and converts them on their way here. */
  public <B> Sink<B> as(Storage<B> type, Mover<B, A> convert) {
    Mover<B, A> outputs = from(convert);
    return new Sink<>(
        type,
        type.allocate(0),
        Layout.DENSE,
        (source, from, step, unused, to, count) ->
            outputs.move(source, from, step, data, to, count),
        tolerance);
  }

  /**
   * Returns the sink for the real and imaginary parts of these outputs, or null if they are stored
   * in pairs only.
   */
  public @Nullable Sink<A> ofParts(Storage<A> numbers, int[] shape) {
    Layout pairs = Objects.requireNonNullElse(layout.reshaped(shape), layout);
    if (converter == null) {
      return new Sink<>(numbers, data, pairs.ofParts(2), null, tolerance);
    }
    return converter instanceof Views.BufferWriter<A> buffer
        ? new Sink<>(numbers, data, pairs.ofParts(2), buffer.numbers(), tolerance)
        : null;
  }

  /** Lets code that knows only whole, plain arrays write this many outputs. */
  public void fill(int count, Consumer<A> producer) {
    if (converter == null && layout.isDense()) {
      producer.accept(data);
      return;
    }
    try (Scratch scratch = Scratch.take()) {
      A aside =
          storage.isPrimitive()
              ? scratch.get(Scratch.Slot.OUTPUT, storage, count)
              : storage.allocateLike(data, count);
      producer.accept(aside);
      writer().move(aside, 0, 1, data, 0, count);
    }
  }
}
