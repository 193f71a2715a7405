package io.faltung.batch.internal.audio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.format.Coder;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.spec.Task;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jflac.FLACDecoder;
import org.jflac.frame.Frame;
import org.jflac.metadata.StreamInfo;
import org.jflac.util.CRC16;
import org.jspecify.annotations.Nullable;

/**
 * FLAC, which is read and not written. It is decoded into a temporary file, from which strips are
 * read.
 */
public final class Flac implements Coder {
  /** The speakers that FLAC's channels stand for, by their number, as WAV's bits. */
  private static final int[] SPEAKERS = {0, 0, 0, 0x7, 0x33, 0x37, 0x3f, 0x70f, 0x63f};

  // The kinds of metadata block.
  private static final int APPLICATION = 2;
  private static final int COMMENTS = 4;
  private static final int CUE_SHEET = 5;
  private static final int PICTURE = 6;

  private static final Pattern SPEAKERS_COMMENT =
      Pattern.compile("(?i)WAVEFORMATEXTENSIBLE_CHANNEL_MASK=0x(\\p{XDigit}{1,7})");

  /**
   * What stands before the frames.
   *
   * @param checksum the MD5 sum of the samples
   * @param speakers those that a comment names, or −1
   * @param tags the comments that WAV holds
   * @param end where the first frame starts
   */
  private record Preamble(byte[] checksum, int speakers, InfoTags tags, long end) {}

  /** Gives each frame's samples by channel, and then null. */
  private interface FrameSource {
    int @Nullable [][] next() throws IOException;
  }

  /** Creates the reader. */
  public Flac() {}

  @Override
  public boolean recognizes(String start) {
    return start.startsWith("fLaC");
  }

  @Override
  public Source read(Task task) throws IOException {
    Preamble preamble = preamble(task);
    byte[] checksum = preamble.checksum;
    Output pcm = Output.temporary();
    // The library's decoder reads ahead, and stops at 24 bits, so ours needs a stream of its own.
    try (InputStream in = new BufferedInputStream(Files.newInputStream(task.input()));
        InputStream wide = new BufferedInputStream(Files.newInputStream(task.input()))) {
      FLACDecoder decoder = new FLACDecoder(in);
      decoder.readMetadata();
      StreamInfo info = decoder.getStreamInfo();
      int bits = info.getBitsPerSample();
      int channels = info.getChannels();
      wide.skipNBytes(preamble.end);
      int bytes = (bits + 7) / 8;
      MessageDigest digest = MessageDigest.getInstance("MD5");
      long frames =
          decode(
              bits > 24
                  ? new WideFlacFrames(wide, channels, bits)::next
                  : () -> next(decoder, channels),
              info,
              digest,
              pcm);
      // The decoder passes over what it cannot read, so the count and the sum say whether all is
      // there.
      if ((info.getTotalSamples() != 0 && frames != info.getTotalSamples())
          || !(Arrays.equals(checksum, new byte[16]) || Arrays.equals(checksum, digest.digest()))) {
        throw new IOException(
            "the FLAC is cut off or damaged: "
                + frames
                + " of "
                + info.getTotalSamples()
                + " frames were read, and its checksum does not hold");
      }
      if (Arrays.equals(checksum, new byte[16])) {
        requireWholeFrames(task, preamble.end);
      }
      Coding written = new Coding(Coding.PCM, bytes, false, bits);
      int speakers = preamble.speakers >= 0 ? preamble.speakers : SPEAKERS[channels];
      byte[] format =
          Wav.format(
              written, channels, info.getSampleRate(), speakers, null, ByteOrder.LITTLE_ENDIAN);
      return new Sound(
              written, channels, info.getSampleRate(), false, format, preamble.tags.chunks())
          .source(
              pcm.written(),
              0,
              bytes == 1 ? new Coding(Coding.SIGNED_BYTES, 1, false, 8) : written,
              frames,
              task);
    } catch (IOException e) {
      pcm.close();
      throw e instanceof EOFException ? new IOException("the FLAC is cut off") : e;
    } catch (RuntimeException | NoSuchAlgorithmException e) {
      pcm.close();
      throw new IOException("the FLAC is damaged, or of a kind that cannot be read", e);
    }
  }

