package io.faltung.batch.internal.flags;

import io.faltung.batch.internal.spec.Kind;
import io.faltung.batch.internal.spec.StepFlag;
import io.faltung.batch.internal.steps.Steps;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A flag of {@code faltung filter}. Parsing, help and completion are all made from these.
 *
 * @param name as it is typed, such as {@code --kernel}
 * @param group the heading that it stands under
 * @param label what the help calls its value; empty if it takes none
 * @param help what it does
 * @param repeats whether it may be given more than once
 */
public record Flag(String name, Group group, String label, String help, boolean repeats) {

  /** The headings of the help, and the kind of file that each is for. */
  public enum Group {
    STEPS("Steps, in the order given", null),
    FILES("Files", null),
    ANY("Any kind of file", null),
    PICTURES("Pictures", Kind.PICTURE),
    AUDIO("Audio", Kind.AUDIO),
    TABLES("Tables", Kind.TABLE),
    ARRAYS("Arrays", Kind.ARRAY),
    LIMITS("Limits", null);

    /** What the help prints above the group. */
    public final String heading;

    final @Nullable Kind kind;

    Group(String heading, @Nullable Kind kind) {
      this.heading = heading;
      this.kind = kind;
    }
  }

  /** Returns every step and every option, in the order of the help. */
  public static List<Flag> all() {
    List<Flag> all = new ArrayList<>();
    for (StepFlag step : Steps.FLAGS) {
      all.add(new Flag(step.name(), Group.STEPS, step.label(), step.help(), true));
    }
    for (JobOption option : JobOption.values()) {
      all.add(option.flag());
    }
    return all;
  }
}
