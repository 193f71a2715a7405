package io.faltung.internal.pipeline;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Workers;
import io.faltung.internal.plan.Domain;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Computes boxes of a pipeline's result. It cuts a box into blocks, whose samples it fetches, and
 * each block into tiles, which a {@link Walker} on each thread pulls through the stages. It keeps
 * its schedules and tiles for the next run, and is safe to share between threads.
 *
 * @param <A> the array
 */
public final class Driver<A> {
  /** A caller may ask for boxes of ever new shapes, so only this many choices of tiles are kept. */
  private static final int MOST_KEPT = 64;

  private final Storage<A> storage;
  private final @Nullable RealStorage<A> numbers;
  private final Recipe<A> recipe;
  private final Map<Set<Hazard>, Schedule<A>> schedules = new ConcurrentHashMap<>();
  private final Map<List<?>, Tiler.Tiles> tilings = new ConcurrentHashMap<>();

  /** Creates a driver, which builds nothing until it is run. */
  public Driver(Domain<A> domain, Recipe<A> recipe) {
    storage = domain.storage();
    numbers = domain.numbers();
    this.recipe = recipe;
  }

  /**
   * Computes a box that is within the result and not empty.
   *
   * @param room so many samples may be fetched at once, if that is more than a worker otherwise
   *     holds
   */
  public void compute(
      long[] from,
      int[] shape,
      double room,
      Function<Source<A>, Feed<A>> feeds,
      Sink<A> sink,
      int threads) {
    Schedule<A> schedule = schedule(Set.of());
    Target<A> target = new Target<>(sink, from, shape);
    boolean fetches = false;
    for (Schedule.Node<A> node : schedule.nodes) {
      fetches |= node.stage instanceof Source<A> source && !source.inMemory;
    }
    Cuts blocks = fetches ? new Tiler<>(schedule, shape).blocks(room) : new Cuts(shape, shape);
    int inner = Math.max(1, threads / blocks.count());
    Workers.share(
        blocks.count(),
        threads,
        scratch ->
            index -> {
              long[] corner = new long[from.length];
              int[] block = new int[from.length];
              blocks.place(index, from, corner, block);
              new Block(
                      fetch(schedule, corner, block, feeds, Room.of(scratch, storage, sink.data())),
                      target)
                  .compute(Set.of(), corner, block, inner);
            });
  }

  /**
   * Returns what computes the whole result from a pipeline's only source, which is in memory, each
   * time that it is run. One caller uses it at a time.
   */
  public Runnable bind(Source<A> source, Signal<A> signal, int[] shape, Sink<A> sink, int threads) {
    long[] origin = new long[shape.length];
    int[] samples = Arrays.stream(source.shape).mapToInt(Math::toIntExact).toArray();
    Block whole =
        new Block(
            Map.of(source, List.of(new Source.Piece<>(origin, samples, signal))),
            new Target<>(sink, origin, shape));
    Tiler.Tiles tiles = tiles(schedule(Set.of()), shape);
    return Workers.repeatable(
        tiles.cuts().count(),
        threads,
        scratch -> whole.worker(Set.of(), origin, tiles, threads, scratch));
  }

  private Schedule<A> schedule(Set<Hazard> expected) {
    return schedules.computeIfAbsent(expected, key -> new Schedule<>(recipe, key));
  }

