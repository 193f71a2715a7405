package io.faltung.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.faltung.Convolution;
import io.faltung.Method;
import io.faltung.batch.FilterJob;
import io.faltung.batch.internal.job.Manifest;
import io.faltung.core.Arithmetic;
import io.faltung.core.Grid;
import io.faltung.simd.Simd;
import java.io.IOException;
import java.lang.reflect.Array;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import scala.Tuple2;

class SparkTest {
  private static final Path DATA = Path.of(System.getProperty("project.root"), "testdata");
  private static SparkSession session;

  private final List<String> messages = new ArrayList<>();
  @TempDir Path folder;

  @BeforeAll
  static void start() {
    session =
        SparkSession.builder()
            .master("local[2,2]")
            .config("spark.ui.enabled", "false")
            .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
            .config("spark.hadoop.fs.moody.impl", Moody.class.getName())
            .config("spark.driver.host", "127.0.0.1")
            .getOrCreate();
  }

  @AfterAll
  static void stop() {
    session.stop();
  }

  private SparkFilter.Summary run(String output, String... flags) throws IOException {
    return SparkFilter.run(
        session,
        messages::add,
        Stream.concat(
                Stream.of(
                    folder.resolve("in").toString(),
                    "-o",
                    folder.resolve(output).toString(),
                    "--kernel",
                    "gaussian:2"),
                Stream.of(flags))
            .toArray(String[]::new));
  }

  @Test
  void aJobGivesTheCommandLinesBytes() throws IOException {
    List<String> names =
        List.of("sample.png", "sample.jpg", "sample.wav", "sample.csv", "floats.tif");
    Path in = Files.createDirectories(folder.resolve("in/a b: 100%"));
    for (String name : names) {
      Files.copy(DATA.resolve(name), in.resolve(name));
    }
    Files.writeString(in.resolve("bad.png"), "not a picture");
    boolean scalar = !Simd.isVectorized();
    assertThat(run("out")).isEqualTo(new SparkFilter.Summary(5, 0, 1, scalar));
    assertThat(String.join("\n", messages))
        .contains(
            "bad.png: error: not a PNG", "filtered 'level'", "5 filtered, 0 skipped, 1 failed");
    Path out = folder.resolve("out/a b: 100%");
    for (String name : names) {
      FilterJob.of("--kernel", "gaussian:2").filter(in.resolve(name), folder.resolve(name), false);
      assertThat(out.resolve(name)).hasSameBinaryContentAs(folder.resolve(name));
    }
    assertThat(out.toFile().list()).containsExactlyInAnyOrderElementsOf(names);
    assertThat(out.getParent().toFile().list()).hasSize(1);

    Files.delete(in.resolve("bad.png"));
    Files.delete(out.resolve("sample.wav"));
    assertThat(run("out", "--skip-existing")).isEqualTo(new SparkFilter.Summary(1, 4, 0, scalar));
    assertThat(run("out").failed()).isEqualTo(5);
    assertThat(run("out", "--overwrite").filtered()).isEqualTo(5);
    assertThat(run("in", "--overwrite").failed()).isEqualTo(5);
    assertThatThrownBy(() -> run("out", "--format", "png"))
        .hasMessageContaining("would both be written");
  }

