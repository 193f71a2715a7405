package io.faltung.bench;

import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One side of one row of the side-by-side table. */
@State(Scope.Thread)
@BenchmarkMode(org.openjdk.jmh.annotations.Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgsPrepend = "--add-modules=jdk.incubator.vector")
public class RowBenchmark {
  /** The row's short name. */
  @Param("signal-256")
  public String row = "";

  /** Faltung, or a peer. */
  @Param(Workload.OURS)
  public String side = "";

  private Supplier<Object> work;

  /** Makes the data, and lets the JIT finish. */
  @Setup
  public void prepare() {
    work = Objects.requireNonNull(Row.named(row).workload().get().sides.get(side), side);
    Warming.settle(work);
  }

  /** Does the job once. */
  @Benchmark
  public Object run() {
    return work.get();
  }
}
