package io.faltung.spark;

import io.faltung.Convolution;
import io.faltung.core.Grid;
import java.io.Serializable;
import java.lang.reflect.Array;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import scala.Tuple2;

/** Convolves one signal that is too long for one machine. */
public final class SparkConvolution {
  private SparkConvolution() {}

  /**
   * Makes a convolution on an executor, as in {@code () -> Convolution.modulo(7)}.
   *
   * @param <A> the array
   */
  @FunctionalInterface
  public interface Factory<A> extends Supplier<Convolution<A>>, Serializable {}

  /**
   * Returns the full convolution, in chunks of the same length. Each chunk is sent to the chunks
   * after it that the kernel reaches, and each output is computed once, from all its terms.
   *
   * @param factory the semiring and method; the mode must be full and the boundary zero
   * @param chunks chunk i holds the samples from i × chunkLength; only the last may be short. One
   *     that is missing, repeated or of the wrong length fails the job.
   * @param length the samples in the whole signal
   * @param kernel of one dimension, and not empty
   */
  public static <A> JavaPairRDD<Long, A> convolve(
      Factory<A> factory,
      JavaPairRDD<Long, A> chunks,
      long length,
      int chunkLength,
      Grid<A> kernel) {
    if (length < 1 || chunkLength < 1 || kernel.size() < 1) {
      throw new IllegalArgumentException(
          "the signal, its chunks and the kernel cannot be empty: "
              + length
              + ", "
              + chunkLength
              + ", "
              + kernel.size());
    }
    factory.get().stream(kernel); // It refuses the same options that this must.
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(chunks.context());
    Broadcast<A> taps = spark.broadcast(kernel.data());
    Layout layout =
        new Layout(
            length,
            chunkLength,
            kernel.size(),
            kernel.data() instanceof BitSet ? 1 : Array.getLength(kernel.data()) / kernel.size());
    // Every output chunk gets an empty piece, so that a missing input is an error and not a missing
    // output.
    JavaPairRDD<Long, Tuple2<Long, A>> expected =
        spark
            .sc()
            .range(0, layout.outputChunks(), 1, Math.max(1, chunks.getNumPartitions()))
            .toJavaRDD()
            .mapToPair(
                index ->
                    new Tuple2<>(
                        (Long) index, new Tuple2<>(-1L, layout.allocate(taps.value(), 0))));
    return chunks
        .flatMapToPair(chunk -> layout.pieces(chunk._1(), chunk._2()))
        .union(expected)
        .groupByKey(Math.max(1, chunks.getNumPartitions()))
        .mapToPair(
            group ->
                new Tuple2<>(
                    group._1(),
                    layout.compute(factory.get(), group._1(), group._2(), taps.value())));
  }

  /** {@code entries} is how many of an array's make one sample: two for complex numbers. */
  private record Layout(long length, int chunk, int taps, int entries) implements Serializable {
    long outputChunks() {
      return (length + taps - 2) / chunk + 1;
    }

    long firstNeeded(long output) {
      return Math.max(0, output * chunk - (taps - 1));
    }

    int samplesOf(long input) {
      return (int) Math.min(chunk, length - input * chunk);
    }

    <A> Iterator<Tuple2<Long, Tuple2<Long, A>>> pieces(long input, A data) {
      int count = input < 0 || input > (length - 1) / chunk ? -1 : samplesOf(input);
      if (data instanceof BitSet bits
          ? bits.length() > count
          : Array.getLength(data) != (long) count * entries) {
        throw new IllegalArgumentException(
            "chunk "
                + input
                + " does not fit a signal of "
                + length
                + " samples in chunks of "
                + chunk);
      }
      return LongStream.rangeClosed(input, (input * chunk + count + taps - 2) / chunk)
          .mapToObj(
              output -> {
                int skipped = (int) Math.max(0, firstNeeded(output) - input * chunk);
                A piece = allocate(data, count - skipped);
                copy(data, skipped, piece, 0, count - skipped);
                return new Tuple2<>(output, new Tuple2<>(input, piece));
              })
          .iterator();
    }

    <A> A compute(
        Convolution<A> convolution, long output, Iterable<Tuple2<Long, A>> pieces, A kernel) {
      long first = firstNeeded(output);
      int count = Math.toIntExact(Math.min(length, (output + 1) * chunk) - first);
      A samples = null;
      Set<Long> missing =
          LongStream.rangeClosed(first / chunk, (first + count - 1) / chunk)
              .boxed()
              .collect(Collectors.toSet());
      for (Tuple2<Long, A> piece : pieces) {
        long input = piece._1();
        if (input >= 0) {
          if (!missing.remove(input)) {
            throw new IllegalArgumentException("chunk " + input + " is given twice");
          }
          long start = Math.max(first, input * chunk);
          samples = samples == null ? allocate(piece._2(), count) : samples;
          copy(
              piece._2(),
              0,
              samples,
              (int) (start - first),
              (int) (input * chunk + samplesOf(input) - start));
        }
      }
      if (samples == null || !missing.isEmpty()) {
        throw new IllegalArgumentException("chunk " + Collections.min(missing) + " is missing");
      }
      int outputs = (int) Math.min(chunk, length + taps - 1 - output * chunk);
      return convolution
          .window(new int[] {(int) (output * chunk - first)}, new int[] {outputs})
          .apply(Grid.of(samples, count), Grid.of(kernel, taps))
          .data();
    }

    @SuppressWarnings("unchecked") // It is made from the class of another A.
    <A> A allocate(A like, int count) {
      return (A)
          (like instanceof BitSet
              ? new BitSet()
              : Array.newInstance(
                  like.getClass().getComponentType(), Math.multiplyExact(count, entries)));
    }

    <A> void copy(A source, int from, A target, int to, int count) {
      if (source instanceof BitSet bits) {
        bits.get(from, from + count).stream().forEach(i -> ((BitSet) target).set(to + i));
      } else {
        System.arraycopy(source, from * entries, target, to * entries, count * entries);
      }
    }
  }
}
