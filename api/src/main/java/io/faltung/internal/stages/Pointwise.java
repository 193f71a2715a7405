package io.faltung.internal.stages;

import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.pipeline.Graph;
import io.faltung.internal.pipeline.Patch;
import io.faltung.internal.pipeline.Stage;
import io.faltung.internal.pipeline.Worker;
import io.faltung.simd.internal.ColdStart;
import io.faltung.simd.internal.Formula;
import io.faltung.simd.internal.PointwiseLeaves;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * {@link Formula Formulas} of some stages of one shape, on vectors. It takes over the formulas of
 * those that nothing else reads, and keeps their results in the first-level cache. It treats the
 * parts of complex elements as numbers of their own.
 *
 * @param <A> the array
 */
public final class Pointwise<A> extends Stage<A> {
  /** In the plain loops of a cold start, a formula takes about as long as this many terms. */
  private static final int TERMS = 4;

  private static final int MOST_FORMULAS = 16;

  /** Several formulas go through a run in pieces of up to this many numbers. */
  private static final int PIECE = 1040;

  private final RealStorage<A> type;

  /** In the order in which they run. The last one gives the output. */
  private final List<Call> calls;

  /**
   * One use of a formula.
   *
   * @param operands each is an input's index, or the complement of an earlier call's
   */
  private record Call(Formula formula, double number, int[] operands) {}

  private Pointwise(RealStorage<A> type, List<Stage<A>> inputs, List<Call> calls) {
    super(inputs.get(0).shape, inputs);
    this.type = type;
    this.calls = calls;
  }

  /** Returns a graph's stage for a formula. */
  public static <A> Stage<A> of(
      Graph<A> graph,
      RealStorage<A> type,
      Formula formula,
      double number,
      List<Stage<A>> operands) {
    return graph.shared(
        List.of(operands, formula, number),
        () -> {
          List<Stage<A>> inputs = new ArrayList<>();
          List<Call> calls = new ArrayList<>();
          int[] places = new int[operands.size()];
          for (int i = 0; i < places.length; i++) {
            Stage<A> operand = operands.get(i);
            if (operands.indexOf(operand) < i) {
              places[i] = places[operands.indexOf(operand)];
            } else if (operand instanceof Pointwise<A> inner
                && graph.hasOneReader(inner)
                && calls.size() + inner.calls.size() < MOST_FORMULAS) {
              places[i] = inner.appendTo(inputs, calls);
            } else {
              places[i] = placeOf(operand, inputs);
            }
          }
          calls.add(new Call(formula, number, places));
          return new Pointwise<>(type, inputs, calls);
        });
  }

  private static <A> int placeOf(Stage<A> input, List<Stage<A>> inputs) {
    if (!inputs.contains(input)) {
      inputs.add(input);
    }
    return inputs.indexOf(input);
  }

  /**
   * Adds this stage's inputs and calls to another's, and returns the operand that is its result.
   */
  private int appendTo(List<Stage<A>> otherInputs, List<Call> otherCalls) {
    int before = otherCalls.size();
    for (Call call : calls) {
      int[] moved = call.operands.clone();
      Arrays.setAll(
          moved,
          i -> moved[i] < 0 ? moved[i] - before : placeOf(inputs.get(moved[i]), otherInputs));
      otherCalls.add(new Call(call.formula, call.number, moved));
    }
    return ~(otherCalls.size() - 1);
  }

  /** Returns how many axes count the runs that all of some patches of one shape are made of. */
  static <A> int outerAxes(List<Patch<A>> in, int least) {
    int outer = least;
    for (int i = 0; i < in.size(); i++) {
      outer = Math.max(outer, in.get(i).outerAxes());
    }
    return outer;
  }

  @Override
  protected double cost() {
    return (1 + calls.size()) / 2.0;
  }

  @Override
  protected double inputLimit(double limit) {
    double[] limits = new double[calls.size()];
    Arrays.fill(limits, limit);
    double least = limit;
    for (int i = limits.length - 1; i >= 0; i--) {
      Call call = calls.get(i);
      double before =
          switch (call.formula) {
            case PLUS, MINUS, HYPOT -> limits[i] / 2;
            case TIMES -> Math.sqrt(limits[i]);
            case MIN, MAX, ABS -> limits[i];
            case PLUS_NUMBER, MIN_NUMBER, MAX_NUMBER -> limits[i] - Math.abs(call.number);
            case TIMES_NUMBER -> limits[i] / Math.max(1, Math.abs(call.number));
            default -> Double.NaN;
          };
      least = Math.min(least, before);
      for (int operand : call.operands) {
        if (operand < 0) {
          limits[~operand] = before;
        }
      }
    }
    return least;
  }

  @Override
  protected void compute(List<Patch<A>> in, Patch<A> out, Worker<A> worker) {
    int parts = worker.storage.parts();
    int outer = outerAxes(in, out.outerAxes());
    int runs = Shapes.count(out.shape, outer);
    int length = out.run(outer) * parts;
    ColdStart.count(type, runs, length, TERMS * calls.size());
    int last = calls.size() - 1;
    int piece = last == 0 ? length : PIECE;
    A between = last == 0 ? out.data : worker.between(last * PIECE);
    int aligned = last == 0 ? 0 : worker.alignedBetween();
    PointwiseLeaves.Operands<A> operands = worker.operands;
    int[] starts = worker.spare(in.size())[0];
    for (int run = 0; run < runs; run++) {
      for (int i = 0; i < starts.length; i++) {
        starts[i] = in.get(i).start(run, outer) * parts;
      }
      int to = out.start(run, outer) * parts;
      for (int done = 0; done < length; done += piece) {
        for (int index = 0; index <= last; index++) {
          Call call = calls.get(index);
          for (int i = 0; i < call.operands.length; i++) {
            int operand = call.operands[i];
            operands.in.set(i, operand < 0 ? between : in.get(operand).data);
            operands.at[i] = operand < 0 ? aligned + ~operand * PIECE : starts[operand] + done;
          }
          operands.out = index == last ? out.data : between;
          operands.to = index == last ? to + done : aligned + index * PIECE;
          operands.number = call.number;
          ColdStart.pointwise(type, call.formula)
              .apply(call.formula, operands, Math.min(piece, length - done));
        }
      }
    }
  }
}
