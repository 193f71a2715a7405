package io.faltung.batch.internal.steps;

import io.faltung.batch.internal.spec.StepFlag;
import java.util.List;

/** The one place where steps are registered. */
public final class Steps {
  /** Their flags, in the order of the help. */
  public static final List<StepFlag> FLAGS =
      List.of(
          KernelStep.FLAG,
          GradientStep.FLAG,
          DeconvolutionStep.RICHARDSON_LUCY,
          DeconvolutionStep.WIENER,
          IirStep.BUTTERWORTH,
          IirStep.NOTCH,
          ResampleStep.FLAG,
          ResizeStep.FLAG,
          MorphologyStep.DILATE,
          MorphologyStep.ERODE,
          MorphologyStep.OPEN,
          MorphologyStep.CLOSE,
          MorphologyStep.TOP_HAT,
          DistanceStep.FLAG);

  private Steps() {}
}
