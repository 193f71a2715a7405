package io.faltung.fft.internal.live;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Workers;
import io.faltung.simd.internal.Allocation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;

/** Has the JIT compile all that a push can reach, once for each type, by playing to no one. */
public final class LiveWarmUp {
  private static final int ROUND = 3 * LiveEngine.LONGEST;

  /** So many rounds in a row must be quick and allocate nothing. */
  private static final int CLEAN_ROUNDS = 60;

  private static final long QUICK_NANOS = 2000L * ROUND;
  private static final long PATIENCE_NANOS = 15_000_000_000L;
  private static final Set<RealStorage<?>> DONE = new HashSet<>();

  private LiveWarmUp() {}

  /** Returns once pushes of this type are compiled, or a slow machine has had its time. */
  public static synchronized <A> void run(RealStorage<A> type) {
    if (DONE.contains(type)) {
      return;
    }
    long end = System.nanoTime() + PATIENCE_NANOS;
    Random random = new Random(1);
    List<Rig<A>> rigs =
        List.of(
            new Rig<>(type, new Routing(1, 1, 1), random),
            new Rig<>(type, new Routing(2, 2, 1), random));
    for (int clean = 0, round = 0; clean < CLEAN_ROUNDS && System.nanoTime() - end < 0; round++) {
      Workers.checkInterrupt();
      long start = System.nanoTime();
      long allocated = Allocation.soFar();
      rigs.get(round % 2).play(random);
      clean =
          Allocation.soFar() == allocated && System.nanoTime() - start < QUICK_NANOS
              ? clean + 1
              : 0;
    }
    DONE.add(type);
  }

  /** Takes every branch: odd counts, silence, NaN, resets, and fades between lengths. */
  private static final class Rig<A> {
    private final LiveEngine<A> engine;
    private final List<Partitions<A>> responses = new ArrayList<>();
    private final A noise;
    private final A troubled;
    private final A out;

    Rig(RealStorage<A> type, Routing routing, Random random) {
      int most = 2 * LiveEngine.HEAD * routing.channels();
      noise = type.narrowed(random.doubles(most, -1, 1).toArray());
      troubled = type.allocate(most);
      type.set(troubled, 9, Double.NaN);
      type.set(troubled, 5, Double.MAX_VALUE);
      out = type.allocate(most);
      engine = new LiveEngine<>(type, routing, noise);
      for (int taps : new int[] {100, 3000, 4 * LiveEngine.LONGEST}) {
        responses.add(
            engine.prepare(
                type.narrowed(random.doubles((long) taps * routing.inputs()).toArray())));
      }
    }

    void play(Random random) {
      for (int done = 0, count; done < ROUND; done += count) {
        count = 1 + random.nextInt(random.nextBoolean() ? 64 : 2 * LiveEngine.HEAD);
        engine.push(random.nextInt(200) == 0 ? troubled : noise, out, count);
        if (random.nextInt(100) == 0) {
          engine.fadeTo(
              responses.get(Math.min(2, random.nextInt(4))),
              random.nextInt(3) * random.nextInt(9000));
        } else if (random.nextInt(500) == 0) {
          engine.reset();
        }
      }
    }
  }
}
