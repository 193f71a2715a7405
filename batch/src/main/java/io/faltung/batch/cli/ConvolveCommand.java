package io.faltung.batch.cli;

import io.faltung.Convolution;
import io.faltung.Gaps;
import io.faltung.Index;
import io.faltung.Kernels;
import io.faltung.Method;
import io.faltung.batch.internal.array.NumbersWriter;
import io.faltung.batch.internal.base.AtomicFile;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.batch.internal.job.Formats;
import io.faltung.batch.internal.job.Inputs;
import io.faltung.batch.internal.spec.Format;
import io.faltung.batch.internal.spec.Kind;
import io.faltung.core.Mode;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    description =
        "Convolves two arrays: inline numbers with rows parted by ';', text tables, or .npy files.",
    abbreviateSynopsis = true,
    footerHeading = "%nExamples:%n",
    footer = {
      "  faltung convolve 1,2,3 -1,0,1",
      "  faltung convolve 0,3,inf,4 0,2 --arithmetic min-plus",
      "  faltung convolve 1,2,3,4 5,6,7,8 --index xor",
      "  faltung convolve 1,1,1,1,1,1 --power 3",
      "  faltung convolve picture.npy '1,2;3,4' --mode same -o out.npy --verify"
    })
final class ConvolveCommand implements Callable<Integer> {
  private static final int SAMPLES = 16;

  @Spec private CommandSpec spec;