  /**
   * Fetches what a block needs of each source: one box, or one for each end of an axis that wraps.
   */
  private Map<Source<A>, List<Source.Piece<A>>> fetch(
      Schedule<A> schedule,
      long[] from,
      int[] shape,
      Function<Source<A>, Feed<A>> feeds,
      Room<A> room) {
    Map<Source<A>, List<Source.Piece<A>>> pieces = new HashMap<>();
    List<Intervals[]> needs = new ArrayList<>();
    int boxes = 0;
    for (int place = 0; place < schedule.nodes.size(); place++) {
      Schedule.Node<A> node = schedule.nodes.get(place);
      if (!(node.stage instanceof Source<A> source)) {
        continue;
      }
      Intervals[] wanted = Intervals.each(source.shape.length);
      for (int own = 0; own < wanted.length && source.inMemory; own++) {
        wanted[own].add(0, source.shape[own]);
      }
      boolean needed = true;
      for (int axis = 0; axis < from.length && !source.inMemory; axis++) {
        if (needs.size() == axis) {
          needs.add(schedule.needs());
          schedule.findNeeds(axis, from[axis], from[axis] + shape[axis], needs.get(axis));
        }
        needed &= needs.get(axis)[place].count() > 0;
        if (axis >= node.lacks) {
          wanted[axis - node.lacks].addPart(needs.get(axis)[place], 0, node.length(axis));
        }
      }
      List<Source.Piece<A>> fetched =
          needed ? fetchBoxes(wanted, feeds.apply(source), room, boxes) : List.of();
      pieces.put(source, fetched);
      boxes += fetched.size();
    }
    return pieces;
  }

  private List<Source.Piece<A>> fetchBoxes(
      Intervals[] wanted, Feed<A> feed, Room<A> room, int before) {
    int[] counts = new int[wanted.length];
    Arrays.setAll(counts, axis -> wanted[axis].count());
    int[] index = new int[wanted.length];
    List<Source.Piece<A>> pieces = new ArrayList<>();
    for (boolean more = Shapes.size(counts) > 0; more; more = Shapes.advance(index, counts)) {
      long[] from = new long[index.length];
      int[] shape = new int[index.length];
      for (int axis = 0; axis < index.length; axis++) {
        from[axis] = wanted[axis].from(index[axis]);
        shape[axis] = wanted[axis].length(index[axis]);
      }
      int number = before + pieces.size();
      pieces.add(
          new Source.Piece<>(
              from, shape, feed.fetch(from, shape, count -> room.exactly(number, count))));
    }
    return pieces;
  }

  private Tiler.Tiles tiles(Schedule<A> schedule, int[] shape) {
    if (tilings.size() > MOST_KEPT) {
      tilings.clear();
    }
    int bytes =
        !storage.isPrimitive()
            ? 0
            : storage instanceof RealStorage<A> type ? type.bytes() : Long.BYTES;
    int[] box = shape.clone();
    return tilings.computeIfAbsent(
        List.of(schedule, IntBuffer.wrap(box)), key -> new Tiler<>(schedule, box).tiles(bytes));
  }

  /** A part of the result whose samples have been fetched. */
  private final class Block {
    private final Map<Source<A>, List<Source.Piece<A>>> pieces;
    private final Target<A> target;

    Block(Map<Source<A>, List<Source.Piece<A>>> pieces, Target<A> target) {
      this.pieces = pieces;
      this.target = target;
    }

    /** Computes a box of it. */
    void compute(Set<Hazard> expected, long[] origin, int[] box, int threads) {
      Tiler.Tiles tiles = tiles(schedule(expected), box);
      Workers.share(
          tiles.cuts().count(),
          threads,
          scratch -> worker(expected, origin, tiles, threads, scratch));
    }

    /**
     * Returns what computes a tile, given its number. One that meets a hazard is done again, by
     * stages that expect it.
     */
    IntConsumer worker(
        Set<Hazard> expected, long[] origin, Tiler.Tiles tiles, int threads, Scratch scratch) {
      int inner = Math.max(1, threads / tiles.cuts().count());
      Room<A> room = Room.of(scratch, storage, target.sink.data());
      Walker<A> walker =
          new Walker<>(
              schedule(expected),
              tiles,
              new Worker<>(storage, scratch, room, inner, pieces),
              target,
              numbers);
      long[] start = new long[origin.length];
      int[] shape = new int[origin.length];
      return index -> {
        tiles.cuts().place(index, origin, start, shape);
        Hazard met = walker.walk(start, shape);
        if (met != null) {
          Set<Hazard> more = EnumSet.of(met);
          more.addAll(expected);
          compute(more, start, shape, inner);
        }
      };
    }
  }
}
