package io.faltung;

import io.faltung.core.View;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Views;
import io.faltung.core.internal.Workers;
import io.faltung.internal.pipeline.Feed;
import io.faltung.internal.pipeline.Source;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/** Where the samples of a {@link Pipeline}'s sources come from. Immutable. */
final class Origins<A> {
  private final Map<Source<A>, Origin<A>> all;

  private sealed interface Origin<A> {}

  /** Samples in memory, and what reads them as the pipeline's type. */
  private record InMemory<A>(View<?> view, Supplier<Signal<A>> signal) implements Origin<A> {}

  private record Read<A>(Storage<A> storage, BlockReader<A> reader) implements Origin<A> {}

  private Origins(Map<Source<A>, Origin<A>> all) {
    this.all = all;
  }

  static <A> Origins<A> of(Source<A> source, View<?> view, Supplier<Signal<A>> signal) {
    return new Origins<>(Map.of(source, new InMemory<>(view, signal)));
  }

  static <A> Origins<A> of(Source<A> source, Storage<A> storage, BlockReader<A> reader) {
    return new Origins<>(Map.of(source, new Read<>(storage, reader)));
  }

  Origins<A> and(Origins<A> others) {
    if (all.keySet().containsAll(others.all.keySet())) {
      return this;
    }
    Map<Source<A>, Origin<A>> both = new HashMap<>(all);
    both.putAll(others.all);
    return new Origins<>(both);
  }

  /** Throws unless an output can be written without changing itself or a source. */
  void requireApartFrom(View<?> out) {
    Views.requireWritable(out);
    for (Origin<A> origin : all.values()) {
      if (origin instanceof InMemory<A> held) {
        Views.requireApart(out, held.view, 1);
      }
    }
  }

  /** Tells whether only the calling thread may read a source. */
  boolean areConfined() {
    for (Origin<A> origin : all.values()) {
      if (origin instanceof InMemory<A> held && Views.isConfined(held.view)) {
        return true;
      }
    }
    return false;
  }

  /** Returns a source's feed for one run, whose readers and writer share a lock. */
  Feed<A> feed(Source<A> source, Object lock) {
    Origin<A> origin = Objects.requireNonNull(all.get(source));
    if (!(origin instanceof Read<A> read)) {
      return (from, shape, room) -> ((InMemory<A>) origin).signal.get();
    }
    return (from, shape, room) -> {
      A samples = room.apply(Shapes.size(shape));
      call(
          read.reader.isThreadSafe() ? samples : lock,
          () -> read.reader.read(from.clone(), shape.clone(), samples));
      return new Signal<>(read.storage, samples, read.storage.allocate(1));
    };
  }

  /** A call of a reader or a writer. */
  interface Transfer {
    void run() throws IOException;
  }

  /** Makes a call under a lock, unless the run has ended while it waited for that. */
  static void call(Object lock, Transfer transfer) {
    synchronized (lock) {
      Workers.checkInterrupt();
      try {
        transfer.run();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
