package io.faltung.spark;

import io.faltung.batch.FilterJob;
import io.faltung.batch.cli.FilterArguments;
import io.faltung.batch.internal.base.AtomicFile;
import io.faltung.batch.internal.base.Causes;
import io.faltung.batch.internal.job.Manifest;
import io.faltung.batch.internal.job.Request;
import io.faltung.batch.internal.job.Tally;
import io.faltung.batch.internal.job.Tree;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;
import scala.reflect.ClassTag;
import scala.runtime.BoxedUnit;

/**
 * Lists a job's files, deals them into batches by size, and adds up each batch's outcome as it
 * arrives.
 */
final class Driver {
  private static final int BATCHES_A_CORE = 4;
  private static final int FILES_A_BATCH = 500;

  /** Opening and committing a file costs about as much as filtering this many bytes. */
  private static final long OVERHEAD = 50_000;

  private final SparkContext spark;
  private final Request request;
  private final FilterArguments arguments;
  private final FilterJob filters;
  private final HadoopTree tree;
  private final Tally tally;
  private volatile @Nullable String scalar;

  Driver(
      SparkContext spark, FilterArguments arguments, FilterJob filters, Consumer<String> messages) {
    this.spark = spark;
    this.arguments = arguments;
    this.filters = filters;
    request = arguments.request();
    if (request.dryRun()
        || request.inputs().contains(Request.STANDARD)
        || request.output().equals(Request.STANDARD)) {
      throw new IllegalArgumentException(
          "--dry-run and standard input and output are for 'faltung filter' alone");
    }
    tree = new HadoopTree(spark.hadoopConfiguration());
    tally = new Tally(messages, request.quiet());
    filters.warnings().forEach(tally::say);
  }

  SparkFilter.Summary run() throws IOException {
    List<String> inputs = new ArrayList<>();
    for (String input : request.inputs()) {
      inputs.addAll(tree.expand(input));
    }
    List<Manifest.Item> items = outstanding(Manifest.of(request.withInputs(inputs), tree, tally));
    arguments.warnOfUnused(items, tally);
    if (!items.isEmpty()) {
      Path output = tree.qualified(request.output());
      boolean single = items.get(0).output().equals(output.toString());
      Path staging = new Path(single ? output.getParent() : output, AtomicFile.temporaryName());
      try {
        submit(
            deal(
                items,
                Math.max(
                    BATCHES_A_CORE * spark.defaultParallelism(), items.size() / FILES_A_BATCH)),
            staging);
      } finally {
        tree.of(staging).delete(staging, true);
      }
    }
    tally.finish(
        "filtered", scalar == null ? "" : "; an executor ran the scalar kernels: " + scalar);
    long[] counts = tally.counts();
    return new SparkFilter.Summary(counts[0], counts[1], counts[2], scalar != null);
  }

  /**
   * Outputs are looked for here, before any task runs, so that a retry cannot mistake its own for
   * an old one.
   */
  private List<Manifest.Item> outstanding(List<Manifest.Item> items) throws IOException {
    List<Manifest.Item> left = new ArrayList<>();
    Map<Path, Set<String>> listings = new HashMap<>();
    for (Manifest.Item item : items) {
      Path output = tree.qualified(item.output());
      Path listed = output.getParent();
      Set<String> existing = listings.get(listed);
      if (existing == null) {
        existing =
            tree.find(listed.toString()) == null
                ? Set.of()
                : tree.list(listed.toString()).stream()
                    .map(Tree.Entry::name)
                    .collect(Collectors.toSet());
        listings.put(listed, existing);
      }
      boolean exists = existing.contains(output.getName());
      if (exists && request.skipExisting()) {
        tally.skip();
      } else if (exists && !request.overwrite()) {
        tally.fail(item.input(), Causes.of(new AtomicFile.Exists(output)));
      } else if (exists && tree.identity(item.input()).equals(tree.identity(item.output()))) {
        tally.fail(
            item.input(),
            "on Spark a file cannot replace itself, because a retry would filter it twice");
      } else {
        left.add(new Manifest.Item(item.input(), output.toString(), item.size()));
      }
    }
    return left;
  }

  /** Gives each file, the largest first, to the batch that has least so far. */
  static List<List<Manifest.Item>> deal(List<Manifest.Item> items, int most) {
    List<List<Manifest.Item>> batches =
        Stream.<List<Manifest.Item>>generate(ArrayList::new)
            .limit(Math.min(most, items.size()))
            .toList();
    long[] loads = new long[batches.size()];
    Queue<Integer> lightest =
        new PriorityQueue<>(
            Comparator.<Integer>comparingLong(batch -> loads[batch]).thenComparing(batch -> batch));
    IntStream.range(0, loads.length).forEach(lightest::add);
    items.stream()
        .sorted(Comparator.comparingLong(Manifest.Item::size).reversed())
        .forEachOrdered(
            item -> {
              int batch = lightest.remove();
              batches.get(batch).add(item);
              loads[batch] += item.size() + OVERHEAD;
              lightest.add(batch);
            });
    return batches;
  }

  private void submit(List<List<Manifest.Item>> batches, Path staging) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark);
    Broadcast<Batch> job =
        context.broadcast(
            new Batch(
                filters,
                new SerializableConfiguration(spark.hadoopConfiguration()),
                staging.toString(),
                request.overwrite(),
                attempts()));
    // Kryo, which a cluster may be set to use, cannot write records.
    List<String[]> names =
        batches.stream()
            .map(
                batch ->
                    batch.stream()
                        .flatMap(item -> Stream.of(item.input(), item.output()))
                        .toArray(String[]::new))
            .toList();
    try {
      spark.runJob(
          context.parallelize(names, names.size()).rdd(),
          new Batch.Runner(job),
          (Object index, Batch.Outcome outcome) -> {
            outcome.results().forEach(this::count);
            scalar = outcome.scalar() != null ? outcome.scalar() : scalar;
            return BoxedUnit.UNIT;
          },
          ClassTag.apply(Batch.Outcome.class));
    } finally {
      job.destroy();
    }
  }

  /** Returns how often Spark tries a task. */
  private int attempts() {
    Matcher local = Pattern.compile("local(?:\\[[^,]*(?:,\\s*(\\d+))?])?").matcher(spark.master());
    return local.matches()
        ? Integer.parseInt(Objects.requireNonNullElse(local.group(1), "1"))
        : spark.getConf().getInt("spark.task.maxFailures", 4);
  }

  private void count(Batch.Result result) {
    String failure = result.failure();
    if (failure == null) {
      tally.filtered(result.input(), result.notes(), result.warnings());
    } else {
      tally.fail(result.input(), failure);
    }
  }
}
