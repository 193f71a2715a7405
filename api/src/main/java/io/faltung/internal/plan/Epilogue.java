package io.faltung.internal.plan;

import io.faltung.core.internal.Layout;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Sink;
import io.faltung.simd.internal.LayerLeaves.Clamp;
import org.jspecify.annotations.Nullable;

/**
 * What a network's layer does to each sum of a mix. A mix that has one may also err as {@code
 * io.faltung.Layer} allows.
 *
 * @param <A> the array
 * @param type doubles or floats
 * @param bias what is added to each output channel
 * @param clamp the range of the results, if they have one
 */
public record Epilogue<A>(RealStorage<A> type, A bias, @Nullable Clamp clamp) {
  private static final int PIECE = 1024;

  /** Returns the one that leaves the sums of so many channels as they are. */
  public static <A> Epilogue<A> none(RealStorage<A> type, int channels) {
    return new Epilogue<>(type, type.allocate(channels), null);
  }

  /** Returns the result of a sum. */
  public double apply(int channel, double sum) {
    double biased = sum + type.get(bias, channel);
    return clamp == null ? biased : Math.min(clamp.high(), Math.max(clamp.low(), biased));
  }

  /** Returns a runner that also applies a job's epilogue, if it has one, as the sums are stored. */
  static <A> Runner<A> after(Job<A> job, Runner<A> sums) {
    Epilogue<A> epilogue = job.epilogue();
    return epilogue == null
        ? sums
        : (signal, sink, threads) -> sums.convolve(signal, epilogue.into(sink), threads);
  }

  private Sink<A> into(Sink<A> sink) {
    Mover<A, A> writer = sink.writer();
    int channels = type.length(bias);
    Mover<A, A> finishing =
        (sums, from, step, unused, to, count) -> {
          try (Scratch scratch = Scratch.take()) {
            A piece = scratch.get(Slot.LEAF, type, PIECE);
            for (int done = 0; done < count; done += PIECE) {
              int length = Math.min(PIECE, count - done);
              for (int i = 0; i < length; i++) {
                type.set(
                    piece,
                    i,
                    apply((to + done + i) % channels, type.get(sums, from + (done + i) * step)));
              }
              writer.move(piece, 0, 1, sink.data(), to + done, length);
            }
          }
        };
    return new Sink<>(type, type.allocate(0), Layout.DENSE, finishing, sink.tolerance());
  }
}
