package io.faltung.spark;

import io.faltung.batch.internal.base.AtomicFile;
import io.faltung.batch.internal.base.Causes;
import io.faltung.batch.internal.job.Filters;
import io.faltung.batch.internal.job.Manifest;
import io.faltung.batch.internal.job.Tally;
import io.faltung.batch.internal.steps.Task;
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

  private final Filters filters;
  private final SerializableConfiguration configuration;
  private final String staging;
  private final boolean overwrite;

  Batch(
      Filters filters, SerializableConfiguration configuration, String staging, boolean overwrite) {
    this.filters = filters;
    this.configuration = configuration;
    this.staging = staging;
    this.overwrite = overwrite;
  }

  /** What became of a batch; {@code scalar} is why its executor has no vector kernels. */
  @com.esotericsoftware.kryo.DefaultSerializer(
      com.esotericsoftware.kryo.serializers.JavaSerializer.class)
  record Outcome(long filtered, long failed, List<String> messages, @Nullable String scalar)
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
    List<String> messages = new ArrayList<>();
    long failed = 0;
    for (Manifest.Item item : items) {
      context.killTaskIfInterrupted();
      try {
        messages.addAll(
            Tally.messages(
                item.input(), filter(item, Math.min(filters.threads(), context.cpus()))));
      } catch (IOException | RuntimeException e) {
        context.killTaskIfInterrupted();
        messages.add(Tally.failure(item.input(), Causes.of(e)));
        failed++;
      }
    }
    return new Outcome(
        items.size() - failed, failed, messages, Simd.isVectorized() ? null : Simd.reason());
  }

  /**
   * Each attempt writes a file of its own and renames it. Two attempts write the same bytes, so
   * either may win.
   */
  private Task filter(Manifest.Item item, int threads) throws IOException {
    HadoopTree tree = new HadoopTree(configuration.value());
    Path input = new Path(item.input());
    Path output = new Path(item.output());
    Path temporary = new Path(staging, AtomicFile.temporaryName());
    FileSystem files = tree.of(output);
    try {
      Task task;
      try (InputStream in = tree.of(input).open(input);
          OutputStream out = new BufferedOutputStream(files.create(temporary, false))) {
        task = filters.run(in, item.input(), out, item.output(), threads);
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
      return task;
    } finally {
      files.delete(temporary, false);
    }
  }
}
