package io.faltung.batch.cli;

import io.faltung.batch.FilterJob;
import io.faltung.batch.FilterJobBuilder;
import io.faltung.batch.internal.format.Format;
import io.faltung.batch.internal.format.Kind;
import io.faltung.batch.internal.job.Formats;
import io.faltung.batch.internal.job.Manifest;
import io.faltung.batch.internal.job.Request;
import io.faltung.batch.internal.job.Tally;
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
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/** The arguments of {@code faltung filter}, parsed into a job and a request, wherever it runs. */
public final class FilterArguments {
  private final FilterJobBuilder builder = FilterJob.builder();
  private final Map<Flag, List<String>> given = new EnumMap<>(Flag.class);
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
    for (OptionSpec option : parsed.matchedOptions()) {
      Flag flag =
          Flag.valueOf(
              option.longestName().substring(2).toUpperCase(Locale.ROOT).replace('-', '_'));
      List<String> values = given.computeIfAbsent(flag, key -> new ArrayList<>());
      if (flag.label.isEmpty() && Boolean.FALSE.equals(option.getValue())) {
        continue;
      }
      values.add(flag.label.isEmpty() ? "" : option.originalStringValues().get(values.size()));
      flag.apply(builder, values.get(values.size() - 1));
    }
  }

  /** Returns the job that some flags give, with no files among them. */
  public static FilterJob job(String... flags) throws IOException {
    return parse(spec(false, false), flags).job();
  }

  /** Returns the job, and reads its kernel and mask files. */
  public FilterJob job() throws IOException {
    return builder.build();
  }

  /** Parses a whole command line, and throws {@link IllegalArgumentException} if it is wrong. */
  public static FilterArguments parse(String... arguments) {
    return parse(spec(true, false), arguments);
  }

  private static FilterArguments parse(CommandSpec spec, String... arguments) {
    try {
      return new FilterArguments(
          new CommandLine(spec).setExpandAtFiles(false).parseArgs(arguments));
    } catch (CommandLine.ParameterException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  /** Runs a program of this name that takes these arguments, and returns its exit status. */
  public static int execute(
      String name, Action action, PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine line =
        new CommandLine(Main.withHelp(spec(true, false).name(name))).setOut(out).setErr(err);
    line.setExecutionStrategy(
        parsed -> {
          if (parsed.isUsageHelpRequested()) {
            new CommandLine(Main.withHelp(spec(true, true).name(name)))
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

  /**
   * Returns the command. It is built by hand, because reading annotations would be much of a short
   * job's time.
   */
  static CommandSpec spec(boolean files, boolean grouped) {
    CommandSpec spec = CommandSpec.create();
    spec.usageMessage()
        .description("Filters pictures, audio, tables and .npy arrays.")
        .abbreviateSynopsis(true)
        .footerHeading("%nExamples:%n")
        .footer(
            "  faltung filter photos -o blurred --kernel gaussian:3",
            "  faltung filter cells.tif -o smooth.tif --stack --kernel gaussian:1,2,2",
            "  faltung filter voice.wav -o wet.wav --kernel hall.wav --fit",
            "  faltung filter - -o - --input-format csv --kernel lowpass:5 --skip-nan");
    if (files) {
      spec.addPositional(
          PositionalParamSpec.builder()
              .paramLabel("INPUT")
              .arity("1..*")
              .required(true)
              .type(List.class)
              .auxiliaryTypes(String.class)
              .description("Files, folders to walk, or - for standard input.")
              .build());
    }
    for (Flag.Group group : Flag.Group.values()) {
      ArgGroupSpec.Builder section =
          grouped
              ? ArgGroupSpec.builder()
                  .validate(false)
                  .exclusive(false)
                  .heading("%n" + group.heading + ":%n")
                  .order(group.ordinal())
              : null;
      for (Flag flag : Flag.values()) {
        if (flag.group != group || (group == Flag.Group.FILES && !files)) {
          continue;
        }
        if (section != null) {
          section.addArg(option(flag));
        } else {
          spec.addOption(option(flag));
        }
      }
      if (section != null) {
        spec.addArgGroup(section.build());
      }
    }
    return spec;
  }

  private static OptionSpec option(Flag flag) {
    OptionSpec.Builder option =
        flag == Flag.OUTPUT
            ? OptionSpec.builder("-o", flag.toString()).required(true)
            : OptionSpec.builder(flag.toString());
    option.description(flag.description).order(flag.ordinal());
    boolean repeats =
        flag.group == Flag.Group.STEPS
            || flag == Flag.INCLUDE
            || flag == Flag.EXCLUDE
            || flag == Flag.COLUMNS
            || flag == Flag.MISSING;
    if (flag.label.isEmpty()) {
      return option.type(repeats ? boolean[].class : boolean.class).arity("0").build();
    }
    return option
        .paramLabel(flag.label)
        .arity("1")
        .type(repeats ? String[].class : String.class)
        .build();
  }

  /** Returns which files the job takes, and where their results go. */
  public Request request() {
    String format = first(Flag.FORMAT);
    String inputFormat = first(Flag.INPUT_FORMAT);
    return new Request(
        List.copyOf(parsed.matchedPositionalValue(0, List.<String>of())),
        Objects.requireNonNull(first(Flag.OUTPUT)),
        format == null ? null : Flag.ending(format),
        inputFormat == null ? null : Flag.ending(inputFormat),
        all(Flag.INCLUDE),
        all(Flag.EXCLUDE),
        has(Flag.OVERWRITE),
        has(Flag.SKIP_EXISTING),
        has(Flag.DRY_RUN),
        has(Flag.QUIET));
  }

  /** Warns of each flag that applies to none of a job's files. */
  public void warnOfUnused(List<Manifest.Item> items, Tally tally) {
    Set<Kind> kinds = EnumSet.noneOf(Kind.class);
    boolean jpeg = false;
    String inputFormat = request().inputFormat();
    for (Manifest.Item item : items) {
      Format from = Formats.ofInput(item.input(), inputFormat);
      Format to = Formats.of(item.output());
      if (from != null) {
        kinds.add(from.kind());
      }
      jpeg |= to != null && to.name().equals("JPEG");
    }
    for (Flag flag : given.keySet()) {
      boolean applies = kinds.isEmpty();
      for (Kind kind : kinds) {
        applies |= flag.appliesTo(kind) && (flag != Flag.QUALITY || jpeg);
      }
      if (!applies) {
        String instead =
            flag == Flag.COLUMNS && kinds.contains(Kind.ARRAY)
                ? "; --axes keeps an array's channels apart"
                : flag == Flag.AXES && kinds.contains(Kind.PICTURE) ? "; see --stack" : "";
        tally.say(
            "warning: "
                + flag
                + " is for "
                + (flag == Flag.QUALITY
                    ? "JPEG output"
                    : flag.group.heading.toLowerCase(Locale.ROOT))
                + ", and applies to none of the inputs"
                + instead);
      }
    }
  }

  private List<String> all(Flag flag) {
    return List.copyOf(given.getOrDefault(flag, List.of()));
  }

  private boolean has(Flag flag) {
    return !all(flag).isEmpty();
  }

  private @Nullable String first(Flag flag) {
    return has(flag) ? all(flag).get(0) : null;
  }
}
