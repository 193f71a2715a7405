package io.faltung.batch.cli;

import io.faltung.batch.FilterJob;
import io.faltung.batch.FilterJobBuilder;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.flags.Flag;
import io.faltung.batch.internal.flags.FlagParser;
import io.faltung.batch.internal.flags.JobOption;
import io.faltung.batch.internal.job.Formats;
import io.faltung.batch.internal.job.Manifest;
import io.faltung.batch.internal.job.Request;
import io.faltung.batch.internal.job.Tally;
import io.faltung.batch.internal.spec.Format;
import io.faltung.batch.internal.spec.Kind;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** The arguments of {@code faltung filter}, parsed into a job and a request, wherever it runs. */
public final class FilterArguments {
  private final FilterJobBuilder builder = FilterJob.builder();
  private final Map<JobOption, List<String>> given = new EnumMap<>(JobOption.class);
  private final ParseResult parsed;

  /** What a program does with the arguments; it returns its exit status. */
  @FunctionalInterface
  public interface Action {
    /** Runs the job. */
    int run(FilterArguments arguments, PrintWriter out, PrintWriter err)
        throws IOException, InterruptedException;
  }

  private FilterArguments(ParseResult parsed) {
    this.parsed = parsed;
    for (FlagParser.Given flag : FlagParser.inOrder(parsed)) {
      JobOption option = JobOption.named(flag.name());
      if (option != null) {
        given.computeIfAbsent(option, key -> new ArrayList<>()).add(flag.value());
      }
      if (option == null || option.flag().group() != Flag.Group.FILES) {
        builder.flag(flag.name(), flag.value());
      }
    }
  }

  /** Returns the job, and reads its kernel and mask files. */
  public FilterJob job() throws IOException {
    return builder.build();
  }

  /** Parses a whole command line, and throws {@link IllegalArgumentException} if it is wrong. */
  public static FilterArguments parse(String... arguments) {
    return new FilterArguments(FlagParser.parse(true, arguments));
  }

  /** Runs a program of this name that takes these arguments, and returns its exit status. */
  public static int execute(
      String name, Action action, PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine line =
        new CommandLine(Main.withHelp(spec(false).name(name))).setOut(out).setErr(err);
    line.setExecutionStrategy(
        parsed -> {
          if (parsed.isUsageHelpRequested()) {
            new CommandLine(Main.withHelp(spec(true).name(name)))
                .usage(out, CommandLine.Help.Ansi.OFF);
            return 0;
          }
          try {
            return parsed.isVersionHelpRequested()
                ? Objects.requireNonNull(CommandLine.executeHelpRequest(parsed))
                : action.run(new FilterArguments(parsed), out, err);
          } catch (IOException | InterruptedException | RuntimeException e) {
            return Exits.report(line, e);
          }
        });
    return Exits.execute(line, arguments);
  }

  /** Returns the command; for the help, its flags are grouped under headings. */
  static CommandSpec spec(boolean grouped) {
    CommandSpec spec = FlagParser.spec(true, grouped);
    spec.usageMessage()
        .description("Filters pictures, audio, tables and .npy arrays.")
        .abbreviateSynopsis(true)
        .footerHeading("%nExamples:%n")
        .footer(
            "  faltung filter photos -o blurred --kernel gaussian:3",
            "  faltung filter cells.tif -o smooth.tif --stack --kernel gaussian:1,2,2",
            "  faltung filter voice.wav -o wet.wav --kernel hall.wav",
            "  faltung filter - -o - --input-format csv --kernel lowpass:5 --skip-nan");
    return spec;
  }

  /** Returns which files the job takes, and where their results go. */
  public Request request() {
    String format = first(JobOption.FORMAT);
    String inputFormat = first(JobOption.INPUT_FORMAT);
    return new Request(
        List.copyOf(parsed.matchedPositionalValue(0, List.<String>of())),
        Objects.requireNonNull(first(JobOption.OUTPUT)),
        format == null ? null : Names.bareEnding(format),
        inputFormat == null ? null : Names.bareEnding(inputFormat),
        all(JobOption.INCLUDE),
        all(JobOption.EXCLUDE),
        has(JobOption.OVERWRITE),
        has(JobOption.SKIP_EXISTING),
        has(JobOption.DRY_RUN),
        has(JobOption.QUIET));
  }

  /**
   * Warns of each flag that applies to none of a job's files, and refuses one that was meant to
   * spare some of their axes.
   */
  public void warnOfUnused(List<Manifest.Item> items, Tally tally) {
    Set<Kind> kinds = EnumSet.noneOf(Kind.class);
    boolean jpeg = false;
    boolean fits = false;
    String inputFormat = request().inputFormat();
    for (Manifest.Item item : items) {
      Format from = Formats.ofInput(item.input(), inputFormat);
      Format to = Format.of(item.output());
      if (from != null) {
        kinds.add(from.kind());
        fits |= from.expanded() == Format.FITS;
      }
      jpeg |= to == Format.JPEG;
    }
    for (JobOption flag : given.keySet()) {
      boolean applies = kinds.isEmpty();
      for (Kind kind : kinds) {
        applies |=
            flag.appliesTo(kind)
                && (flag != JobOption.QUALITY || jpeg)
                && (flag != JobOption.HDU || fits);
      }
      if (!applies) {
        String instead =
            flag == JobOption.COLUMNS && kinds.contains(Kind.ARRAY)
                ? "; --axes keeps an array's channels apart"
                : flag == JobOption.AXES && kinds.contains(Kind.PICTURE)
                    ? "; a size for each axis, as in gaussian:0,2, leaves an axis alone"
                    : "";
        String unused =
            flag
                + " is for "
                + (flag == JobOption.QUALITY
                    ? "JPEG output"
                    : flag == JobOption.HDU
                        ? "FITS"
                        : flag.flag().group().heading.toLowerCase(Locale.ROOT))
                + ", and applies to none of the inputs";
        if (!instead.isEmpty()) {
          throw new IllegalArgumentException(unused + instead);
        }
        tally.say("warning: " + unused);
      }
    }
  }

  private List<String> all(JobOption flag) {
    return List.copyOf(given.getOrDefault(flag, List.of()));
  }

  private boolean has(JobOption flag) {
    return !all(flag).isEmpty();
  }

  private @Nullable String first(JobOption flag) {
    return has(flag) ? all(flag).get(0) : null;
  }
}
