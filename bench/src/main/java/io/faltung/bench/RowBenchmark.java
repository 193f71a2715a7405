package io.faltung.bench;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * Some sides of one row of the side-by-side table. They take turns, an iteration each, so that a
 * busy neighbour slows them alike.
 */
@State(Scope.Thread)
@BenchmarkMode(org.openjdk.jmh.annotations.Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgsPrepend = "--add-modules=jdk.incubator.vector")
public class RowBenchmark {
  /** The row's short name. */
  @Param("signal-32")
  public String row = "";

  /** Faltung and its peers, by their names, parted by bars. */
  @Param(Workload.OURS)
  public String sides = "";

  private List<Supplier<Object>> all;
  private Supplier<Object> work;
  private int turn;

  /** Makes the data, and lets the JIT finish. */
  @Setup
  public void prepare() {
    Workload workload = Row.named(row).workload().get();
    all =
        Stream.of(sides.split("[|]", -1))
            .map(side -> Objects.requireNonNull(workload.sides.get(side), side))
            .toList();
    all.forEach(Warming::settle);
  }

  /** Gives the next side its turn. */
  @Setup(Level.Iteration)
  public void takeTurns() {
    work = all.get(turn++ % all.size());
  }

  /** Does the job once. */
  @Benchmark
  public Object run() {
    return work.get();
  }
}
