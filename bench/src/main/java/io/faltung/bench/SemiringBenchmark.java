package io.faltung.bench;

import io.faltung.Method;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Each semiring at 16,384 by 256: its reference, plain loop, scalar twin, vector kernel and FFT.
 */
@BenchmarkMode(org.openjdk.jmh.annotations.Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(value = 1, jvmArgsPrepend = "--add-modules=jdk.incubator.vector")
public class SemiringBenchmark {
  /** Every semiring. */
  @State(Scope.Thread)
  public static class Any {
    /** The semiring and type; any arithmetic goes with any type. */
    @Param({
      "SUM_PRODUCT-doubles",
      "SUM_PRODUCT-floats",
      "SUM_PRODUCT-longs",
      "SUM_PRODUCT-ints",
      "MIN_PLUS-doubles",
      "MIN_PLUS-ints",
      "MAX_PLUS-floats",
      "MAX_MIN-longs",
      "LOG_SUM-doubles",
      "bits",
      "complex",
      "modular",
      "big"
    })
    public String semiring = "";

    private SemiringJob<?> job;

    /** Makes the data. */
    @Setup
    public void prepare() {
      job = SemiringJob.named(semiring);
    }
  }

  /** The semirings that have a transform. */
  @State(Scope.Thread)
  public static class Transformed {
    /** The semiring and type. */
    @Param({
      "SUM_PRODUCT-doubles",
      "SUM_PRODUCT-floats",
      "SUM_PRODUCT-longs",
      "SUM_PRODUCT-ints",
      "bits",
      "complex",
      "modular",
      "big"
    })
    public String ring = "";

    private Supplier<Object> fft;

    /** Makes the data. */
    @Setup
    public void prepare() {
      fft = SemiringJob.named(ring).by(Method.FFT);
    }
  }

  /** Times the generic definition. */
  @Benchmark
  public Object reference(Any state) {
    return state.job.by(Method.REFERENCE).get();
  }

  /** Times the scalar twin. */
  @Benchmark
  @Fork(value = 1, jvmArgsAppend = "-Dfaltung.vector=false")
  public Object scalar(Any state) {
    return state.job.by(Method.DIRECT).get();
  }

  /** Times the vector kernel. */
  @Benchmark
  public Object vector(Any state) {
    return state.job.by(Method.DIRECT).get();
  }

  /** Times the transform. */
  @Benchmark
  public Object fft(Transformed state) {
    return state.fft.get();
  }
}
