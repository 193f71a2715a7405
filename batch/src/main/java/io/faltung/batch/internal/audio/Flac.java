package io.faltung.batch.internal.audio;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.format.Format;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.spec.Task;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.List;
import org.jflac.FLACDecoder;
import org.jflac.frame.Frame;
import org.jflac.metadata.StreamInfo;

/**
 * FLAC, which is read and not written. It is decoded into a temporary file, from which strips are
 * read.
 */
public final class Flac implements Format.Coder {
  /** Creates the reader. */
  public Flac() {}

  @Override
  public boolean recognizes(String start) {
    return start.startsWith("fLaC");
  }

  @Override
  public Source read(Task task) throws IOException {
    byte[] sum = checksumAndTags(task);
    Output pcm = Output.temporary();
    try (InputStream in = new BufferedInputStream(Files.newInputStream(task.input()))) {
      FLACDecoder decoder = new FLACDecoder(in);
      decoder.readMetadata();
      StreamInfo info = decoder.getStreamInfo();
      int bits = info.getBitsPerSample();
      if (bits > 24) {
        throw new IOException("FLAC of " + bits + " bits cannot be read; up to 24 can");
      }
      int bytes = (bits + 7) / 8;
      MessageDigest digest = MessageDigest.getInstance("MD5");
      long frames = decode(decoder, info, digest, pcm);
      // The decoder passes over what it cannot read, so the count and the sum say whether all is
      // there.
      if ((info.getTotalSamples() != 0 && frames != info.getTotalSamples())
          || !(Arrays.equals(sum, new byte[16]) || Arrays.equals(sum, digest.digest()))) {
        throw new IOException(
            "the FLAC is cut off or damaged: "
                + frames
                + " of "
                + info.getTotalSamples()
                + " frames were read, and its checksum does not hold");
      }
      Coding written = new Coding(Coding.PCM, bytes, false, bits);
      return new Sound(
              written, info.getChannels(), info.getSampleRate(), false, new byte[0], List.of())
          .source(
              pcm.written(),
              0,
              bytes == 1 ? new Coding(Coding.SIGNED_BYTES, 1, false, 8) : written,
              frames,
              task);
    } catch (IOException e) {
      pcm.close();
      throw e;
    } catch (RuntimeException | NoSuchAlgorithmException e) {
      pcm.close();
      throw new IOException("the FLAC is damaged, or of a kind that cannot be read", e);
    }
  }

  /** Returns the MD5 sum that the file gives for its samples, and warns if it has tags. */
  private static byte[] checksumAndTags(Task task) throws IOException {
    try (FileBytes file = new FileBytes(task.input())) {
      long at = 0;
      if (file.text(0, 3).equals("ID3")) {
        for (byte digit : file.bytes(6, 4)) {
          at = at << 7 | digit & 0x7f;
        }
        at += 10;
      }
      if (!file.text(Math.min(at, file.size()), 4).equals("fLaC")) {
        throw new IOException("not a WAV, AIFF or FLAC recording");
      }
      byte[] sum = file.bytes(at + 26, 16);
      at += 4;
      for (int head = 0; head >= 0; at += 4 + (head & 0xff_ffff)) {
        head = file.buffer(at, 4, ByteOrder.BIG_ENDIAN).getInt();
        int kind = head >> 24 & 0x7f;
        boolean comments =
            kind == 4
                && (head & 0xff_ffff)
                    > 8L + file.buffer(at + 4, 4, ByteOrder.LITTLE_ENDIAN).getInt();
        if (comments || kind == 5 || kind == 6) {
          task.warn("its FLAC comments, cue sheet and pictures are not carried over");
        }
      }
      return sum;
    }
  }

  private static long decode(FLACDecoder decoder, StreamInfo info, MessageDigest digest, Output pcm)
      throws IOException {
    int channels = info.getChannels();
    int bytes = (info.getBitsPerSample() + 7) / 8;
    int padding = 8 * bytes - info.getBitsPerSample();
    long frames = 0;
    for (Frame frame = decoder.readNextFrame(); frame != null; frame = decoder.readNextFrame()) {
      int count = frame.header.blockSize;
      byte[] low = new byte[count * channels * bytes];
      byte[] high = new byte[low.length];
      for (int channel = 0; channel < channels; channel++) {
        int[] samples = decoder.getChannelData()[channel].getOutput();
        for (int i = 0; i < count * bytes; i++) {
          int at = (i / bytes * channels + channel) * bytes + i % bytes;
          low[at] = (byte) (samples[i / bytes] >> 8 * (i % bytes));
          high[at] = (byte) (samples[i / bytes] << padding >> 8 * (i % bytes));
        }
      }
      digest.update(low);
      pcm.write(high);
      frames += count;
    }
    return frames;
  }
}
