package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.View;
import io.faltung.image.Matching;
import io.faltung.signal.Resampler;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** Jobs that no other thread can help with. */
class CallersThreadTest {
  @Test
  void callsFinishWhileTheCommonPoolIsBlocked() throws Exception {
    int blocked = ForkJoinPool.getCommonPoolParallelism();
    Semaphore gate = new Semaphore(0);
    ExecutorService callers = Executors.newFixedThreadPool(16);
    try {
      for (int i = 0; i < blocked; i++) {
        ForkJoinPool.commonPool().execute(gate::acquireUninterruptibly);
      }
      Callable<Integer> call =
          () ->
              Resampler.ofFloats(2, 3).threads(4).apply(new float[400_000]).length
                  + Matching.ofFloats()
                      .threads(4)
                      .normalized(
                          Grid.of(new float[600 * 600], 600, 600), Grid.of(new float[4], 2, 2))
                      .size();
      for (Future<Integer> result :
          callers.invokeAll(Collections.nCopies(16, call), 5, TimeUnit.MINUTES)) {
        assertThat(result.get()).isEqualTo(600_000 + 599 * 599);
      }
    } finally {
      gate.release(blocked);
      callers.shutdownNow();
    }
  }

  @Test
  void buffersOfAConfinedArenaWorkAtAnySize() throws Exception {
    assumeTrue(Runtime.version().feature() >= 22, "this JDK has no arenas");
    Class<?> arenas = Class.forName("java.lang.foreign.Arena");
    int side = 2048;
    try (AutoCloseable arena = (AutoCloseable) arenas.getMethod("ofConfined").invoke(null)) {
      Object segment = arenas.getMethod("allocate", long.class).invoke(arena, 4L * side * side);
      ByteBuffer bytes =
          (ByteBuffer)
              Class.forName("java.lang.foreign.MemorySegment")
                  .getMethod("asByteBuffer")
                  .invoke(segment);
      FloatBuffer confined = bytes.order(ByteOrder.nativeOrder()).asFloatBuffer();
      confined.put(side * side - 1, 8);
      float[] out = new float[side * side];
      Plan<float[]> plan =
          Convolution.ofFloats()
              .mode(Mode.SAME)
              .threads(4)
              .plan(Grid.of(new float[] {1, 2, 3, 4, 5, 6, 7, 8, 0}, 3, 3), side, side);
      plan.apply(View.of(confined, side, side), View.of(Grid.of(out, side, side)));
      plan.apply(View.of(Grid.of(out, side, side)), View.of(confined, side, side));
      assertThat(out[side * side - 1]).isEqualTo(40);
      assertThat(confined.get(side * side - 1)).isEqualTo(8 * (25 + 4 * 6 + 2 * 8));
    }
  }
}