  @Parameters(index = "0", paramLabel = "A", description = "The signal.")
  private String signal = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "B",
      description = "The kernel; with --power, there is none.")
  private @Nullable String kernel;

  @Option(
      names = "--index",
      paramLabel = "NAME",
      description =
          "How indices combine, if they do not add: xor, and, or, subset, gcd, lcm, product or cyclic.")
  private @Nullable String index;

  @Option(names = "--power", paramLabel = "N", description = "Convolve N copies of A.")
  private @Nullable Long power;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      description = "A .npy, .csv, .tsv or .txt file (default: print the result).")
  private @Nullable String output;

  @Option(names = "--overwrite", description = "Replace the output if it exists.")
  private boolean overwrite;

  @Option(
      names = "--arithmetic",
      paramLabel = "NAME",
      description = "sum-product (default), min-plus, max-plus, max-min, log-sum or boolean.")
  private String arithmetic = "sum-product";

  @Option(names = "--modulus", paramLabel = "M", description = "Work modulo M, from 1 to 2^62.")
  private @Nullable Long modulus;

  @Option(names = "--mode", paramLabel = "M", description = "full (default), same or valid.")
  private String mode = "full";

  @Option(
      names = "--boundary",
      paramLabel = "B",
      description = "zero (default), constant:V, nearest, reflect, mirror or wrap.")
  private String boundary = "zero";

  @Option(
      names = "--anchor",
      split = ",",
      paramLabel = "I",
      description = "With --mode same, the tap over each output, on each axis.")
  private int @Nullable [] anchor;

  @Option(names = "--correlate", description = "Reverse the kernel first.")
  private boolean correlate;

  @Option(names = "--normalize", description = "Divide the kernel by its sum.")
  private boolean normalize;

  @Option(names = "--skip-nan", description = "Fill gaps in the signal from their neighbours.")
  private boolean skipNan;

  @Option(
      names = "--method",
      paramLabel = "M",
      description = "auto (default), direct, fft or reference.")
  private String method = "auto";

  @Option(names = "--explain", description = "Say which algorithm runs, and why.")
  private boolean explain;

  @Option(names = "--verify", description = "Recompute sampled outputs with the reference.")
  private boolean verify;

  @Mixin private ReadingOptions reading = new ReadingOptions();

  @Override
  public Integer call() throws IOException {
    Operands.Kind kind = Names.of(Operands.Kind.class, "--arithmetic", arithmetic);
    Format format = Formats.require(output == null ? ".csv" : output);
    if (!format.takes().contains(Kind.ARRAY)) {
      throw new IllegalArgumentException("convolve writes .npy, .csv, .tsv or .txt, not " + output);
    }
    if (anchor != null && Names.of(Mode.class, "--mode", mode) != Mode.SAME) {
      throw new IllegalArgumentException("--anchor needs --mode same");
    }
    if (skipNan && verify) {
      throw new IllegalArgumentException(
          "--verify does not go with --skip-nan, which the reference lacks");
    }
    requireOperands();
    Inputs inputs = reading.inputs(err()::println);
    Numbers a = inputs.read(signal);
    Numbers b = kernel == null ? a : inputs.read(kernel);
    if (normalize) {
      if (b.imaginaries() != null) {
        throw new IllegalArgumentException("--normalize needs a real kernel");
      }
      b = Numbers.of(b.shape(), Kernels.normalize(b.reals()), "f8");
    }
    boolean exact =
        !skipNan
            && !(Names.boundary(boundary).value() instanceof Double constant && constant % 1 != 0);
    Numbers result;
    try {
      result = run(Operands.of(a, b, kind, modulus, exact, false));
    } catch (ArithmeticException overflow) {
      result = run(Operands.of(a, b, kind, modulus, exact, true));
    }
    Numbers values = result;
    if (output == null) {
      values.print(spec.commandLine().getOut(), ',');
    } else {
      AtomicFile.write(Path.of(output), overwrite, out -> NumbersWriter.write(values, format, out));
    }
    return 0;
  }

  private void requireOperands() {
    if ((kernel == null) == (power == null)) {
      throw new IllegalArgumentException(
          power == null
              ? "Missing required parameter: 'B'; give a kernel, or --power"
              : "--power takes one array, not two");
    }
    if (skipNan && (index != null || power != null)) {
      throw new IllegalArgumentException("--skip-nan does not go with --index or --power");
    }
  }

  private PrintWriter err() {
    return spec.commandLine().getErr();
  }

  private <A> Numbers run(Operands<A> operands) throws IOException {
    Mode chosen = Names.of(Mode.class, "--mode", mode);
    Convolution<A> c =
        operands
            .convolution()
            .mode(chosen)
            .boundary(Names.boundary(boundary))
            .method(Names.of(Method.class, "--method", method));
    c = anchor == null ? c : c.anchor(anchor);
    c = correlate ? c.correlate() : c;
    if (index != null || power != null) {
      Repetition<A> job =
          new Repetition<>(
              operands, index == null ? null : Names.of(Index.class, "--index", index), power);
      return job.run(c, explain, verify, err());
    }
    if (explain) {
      err().println(c.plan(operands.kernel(), operands.signal().shape()).explain());
    }
    if (skipNan) {
      Gaps<A> gaps = Gaps.skip(c, operands.signal(), operands.kernel());
      if (gaps.empty() > 0) {
        err()
            .println(
                "warning: " + gaps.empty() + " outputs have no data in their window, and stay NaN");
      }
      return operands.result().apply(gaps.values());
    }
    Numbers result = operands.result().apply(c.apply(operands.signal(), operands.kernel()));
    if (verify) {
      verify(operands, c.method(Method.REFERENCE), result);
    }
    return result;
  }

  private <A> void verify(Operands<A> operands, Convolution<A> reference, Numbers result)
      throws IOException {
    int size = result.reals().length;
    int count = operands.kernel().size() == 0 ? 0 : Math.min(size, SAMPLES);
    int[] start = reference.plan(operands.kernel(), operands.signal().shape()).outputStart();
    int[] one = Arrays.stream(start).map(length -> 1).toArray();
    Random random = new Random(1);
    for (int sample = 0; sample < count; sample++) {
      int output = size == count ? sample : sample < 2 ? sample * (size - 1) : random.nextInt(size);
      int[] from = new int[start.length];
      for (int axis = start.length - 1, rest = output; axis >= 0; rest /= result.shape()[axis--]) {
        from[axis] = rest % result.shape()[axis] + start[axis];
      }
      Numbers expected =
          operands
              .result()
              .apply(reference.window(from, one).apply(operands.signal(), operands.kernel()));
      operands.requireSame(result, output, expected, 0, operands.tolerance());
    }
    err().println("verified " + count + " of " + size + " outputs against the reference");
  }
}
