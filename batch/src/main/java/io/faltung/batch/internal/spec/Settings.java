package io.faltung.batch.internal.spec;

import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Missing;
import io.faltung.batch.internal.base.TableOptions;
import io.faltung.batch.types.NumberType;
import io.faltung.core.Boundary;
import io.faltung.core.Mode;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A job: its steps, and all that bears on how a file is read, filtered and written.
 *
 * @param steps what to do, in order
 * @param options what only some steps read
 * @param edges which outputs, and what lies beyond the data
 * @param gaps what is missing, and what to do about it
 * @param axes those of an array along which the steps run; none for all
 * @param sampleRate that of tables and arrays in Hz, or 0
 * @param type the output's, or null for the input's
 * @param fit when audio is scaled down
 * @param strict whether a warning fails its file
 * @param pictures the options that apply only to pictures
 * @param table the options that apply only to tables
 * @param limits the bounds on the sizes of files and kernels
 */
public record Settings(
    List<Step> steps,
    StepOptions options,
    Edges edges,
    Gaps gaps,
    List<Integer> axes,
    double sampleRate,
    @Nullable NumberType type,
    Fit fit,
    boolean strict,
    Pictures pictures,
    TableOptions table,
    Limits limits)
    implements Serializable {
  /**
   * Which outputs there are. Null means the default for the kind of file.
   *
   * @param mode the library's mode
   * @param causal whether to take the first n outputs of the full result instead
   * @param boundary what lies beyond the data
   */
  public record Edges(@Nullable Mode mode, boolean causal, @Nullable Boundary boundary)
      implements Serializable {}

  /** When audio is scaled down to full scale. */
  public enum Fit {
    /** Where its coding would clip. */
    IF_CLIPPED,
    /** Floats too. */
    ALWAYS,
    /** It clips instead. */
    NEVER
  }

  /**
   * What is missing.
   *
   * @param missing what marks a gap
   * @param skip whether gaps are filled from their neighbours, instead of spreading
   * @param keep whether they are also put back after each step
   */
  public record Gaps(Missing missing, boolean skip, boolean keep) implements Serializable {}

  /**
   * How pictures are treated.
   *
   * @param linearLight whether the sRGB curve is undone while filtering
   * @param quality the quality of JPEG output, from 1 to 100, if it is given
   * @param stack whether slices are an axis
   * @param keepMetadata whether EXIF, XMP, IPTC and text are carried over
   * @param paletteIndices whether a palette's indices are filtered, instead of its colours; null
   *     leaves that to the file
   * @param hdus the FITS extensions to filter, by name or number; none for all that are pictures
   */
  public record Pictures(
      boolean linearLight,
      @Nullable Integer quality,
      boolean stack,
      boolean keepMetadata,
      @Nullable Boolean paletteIndices,
      List<String> hdus)
      implements Serializable {
    /** What holds unless a user says otherwise. */
    public static final Pictures DEFAULT = new Pictures(false, null, false, false, null, List.of());
  }

  /** Returns the settings under which a kernel's own file is read. */
  public static Settings forReading(TableOptions table, Limits limits) {
    return new Settings(
        List.of(),
        StepOptions.DEFAULT,
        new Edges(null, false, null),
        new Gaps(Missing.NONE, false, false),
        List.of(),
        0,
        null,
        Fit.NEVER,
        false,
        Pictures.DEFAULT,
        table,
        limits);
  }

  /** Tells whether every step is linear, with no constant beyond the edges. */
  public boolean isLinear() {
    Boundary boundary = edges.boundary;
    for (Step step : steps) {
      if (step.effect() != Step.Effect.SUMS) {
        return false;
      }
    }
    return boundary == null || boundary.value() == null;
  }

  /** Tells whether some step changes the number of pixels. */
  public boolean resizes() {
    return steps.stream().anyMatch(Step::resizes);
  }

  /** Tells whether some step has this effect. */
  public boolean has(Step.Effect effect) {
    for (Step step : steps) {
      if (step.effect() == effect) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether a kernel's meaning depends on the sample rate. */
  public boolean needsRate() {
    return steps.stream().anyMatch(Step::needsRate);
  }

  /** Tells whether some step runs in three dimensions where a file declares its depth. */
  public boolean wantsDepth() {
    for (Step step : steps) {
      if (step.wantsDepth()) {
        return true;
      }
    }
    return false;
  }
}
