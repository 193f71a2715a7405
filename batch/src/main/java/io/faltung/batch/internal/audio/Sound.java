package io.faltung.batch.internal.audio;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.format.Description;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.internal.steps.Chain;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.util.List;

/**
 * What a recording says of its samples, in the terms of WAV, which is what it is written as.
 *
 * @param coding how a sample is stored there
 * @param channels the number of channels
 * @param rate frames a second
 * @param wide whether it is RF64
 * @param format the body of its format chunk, as it stands; empty if it has none
 * @param chunks those that say nothing of the samples, such as tags
 */
public record Sound(
    Coding coding, int channels, long rate, boolean wide, byte[] format, List<Chunk> chunks)
    implements Description {
  /**
   * A chunk as it stands in a file.
   *
   * @param name its four letters
   * @param body its bytes
   */
  public record Chunk(String name, byte[] body) {}

  /** Returns the file of these frames. */
  Source source(FileBytes file, long start, Coding stored, long frames, Task task)
      throws IOException {
    boolean halves =
        stored.isWide()
            && task.settings().isLinear()
            && !task.settings().steps().isEmpty()
            && task.settings().gaps().missing().marks().isEmpty();
    Samples samples =
        Samples.stored(
                new Frames(file, start, stored, frames, channels, halves),
                NumberType.FLOAT64,
                new int[1],
                Double.NaN,
                this)
            .withGaps(stored.tag() == Coding.FLOAT);
    return new Source() {
      @Override
      public Samples part(int index) {
        return samples;
      }

      @Override
      public double declared() {
        return (double) frames * channels * (halves ? 2 : 1);
      }

      @Override
      public void close() throws IOException {
        file.close();
      }
    };
  }

  @Override
  public Samples filter(Samples stored, Task task) throws IOException {
    double given = task.settings().sampleRate();
    if (given != 0 && given != rate) {
      task.note("its own sample rate of " + rate + " Hz is used, not that of --sample-rate");
    }
    Chain chain =
        new Chain(task, stored.rows().shape(), stored.axes(), stored.gappy(), (double) rate, true);
    // A thousandth of a level is lost in the rounding.
    boolean rounds = coding.isInteger() && !coding.isWide() && task.settings().type() == null;
    double tolerance = rounds ? Math.scalb(0.001, 1 - coding.bits()) : 0;
    return stored.after(chain, chain.applyWithin(stored.rows(), tolerance), false);
  }

  @Override
  public double valueOf(double stored) {
    if (!coding.isInteger()) {
      return coding.bytes() == 4 ? (float) stored : stored;
    }
    return Math.scalb(stored - (coding.bytes() == 1 ? 128 : 0), 1 - coding.bits());
  }

  @Override
  public String summary(Samples stored) {
    return Names.count(stored.rows().rows(), "frame")
        + " of "
        + Names.count(channels, "channel")
        + " at "
        + rate
        + " Hz, "
        + coding.bits()
        + " bits";
  }
}
