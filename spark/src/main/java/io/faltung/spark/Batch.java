package io.faltung.spark;

import io.faltung.batch.FilterJob;
import io.faltung.batch.internal.base.Causes;
import io.faltung.simd.Simd;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * What an executor needs to filter a batch of files. It is a plain class because Kryo, which a
 * cluster may be set to use, is told here to leave it to Java's serialization.
 */
@com.esotericsoftware.kryo.DefaultSerializer(
    com.esotericsoftware.kryo.serializers.JavaSerializer.class)
final class Batch implements Serializable {
  private static final long serialVersionUID = 1;

  private final FilterJob job;
  private final SerializableConfiguration configuration;
  private final String staging;
  private final boolean overwrite;
  private final int attempts;

  Batch(
      FilterJob job,
      SerializableConfiguration configuration,
      String staging,
      boolean overwrite,
      int attempts) {
    this.attempts = attempts;
    this.job = job;
    this.configuration = configuration;
    this.staging = staging;
    this.overwrite = overwrite;
  }

  /** What became of a batch; {@code scalar} is why its executor has no vector kernels. */
  @com.esotericsoftware.kryo.DefaultSerializer(
      com.esotericsoftware.kryo.serializers.JavaSerializer.class)
  record Outcome(List<Result> results, @Nullable String scalar) implements Serializable {}

  /** What became of one file; {@code failure} is why it gave no output. */
  record Result(String input, List<String> notes, List<String> warnings, @Nullable String failure)
      implements Serializable {}

  /** Takes each file's input and output in turn. */
  record Runner(Broadcast<Batch> job)
      implements scala.Function1<scala.collection.Iterator<String[]>, Outcome>, Serializable {
    @Override
    public Outcome apply(scala.collection.Iterator<String[]> batch) {
      return job.value().run(batch.next());
    }
  }

  @SuppressWarnings("deprecation") // Spark 4.0 has cpus() and not its successor.
  private Outcome run(String[] names) {
    TaskContext context = TaskContext.get();
    List<Result> results = new ArrayList<>();
    for (int i = 0; i < names.length; i += 2) {
      context.killTaskIfInterrupted();
      Transfer transfer =
          new Transfer(new HadoopTree(configuration.value()), names[i], names[i + 1]);
      try {
        FilterJob.Report report =
            transfer.filter(
                job.withThreads(Math.min(job.threads(), context.cpus())), staging, overwrite);
        results.add(new Result(names[i], report.notes(), report.warnings(), null));
      } catch (IOException | RuntimeException e) {
        context.killTaskIfInterrupted();
        // The last attempt fails only this file, so that the job's others are still done.
        if (transfer.mayPass(e) && context.attemptNumber() + 1 < attempts) {
          throw new IllegalStateException(names[i] + ": " + Causes.of(e), e);
        }
        results.add(new Result(names[i], List.of(), List.of(), Causes.of(e)));
      }
    }
    return new Outcome(results, Simd.isVectorized() ? null : Simd.reason());
  }
}
