package io.faltung.batch.internal.flags;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/** Parses the flags of a filter job. */
public final class FlagParser {
  private FlagParser() {}

  /**
   * One use of a flag.
   *
   * @param name the flag
   * @param value what followed it; empty if it takes no value
   */
  public record Given(String name, String value) {}

  /**
   * Returns the command. It is built by hand, because reading annotations would be much of a short
   * job's time.
   *
   * @param files whether it takes inputs and an output, and not just a job
   * @param grouped whether its flags stand under headings, for the help
   */
  public static CommandSpec spec(boolean files, boolean grouped) {
    CommandSpec spec = CommandSpec.create();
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
    Map<Flag.Group, ArgGroupSpec.Builder> sections = new EnumMap<>(Flag.Group.class);
    int order = 0;
    for (Flag flag : Flag.all()) {
      if (flag.group() == Flag.Group.FILES && !files) {
        continue;
      }
      OptionSpec option = option(flag, order++);
      if (grouped) {
        sections.computeIfAbsent(flag.group(), FlagParser::section).addArg(option);
      } else {
        spec.addOption(option);
      }
    }
    for (ArgGroupSpec.Builder section : sections.values()) {
      spec.addArgGroup(section.build());
    }
    return spec;
  }

  private static ArgGroupSpec.Builder section(Flag.Group group) {
    return ArgGroupSpec.builder()
        .validate(false)
        .exclusive(false)
        .heading("%n" + group.heading + ":%n")
        .order(group.ordinal());
  }

  private static OptionSpec option(Flag flag, int order) {
    OptionSpec.Builder option =
        flag.name().equals(JobOption.OUTPUT.toString())
            ? OptionSpec.builder("-o", flag.name()).required(true)
            : OptionSpec.builder(flag.name());
    option.description(flag.help()).order(order);
    if (flag.label().isEmpty()) {
      return option.type(flag.repeats() ? boolean[].class : boolean.class).arity("0").build();
    }
    return option
        .paramLabel(flag.label())
        .arity("1")
        .type(flag.repeats() ? String[].class : String.class)
        .build();
  }

  /** Parses arguments, and throws {@link IllegalArgumentException} if they are wrong. */
  public static ParseResult parse(boolean files, String... arguments) {
    try {
      return new CommandLine(spec(files, false)).setExpandAtFiles(false).parseArgs(arguments);
    } catch (CommandLine.ParameterException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  /** Returns the steps and options of arguments that name no inputs or output. */
  public static List<Given> ofJob(String... arguments) {
    return inOrder(parse(false, arguments));
  }

  /** Returns each use of a flag, in the order in which they were typed. */
  public static List<Given> inOrder(ParseResult parsed) {
    List<Given> given = new ArrayList<>();
    Map<String, Integer> uses = new HashMap<>();
    for (OptionSpec option : parsed.matchedOptions()) {
      String name = option.longestName();
      int use = uses.getOrDefault(name, 0);
      uses.put(name, use + 1);
      if (option.arity().max() > 0) {
        given.add(new Given(name, option.originalStringValues().get(use)));
      } else if (!Boolean.FALSE.equals(option.getValue())) {
        given.add(new Given(name, ""));
      }
    }
    return given;
  }
}
