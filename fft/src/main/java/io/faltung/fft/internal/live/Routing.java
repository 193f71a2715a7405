package io.faltung.fft.internal.live;

/**
 * Which input channels each output channel sums.
 *
 * @param channels the number of input channels
 * @param inputs the consecutive channels that one output sums
 * @param outputs the result's channels
 */
public record Routing(int channels, int inputs, int outputs) {
  /** Returns the channel that is one of an output's inputs. */
  int channel(int output, int input) {
    return output / (outputs / (channels / inputs)) * inputs + input;
  }
}
