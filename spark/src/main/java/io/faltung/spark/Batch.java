package io.faltung.spark;

import io.faltung.batch.FilterJob;
import io.faltung.batch.internal.base.AtomicFile;
import io.faltung.batch.internal.base.Causes;
import io.faltung.batch.internal.job.Manifest;
import io.faltung.simd.Simd;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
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

  Batch(FilterJob job, SerializableConfiguration configuration, String staging, boolean overwrite) {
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

  record Runner(Broadcast<Batch> job)
      implements scala.Function1<scala.collection.Iterator<List<Manifest.Item>>, Outcome>,
          Serializable {
    @Override
    public Outcome apply(scala.collection.Iterator<List<Manifest.Item>> batch) {
      return job.value().run(batch.next());
    }
  }

  @SuppressWarnings("deprecation") // Spark 4.0 has cpus() and not its successor.
  private Outcome run(List<Manifest.Item> items) {
    TaskContext context = TaskContext.get();
    List<Result> results = new ArrayList<>();
    for (Manifest.Item item : items) {
      context.killTaskIfInterrupted();
      try {
        FilterJob.Report report = filter(item, Math.min(job.threads(), context.cpus()));
        results.add(new Result(item.input(), report.notes(), report.warnings(), null));
      } catch (IOException | RuntimeException e) {
        context.killTaskIfInterrupted();
        results.add(new Result(item.input(), List.of(), List.of(), Causes.of(e)));
      }
    }
    return new Outcome(results, Simd.isVectorized() ? null : Simd.reason());
  }

  /**
   * Each attempt writes a file of its own and renames it. Two attempts write the same bytes, so
   * either may win.
   */
  private FilterJob.Report filter(Manifest.Item item, int threads) throws IOException {
    HadoopTree tree = new HadoopTree(configuration.value());
    Path input = new Path(item.input());
    Path output = new Path(item.output());
    Path temporary = new Path(staging, AtomicFile.temporaryName());
    FileSystem files = tree.of(output);
    try {
      FilterJob.Report report;
      try (InputStream in = tree.of(input).open(input);
          OutputStream out = new BufferedOutputStream(files.create(temporary, false))) {
        report = job.withThreads(threads).filter(in, item.input(), out, item.output());
      }
      files.mkdirs(output.getParent());
      if (files.exists(output) && files.getFileStatus(output).isDirectory()) {
        throw new IOException(output + " is a folder");
      }
      // Most file systems refuse to rename onto a file that exists.
      boolean renamed =
          files.rename(temporary, output)
              || (overwrite && files.delete(output, false) && files.rename(temporary, output));
      if (!renamed && !files.exists(output)) {
        throw new IOException("cannot rename " + temporary + " to " + output);
      }
      return report;
    } finally {
      files.delete(temporary, false);
    }
  }
}
