package io.faltung.bench;

import io.faltung.Layer;
import io.faltung.Plan;
import io.faltung.core.Grid;
import io.faltung.core.internal.Shapes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Jobs for {@link Layer}, which the survey times. */
final class NetworkJobs {
  private static final List<String> ENGINES = List.of("onnxruntime", "torch", "cv2");

  /** A layer with a bias, and perhaps with ReLU6. */
  private record Stage(int inputs, int outputs, int side, int groups, boolean clamped) {}

  private NetworkJobs() {}

  static List<SurveyFamily> families() {
    return List.of(
        new SurveyFamily("network-dense", "3² layers", 2, 1.2, ENGINES, NetworkJobs::dense),
        SurveyFamily.ofOne(
            "network-mobile",
            1,
            ENGINES,
            random ->
                network(
                    "a MobileNet block with bias and ReLU6, 56² × 24 → 144 → 24",
                    random,
                    56,
                    new Stage(24, 144, 1, 1, true),
                    new Stage(144, 144, 3, 144, true),
                    new Stage(144, 24, 1, 1, false))),
        SurveyFamily.ofOne(
            "network-groups",
            1,
            ENGINES,
            random ->
                network(
                    "56² × 128 by 3², four inputs in each group",
                    random,
                    56,
                    new Stage(128, 128, 3, 32, false))),
        SurveyFamily.ofOne(
            "network-few",
            0,
            ENGINES,
            random -> network("112² × 64 → 3 by 3²", random, 112, new Stage(64, 3, 3, 1, false))),
        SurveyFamily.ofOne(
            "network-input", 1.5, List.of("torch"), random -> gradient(random, false)),
        SurveyFamily.ofOne(
            "network-weights", 1, List.of("torch"), random -> gradient(random, true)));
  }

  private static SurveyJob dense(Random random) {
    int side = SurveyFamily.between(random, 14, 112);
    Stage stage =
        new Stage(
            8 * SurveyFamily.between(random, 4, 32),
            8 * SurveyFamily.between(random, 4, 32),
            3,
            1,
            false);
    return network(side + "² × " + stage.inputs + " → " + stage.outputs, random, side, stage);
  }

  private static SurveyJob network(String title, Random random, int side, Stage... stages) {
    int[] shape = {1, side, side, stages[0].inputs};
    List<float[]> data =
        new ArrayList<>(List.of(SurveyFamily.floats(random, Shapes.size(shape), -1)));
    List<Object> inputs = new ArrayList<>(data);
    List<Plan<float[]>> plans = new ArrayList<>();
    List<String> described = new ArrayList<>();
    for (Stage stage : stages) {
      int[] size = {stage.outputs, stage.inputs / stage.groups, stage.side, stage.side};
      float[] weights = SurveyFamily.floats(random, Shapes.size(size), -1);
      float[] bias = SurveyFamily.floats(random, stage.outputs, -1);
      Layer<float[]> layer =
          Layer.ofFloats(Grid.of(weights, size))
              .padding(stage.side / 2)
              .groups(stage.groups)
              .bias(bias)
              .threads(1);
      plans.add((stage.clamped ? layer.clamp(0, 6) : layer).plan(1, side, side, stage.inputs));
      data.add(new float[side * side * stage.outputs]);
      inputs.addAll(List.of(weights, bias));
      described.add(List.of(Arrays.toString(size), stage.groups, stage.clamped).toString());
    }
    return SurveyJob.of(
        title,
        "network [" + Arrays.toString(shape) + ", " + described + "]",
        inputs,
        () -> {
          for (int i = 0; i < plans.size(); i++) {
            plans.get(i).apply(data.get(i), data.get(i + 1));
          }
          return data.get(plans.size());
        });
  }

  private static SurveyJob gradient(Random random, boolean ofWeights) {
    int[] shape = {4, 56, 56, 64};
    Grid<float[]> input = Grid.of(SurveyFamily.floats(random, Shapes.size(shape), -1), shape);
    Grid<float[]> gradient = Grid.of(SurveyFamily.floats(random, input.size(), -1), shape);
    Grid<float[]> weights = Grid.of(SurveyFamily.floats(random, 64 * 64 * 9, -1), 64, 64, 3, 3);
    return SurveyJob.of(
        "the "
            + (ofWeights ? "weight" : "input")
            + " gradient of 4 × 56² × 64 → 64 by 3², with new weights each time",
        "gradient [" + Arrays.toString(shape) + ", " + ofWeights + "]",
        List.of(input.data(), weights.data(), gradient.data()),
        () -> {
          Layer<float[]> layer = Layer.ofFloats(weights).padding(1).threads(1);
          return ofWeights
              ? layer.weightGradient(input, gradient)
              : layer.inputGradient(gradient, shape);
        });
  }
}