  /** Walks the blocks before the frames, and warns of those that are not carried over. */
  private static Preamble preamble(Task task) throws IOException {
    int speakers = -1;
    InfoTags tags = new InfoTags();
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
      byte[] checksum = file.bytes(at + 26, 16);
      at += 4;
      for (int head = 0; head >= 0; at += 4 + (head & 0xff_ffff)) {
        head = file.buffer(at, 4, ByteOrder.BIG_ENDIAN).getInt();
        int kind = head >> 24 & 0x7f;
        boolean comments =
            kind == COMMENTS
                && (head & 0xff_ffff)
                    > 8L + file.buffer(at + 4, 4, ByteOrder.LITTLE_ENDIAN).getInt();
        Matcher named =
            SPEAKERS_COMMENT.matcher(comments ? file.text(at + 4, head & 0xff_ffff) : "");
        speakers = named.find() ? Integer.parseInt(named.group(1), 16) : speakers;
        if (kind == APPLICATION) {
          task.warn(
              "its '"
                  + file.text(at + 4, 4).replaceAll("[^ -~]", "?")
                  + "' blocks, which may hold the tags of a WAV or AIFF, are not carried over");
        }
        if (comments) {
          readComments(file.buffer(at + 4, head & 0xff_ffff, ByteOrder.LITTLE_ENDIAN), tags, task);
        }
        if (kind == CUE_SHEET || kind == PICTURE) {
          task.warn("its cue sheet and pictures are not carried over");
        }
      }
      return new Preamble(checksum, speakers, tags, at);
    }
  }

  private static int @Nullable [][] next(FLACDecoder decoder, int channels) throws IOException {
    Frame frame = decoder.readNextFrame();
    return frame == null
        ? null
        : IntStream.range(0, channels)
            .mapToObj(
                channel ->
                    Arrays.copyOf(
                        decoder.getChannelData()[channel].getOutput(), frame.header.blockSize))
            .toArray(int[][]::new);
  }

  /**
   * Writes every frame as WAV's samples, adds it to the checksum, and returns the samples a
   * channel.
   */
  private static long decode(FrameSource decoder, StreamInfo info, MessageDigest digest, Output pcm)
      throws IOException {
    int channels = info.getChannels();
    int bytes = (info.getBitsPerSample() + 7) / 8;
    int padding = 8 * bytes - info.getBitsPerSample();
    long frames = 0;
    for (int[][] frame = decoder.next(); frame != null; frame = decoder.next()) {
      int count = frame[0].length;
      byte[] asCoded = new byte[count * channels * bytes];
      byte[] leftAligned = new byte[asCoded.length];
      for (int channel = 0; channel < channels; channel++) {
        int[] samples = frame[channel];
        for (int i = 0; i < count * bytes; i++) {
          int at = (i / bytes * channels + channel) * bytes + i % bytes;
          asCoded[at] = (byte) (samples[i / bytes] >> 8 * (i % bytes));
          leftAligned[at] = (byte) (samples[i / bytes] << padding >> 8 * (i % bytes));
        }
      }
      digest.update(asCoded);
      pcm.write(leftAligned);
      frames += count;
    }
    return frames;
  }

  /**
   * The block has the encoder's name, the number of comments, and each as NAME=text after its
   * length.
   */
  private static void readComments(ByteBuffer block, InfoTags tags, Task task) {
    List<String> dropped = new ArrayList<>();
    for (long at = 8 + Integer.toUnsignedLong(block.getInt(0)), size;
        at + 4 <= block.limit();
        at += 4 + size) {
      size = Math.min(block.limit() - at - 4, Integer.toUnsignedLong(block.getInt((int) at)));
      String comment = ISO_8859_1.decode(block.slice((int) at + 4, (int) size)).toString();
      String[] parts = comment.split("=", 2);
      if (parts.length == 2 && InfoTags.holds(parts[0])) {
        tags.add(parts[0], parts[1]);
      } else if (!SPEAKERS_COMMENT.matcher(comment).matches()) {
        dropped.add(parts[0]);
      }
    }
    if (!dropped.isEmpty()) {
      task.warn("WAV has no tags for its comments " + Names.some(dropped));
    }
  }

  /**
   * An encoder on a pipe leaves no MD5 sum. Each frame ends in its own CRC, which brings a running
   * CRC back to zero; so that of all the frames is zero too.
   */
  private static void requireWholeFrames(Task task, long start) throws IOException {
    try (FileBytes file = new FileBytes(task.input())) {
      long end =
          file.size()
              - (file.size() - start > 128 && file.text(file.size() - 128, 3).equals("TAG")
                  ? 128
                  : 0);
      short crc = 0;
      for (long at = start; at < end; at += 1 << 16) {
        for (byte next : file.bytes(at, Math.min(1 << 16, end - at))) {
          crc = CRC16.update(next, crc);
        }
      }
      if (crc != 0) {
        throw new IOException("the FLAC is cut off or damaged: a frame fails its checksum");
      }
    }
  }
}
