package io.faltung;

import io.faltung.core.Grid;
import io.faltung.core.View;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Sink;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Views;
import io.faltung.internal.pipeline.Driver;
import java.util.Arrays;
import java.util.function.Function;

/** Runs a {@link Pipeline}'s steps, into whatever is to hold the result. It keeps their plans. */
final class Results<A> {

  /** A part of the result may have this many times its own size fetched at once. */
  private static final int FETCHED_FOR_A_PART = 4;

  final Step<A> step;
  final Origins<A> origins;
  private final Driver<A> driver;

  Results(Step<A> step, Origins<A> origins) {
    this.step = step;
    this.origins = origins;
    driver = new Driver<>(step.domain(), step.recipe());
  }

  Grid<A> toGrid(int threads) {
    if (Shapes.volume(step.shape()) > Shapes.MAX_SIZE) {
      throw new IllegalArgumentException(
          "a result of shape "
              + Arrays.toString(step.shape())
              + " is beyond Java's largest array; take a region, or give it to a BlockWriter");
    }
    int[] shape = Shapes.narrowed(step.shape());
    A values = step.type().allocate(Shapes.size(shape));
    compute(
        new long[shape.length], shape, 0, new Sink<>(step.type(), values), threads, new Object());
    return Grid.of(values, shape);
  }

  /** Throws unless a view has the shape of the whole result. */
  void requireWhole(View<?> out) {
    if (!Arrays.equals(Shapes.widened(out.shape()), step.shape())) {
      throw new IllegalArgumentException(
          "the output has shape "
              + Arrays.toString(out.shape())
              + ", but the result has "
              + Arrays.toString(step.shape()));
    }
  }

  /**
   * Computes the box that starts at a corner into a view.
   *
   * @param converted makes the sink of the steps' type from the view's own
   */
  <B> void into(
      long[] from,
      View<B> out,
      Storage<B> storage,
      Function<Sink<B>, Sink<A>> converted,
      int threads) {
    int[] shape = out.shape();
    step.requireWithin(from, shape);
    Views.require("output", out, shape, storage);
    origins.requireApartFrom(out);
    // A caller who asks for a part has chosen its size, and its reader may give whole rows or
    // chunks.
    boolean part = Shapes.volume(shape) < Shapes.volume(step.shape());
    compute(
        from.clone(),
        shape,
        part ? FETCHED_FOR_A_PART * Shapes.volume(shape) : 0,
        converted.apply(Views.sink(out, storage, 0)),
        Views.isConfined(out) ? 1 : threads,
        new Object());
  }

  void into(BlockWriter<A> writer, int[] blockShape, int threads) {
    Object lock = new Object();
    new BlockGrid<>(step.type(), step.shape(), blockShape)
        .write(
            (from, shape, values, inner) ->
                compute(from, shape, 0, new Sink<>(step.type(), values), inner, lock),
            (from, shape, values) ->
                Origins.call(
                    writer.isThreadSafe() ? values : lock, () -> writer.write(from, shape, values)),
            origins.areConfined() ? 1 : threads);
  }

  private void compute(
      long[] from, int[] shape, double room, Sink<A> sink, int threads, Object lock) {
    if (Shapes.size(shape) > 0) {
      driver.compute(
          from,
          shape,
          room,
          source -> origins.feed(source, lock),
          sink,
          origins.areConfined() ? 1 : threads);
    }
  }
}