  @Test
  void sidecarsAndRightsAreAsOnTheCommandLine() throws IOException {
    Path in = Files.createDirectories(folder.resolve("in/_temporary")).getParent();
    Files.copy(DATA.resolve("sample.png"), in.resolve("map.png"));
    Files.copy(DATA.resolve("sample.png"), in.resolve("_temporary/half.png"));
    Files.writeString(in.resolve("map.pgw"), "30\n0\n0\n-20\n1000\n5000\n");
    Path out = Files.createDirectories(folder.resolve("out"));
    Path old = Files.writeString(out.resolve("map.png"), "old");
    Files.setPosixFilePermissions(old, PosixFilePermissions.fromString("rw-------"));
    Files.writeString(out.resolve("map.png.ovr"), "stale");
    Files.writeString(out.resolve("map.shp"), "");
    Files.writeString(out.resolve("map.prj"), "the shapefile's");

    assertThat(run("out", "--overwrite", "--strict").failed()).isEqualTo(1);
    assertThat(old).hasContent("old");
    assertThat(run("out", "--overwrite", "--mode", "valid").filtered()).isEqualTo(1);
    assertThat(String.join("\n", messages)).contains("warning: map.png.ovr");
    assertThat(out.toFile().list())
        .containsExactlyInAnyOrder("map.png", "map.pgw", "map.shp", "map.prj");
    assertThat(out.resolve("map.pgw")).hasContent("30\n0\n0\n-20\n1240\n4840\n");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(old)))
        .isEqualTo("rw-------");
  }

  @Test
  void filesAreSpreadBySize() {
    List<Manifest.Item> items =
        LongStream.of(1, 1, 1, 1, 4)
            .mapToObj(size -> new Manifest.Item("", "", size << 30))
            .toList();
    assertThat(Driver.deal(items, 2)).extracting(List::size).containsExactly(1, 4);
  }

  @SuppressWarnings("unchecked")
  private static <A> A slice(A data, int entries, int from, int to) {
    if (data instanceof BitSet bits) {
      return (A) bits.get(from, to);
    }
    A part = (A) Array.newInstance(data.getClass().getComponentType(), entries * (to - from));
    System.arraycopy(data, entries * from, part, 0, entries * (to - from));
    return part;
  }

  private static <A> JavaPairRDD<Long, A> chunks(A data, int entries, int... indices) {
    return JavaSparkContext.fromSparkContext(session.sparkContext())
        .parallelizePairs(
            Arrays.stream(indices)
                .mapToObj(
                    i ->
                        new Tuple2<>(
                            (long) i, slice(data, entries, 30 * i, Math.min(100, 30 * i + 30))))
                .toList(),
            2);
  }

  private static <A> void agrees(SparkConvolution.Factory<A> factory, A data, int entries) {
    for (int taps : new int[] {1, 21, 75}) {
      Grid<A> kernel = Grid.of(slice(data, entries, 5, 5 + taps), taps);
      A whole = factory.get().apply(Grid.of(data, 100), kernel).data();
      Map<Long, A> result =
          SparkConvolution.convolve(factory, chunks(data, entries, 3, 0, 2, 1), 100, 30, kernel)
              .collectAsMap();
      assertThat(result)
          .hasSize((99 + taps + 29) / 30)
          .allSatisfy(
              (i, chunk) ->
                  assertThat(chunk)
                      .isEqualTo(
                          slice(
                              whole,
                              entries,
                              (int) (30 * i),
                              (int) Math.min(99 + taps, 30 * i + 30))));
    }
  }

  @Test
  void aChunkedSignalGivesTheSingleMachinesResult() {
    Random random = new Random(1);
    agrees(() -> Convolution.modulo(998244353), random.longs(100).toArray(), 1);
    agrees(() -> Convolution.ofDoubles(Arithmetic.MIN_PLUS), random.doubles(100).toArray(), 1);
    // Only direct sums of whole numbers are exact, and so the same however the signal is cut.
    agrees(
        () -> Convolution.ofComplex().method(Method.DIRECT),
        random.ints(200, 1, 9).asDoubleStream().toArray(),
        2);
    agrees(
        Convolution::ofBigIntegers,
        random.longs(100).mapToObj(BigInteger::valueOf).toArray(BigInteger[]::new),
        1);
    agrees(Convolution::ofBits, BitSet.valueOf(new long[] {0x8000100020000421L}), 1);
  }

  @Test
  void aMissingOrRepeatedChunkFailsTheJob() {
    Grid<int[]> kernel = Grid.of(new int[1]);
    assertThatThrownBy(
            () ->
                SparkConvolution.convolve(
                        Convolution::ofInts, chunks(new int[100], 1, 0, 2, 3), 100, 30, kernel)
                    .count())
        .hasMessageContaining("chunk 1 is missing");
    assertThatThrownBy(
            () ->
                SparkConvolution.convolve(
                        Convolution::ofInts,
                        chunks(new int[100], 1, 0, 1, 1, 2, 3),
                        100,
                        30,
                        kernel)
                    .count())
        .hasMessageContaining("chunk 1 is given twice");
  }

  /**
   * The local disk as an object store: it throws where a rename's target exists, and fails some
   * reads.
   */
  public static final class Moody extends org.apache.hadoop.fs.RawLocalFileSystem {
    static final AtomicInteger FAILURES = new AtomicInteger();
    static final AtomicInteger LISTINGS = new AtomicInteger();

    @Override
    public java.net.URI getUri() {
      return java.net.URI.create("moody:///");
    }

    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
        throws IOException {
      if (exists(to)) {
        throw new org.apache.hadoop.fs.FileAlreadyExistsException(to.toString());
      }
      return super.rename(from, to);
    }

    @Override
    public org.apache.hadoop.fs.FSDataInputStream open(org.apache.hadoop.fs.Path path, int buffer)
        throws IOException {
      if (FAILURES.getAndDecrement() > 0) {
        throw new IOException("please slow down");
      }
      return super.open(path, buffer);
    }

    @Override
    public org.apache.hadoop.fs.FileStatus[] listStatus(org.apache.hadoop.fs.Path path)
        throws IOException {
      LISTINGS.incrementAndGet();
      return super.listStatus(path);
    }
  }

  private SparkFilter.Summary filter(String in, String out) throws IOException {
    return SparkFilter.run(
        session, messages::add, in, "-o", out, "--kernel", "box:3", "--overwrite");
  }

  @Test
  void anObjectStoreIsOverwrittenAndRetried() throws IOException {
    for (int i = 0; i < 10; i++) {
      Files.copy(
          DATA.resolve("sample.csv"),
          Files.createDirectories(folder.resolve("in/" + i)).resolve("a.csv"));
      Files.copy(DATA.resolve("sample.csv"), folder.resolve("in/" + i + ".csv"));
    }
    for (int failures : new int[] {0, 1}) {
      Moody.FAILURES.set(failures);
      Moody.LISTINGS.set(0);
      assertThat(filter("moody://" + folder + "/in", "moody://" + folder + "/out").filtered())
          .as("%s", messages)
          .isEqualTo(20);
      assertThat(Moody.LISTINGS.get()).isLessThanOrEqualTo(22);
    }
    Moody.FAILURES.set(99);
    assertThat(filter("moody://" + folder + "/in/0", "moody://" + folder + "/out").failed())
        .isOne();
  }

  @Test
  void globsLinksColonsAndChecksums() throws IOException {
    Path in = Files.createDirectories(folder.resolve("in"));
    Files.copy(DATA.resolve("sample.csv"), in.resolve("a.csv"));
    Path stale =
        Files.writeString(
            Files.createDirectories(folder.resolve("out")).resolve(".a.csv.crc"), "old");
    assertThat(filter(in + "/*.csv", folder + "/out").filtered()).isOne();
    assertThat(stale).doesNotExist();
    Files.createSymbolicLink(in.resolve("gone.csv"), folder.resolve("nowhere"));
    assertThat(filter(in.toString(), folder + "/out").failed()).isOne();
    assertThat(filter("12:30.png", folder + "/out").failed()).isOne();
    assertThat(messages).contains("12:30.png: error: no such file or folder");
  }
}
