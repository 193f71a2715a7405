package io.faltung.batch.internal.flags;

import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Missing;
import io.faltung.batch.internal.base.TableOptions;
import io.faltung.batch.internal.spec.Settings;
import io.faltung.batch.internal.spec.Step;
import io.faltung.batch.internal.spec.StepOptions;
import io.faltung.core.Mode;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The options that have been given to a job, and the settings that they make. */
public final class Options {
  private final Map<JobOption, Object> values = new EnumMap<>(JobOption.class);

  /** Starts with every default. */
  public Options() {}

  /** Sets an option from its text, or throws {@link IllegalArgumentException} if that is wrong. */
  public void read(JobOption option, String text) {
    if (option.flag().group() == Flag.Group.FILES) {
      throw new IllegalArgumentException(option + " chooses files, and is no part of a job");
    }
    put(option, option.value().read(option.toString(), text));
  }

  /** Sets an option to a value of its kind. Names are added to those that it has. */
  public void put(JobOption option, Object value) {
    if (option.value() == Value.NAMES) {
      List<Object> names = new ArrayList<>(get(option, List.of()));
      names.addAll((List<?>) value);
      values.put(option, List.copyOf(names));
    } else {
      values.put(option, value);
    }
  }

  /** Returns an option's value, or null if it was not given. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // Its kind gives the type.
  public <T> @Nullable T given(JobOption option) {
    return (T) values.get(option);
  }

  /** Returns an option's value, or a default. */
  public <T> T get(JobOption option, T otherwise) {
    return Objects.requireNonNullElse(this.<T>given(option), otherwise);
  }

  /** Tells whether an option was given. */
  public boolean has(JobOption option) {
    return values.containsKey(option);
  }

  /** Returns what has been said of tables. */
  public TableOptions table() {
    return new TableOptions(
        given(JobOption.DELIMITER),
        given(JobOption.DECIMAL),
        given(JobOption.ENCODING),
        given(JobOption.HEADER_LINES),
        get(JobOption.COLUMNS, List.of()),
        given(JobOption.GROUP_BY),
        given(JobOption.ALONG));
  }

  /** Returns the bounds on sizes. */
  public Limits limits() {
    Limits usual = Limits.DEFAULT;
    return new Limits(
        get(JobOption.MAX_PIXELS, usual.pixels()),
        get(JobOption.MAX_KERNEL, usual.taps()),
        get(JobOption.MAX_BYTES, usual.bytes()));
  }

  /** Returns the settings of a job, whose recipe is its steps as they would be typed. */
  public Settings settings(List<Step> steps, String recipe) {
    requireOneOf(JobOption.KEEP_GAPS, JobOption.NO_KEEP_GAPS);
    requireOneOf(JobOption.FIT, JobOption.NO_FIT);
    Extent extent = given(JobOption.MODE);
    List<Integer> anchor = get(JobOption.ANCHOR, List.of());
    if (extent == Extent.CAUSAL && !anchor.isEmpty()) {
      throw new IllegalArgumentException(
          "--mode causal anchors a kernel at its first tap, so --anchor does not go with it");
    }
    boolean keepsGaps =
        has(JobOption.KEEP_GAPS) || !(has(JobOption.SKIP_NAN) || has(JobOption.NO_KEEP_GAPS));
    return new Settings(
        List.copyOf(steps),
        new StepOptions(
            get(JobOption.ITERATIONS, StepOptions.DEFAULT.iterations()),
            has(JobOption.ACCELERATE),
            get(JobOption.BACKGROUND, 0.0),
            get(JobOption.BALANCE, StepOptions.DEFAULT.balance()),
            anchor,
            recipe),
        new Settings.Edges(
            extent == null || extent == Extent.CAUSAL ? null : Mode.valueOf(extent.name()),
            extent == Extent.CAUSAL,
            given(JobOption.BOUNDARY)),
        new Settings.Gaps(
            Missing.of(get(JobOption.MISSING, List.of())),
            keepsGaps || has(JobOption.SKIP_NAN),
            keepsGaps),
        get(JobOption.AXES, List.of()),
        get(JobOption.SAMPLE_RATE, 0.0),
        given(JobOption.TYPE),
        has(JobOption.FIT)
            ? Settings.Fit.ALWAYS
            : has(JobOption.NO_FIT) ? Settings.Fit.NEVER : Settings.Fit.IF_CLIPPED,
        has(JobOption.STRICT),
        new Settings.Pictures(
            has(JobOption.LINEAR_LIGHT),
            given(JobOption.QUALITY),
            has(JobOption.STACK),
            has(JobOption.KEEP_METADATA),
            given(JobOption.PALETTE),
            get(JobOption.HDU, List.of())),
        table(),
        limits());
  }

  private void requireOneOf(JobOption one, JobOption other) {
    if (has(one) && has(other)) {
      throw new IllegalArgumentException(one + " and " + other + " do not go together");
    }
  }
}
