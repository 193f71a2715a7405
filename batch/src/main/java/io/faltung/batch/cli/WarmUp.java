package io.faltung.batch.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.faltung.Convolution;
import io.faltung.Method;
import io.faltung.batch.internal.spec.Format;
import io.faltung.batch.internal.spec.Kind;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.internal.Workers;
import io.faltung.simd.Simd;
import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import javax.imageio.ImageIO;

/** Small jobs whose results nobody needs, run so that a real one finds its classes loaded. */
final class WarmUp {
  private WarmUp() {}

  /**
   * Loads the planner while the arguments are parsed and the first file is decoded. If the kernel
   * is a recording, which is always long, the transform is compiled meanwhile.
   */
  static void onIdleCore(String[] arguments) {
    // A class, since linking the first lambda would hold up the main thread.
    Workers.inBackground(
        "faltung-rehearsal",
        new Runnable() {
          @Override
          public void run() {
            if (hasResponse(arguments)) {
              transform();
            } else {
              blur();
            }
          }
        });
  }

  private static boolean hasResponse(String[] arguments) {
    for (int i = 1; i < arguments.length; i++) {
      if (arguments[i - 1].equals("--kernel") || arguments[i].startsWith("--kernel=")) {
        Format format = Format.of(arguments[i]);
        if (format != null && format.kind() == Kind.AUDIO) {
          return true;
        }
      }
    }
    return false;
  }

  private static void transform() {
    double[] ones = new double[1 << 15];
    Arrays.fill(ones, 1);
    Convolution.ofDoubles()
        .method(Method.FFT)
        .threads(1)
        .plan(Grid.of(ones), ones.length)
        .within(1)
        .apply(ones);
  }

  private static void blur() {
    float[] bell = {1, 2, 3, 2, 1};
    Convolution.ofFloats()
        .axes(0, 1)
        .mode(Mode.SAME)
        .boundary(Boundary.REFLECT)
        .threads(1)
        .separable(List.of(bell, bell), 64, 256, 3)
        .apply(new float[64 * 256 * 3]);
  }

  /**
   * Filters a file of each usual format, for the launcher's archive of classes, and returns an exit
   * status.
   */
  static int ofEveryFormat() {
    try {
      Path folder = Files.createTempDirectory("faltung-");
      try {
        return filterSamples(folder);
      } finally {
        for (File file : Objects.requireNonNull(folder.toFile().listFiles())) {
          Files.delete(file.toPath());
        }
        Files.delete(folder);
      }
    } catch (IOException e) {
      return 1;
    }
  }

  private static int filterSamples(Path folder) throws IOException {
    for (String format : List.of("jpg", "png", "tif")) {
      ImageIO.write(
          new BufferedImage(400, 300, BufferedImage.TYPE_3BYTE_BGR),
          format,
          folder.resolve("picture." + format).toFile());
    }
    Files.writeString(folder.resolve("table.csv"), "time,level\n0,1.5\n1,4\n2,2\n");
    ByteBuffer sound = ByteBuffer.allocate(1 << 17).order(ByteOrder.LITTLE_ENDIAN);
    sound
        .put("RIFF\0\0\0\0WAVEfmt ".getBytes(US_ASCII))
        .putInt(16)
        .putInt(0x2_0001)
        .putInt(8000)
        .putInt(32_000)
        .putInt(0x10_0004)
        .put("data".getBytes(US_ASCII))
        .putInt(-1);
    Path recording = Files.write(folder.resolve("sound.wav"), sound.array());
    Path array = folder.resolve("array.npy");
    return filter(folder.resolve("picture.png"), array, "identity")
        | filter(folder, folder, "gaussian:3")
        | filter(recording, recording, "lowpass:10")
        | onVectors(folder.resolve("picture.jpg"));
  }

  private static int onVectors(Path picture) {
    Simd.endColdStart();
    return filter(picture, picture, "gaussian:3");
  }

  private static int filter(Path in, Path out, String kernel) {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    return Main.run(
        nowhere,
        nowhere,
        "filter",
        in.toString(),
        "-o",
        out.toString(),
        "--overwrite",
        "--include",
        "*",
        "--kernel",
        kernel);
  }
}
