package io.faltung.batch.internal.image;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.plugins.jpeg.JPEGQTable;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Node;

/**
 * How finely a JPEG is coded.
 *
 * @param sampling for each component, its samples across in the high four bits and down in the low
 * @param tables for each component, its 64 quantization steps by rows
 */
record JpegCoding(int[] sampling, int[][] tables) {
  private static final String NATIVE = "javax_imageio_jpeg_image_1.0";
  private static final int USUAL_QUALITY = 90;

  /**
   * Returns the coding of an output: the input's in place, and the standard tables where a quality
   * is given.
   */
  static JpegCoding of(int components, @Nullable Integer given, @Nullable JpegCoding own) {
    boolean keeps = own != null && own.sampling.length == components;
    if (own != null && keeps && given == null) {
      return own;
    }
    int quality = given == null ? USUAL_QUALITY : given;
    float share = quality / 100f;
    float scale = share < 0.5f ? 0.5f / share : 2 - 2 * share;
    int[] sampling = new int[components];
    int[][] tables = new int[components][];
    for (int i = 0; i < components; i++) {
      // Above the usual quality, colour keeps its full resolution.
      sampling[i] = i == 0 && components == 3 && quality <= USUAL_QUALITY ? 0x22 : 0x11;
      tables[i] =
          (i > 0 && components == 3 ? JPEGQTable.K2Chrominance : JPEGQTable.K1Luminance)
              .getScaledInstance(scale, true)
              .getTable();
    }
    return new JpegCoding(own != null && keeps ? own.sampling : sampling, tables);
  }

  /** Reads a frame's header and the bodies of its DQT segments; null if a table is missing. */
  static @Nullable JpegCoding read(byte[] frame, byte[] quantization) {
    // Steps are stored in a zigzag along the diagonals.
    int[] zigzag =
        IntStream.range(0, 64)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingInt(i -> i / 8 + i % 8)
                    .thenComparingInt(i -> (i / 8 + i % 8) % 2 == 0 ? i % 8 : i / 8))
            .mapToInt(Integer::intValue)
            .toArray();
    Map<Integer, int[]> byNumber = new HashMap<>();
    for (ByteBuffer in = ByteBuffer.wrap(quantization); in.remaining() > 64; ) {
      int head = in.get() & 0xff;
      int[] table = new int[64];
      for (int i = 0; i < 64 && in.remaining() > (head > 15 ? 1 : 0); i++) {
        table[zigzag[i]] = Math.min(255, head > 15 ? in.getChar() : in.get() & 0xff);
      }
      byNumber.put(head & 15, table);
    }
    int[] sampling = new int[frame[5]];
    int[][] tables = new int[sampling.length][];
    for (int i = 0; i < sampling.length; i++) {
      int[] table = frame.length < 9 + 3 * i ? null : byNumber.get((int) frame[8 + 3 * i]);
      if (table == null) {
        return null;
      }
      sampling[i] = sampling.length == 1 ? 0x11 : frame[7 + 3 * i] & 0xff;
      tables[i] = table;
    }
    return new JpegCoding(sampling, tables);
  }

  /** Returns the pixels across a coded unit. */
  int unitWidth() {
    return 8 * Arrays.stream(sampling).map(both -> both >> 4).max().orElseThrow();
  }

  /** Returns the pixels down a coded unit. */
  int unitHeight() {
    return 8 * Arrays.stream(sampling).map(both -> both & 15).max().orElseThrow();
  }

  /** Returns this as the codec takes it. */
  IIOMetadata metadata() throws IOException {
    ImageWriter writer = Codecs.writer("jpeg");
    IIOMetadata metadata =
        writer.getDefaultImageMetadata(
            ImageTypeSpecifier.createFromBufferedImageType(
                sampling.length == 3 ? BufferedImage.TYPE_INT_RGB : BufferedImage.TYPE_BYTE_GRAY),
            null);
    writer.dispose();
    IIOMetadataNode tree = (IIOMetadataNode) metadata.getAsTree(NATIVE);
    Node quantization = emptied(tree, "dqt");
    IIOMetadataNode frame = emptied(tree, "sof");
    IIOMetadataNode scan = emptied(tree, "sos");
    frame.setAttribute("numFrameComponents", String.valueOf(sampling.length));
    scan.setAttribute("numScanComponents", String.valueOf(sampling.length));
    if (sampling.length == 4) {
      emptied(tree, "JPEGvariety");
    }
    for (int i = 0, number = -1; i < sampling.length; i++) {
      if (i == 0 || !Arrays.equals(tables[i], tables[i - 1])) {
        child(quantization, "dqtable", Map.of("elementPrecision", 0, "qtableId", ++number))
            .setUserObject(new JPEGQTable(tables[i]));
      }
      child(
          frame,
          "componentSpec",
          Map.of(
              "componentId",
              i + 1,
              "HsamplingFactor",
              sampling[i] >> 4,
              "VsamplingFactor",
              sampling[i] & 15,
              "QtableSelector",
              number));
      int codes = i > 0 && sampling.length == 3 ? 1 : 0;
      child(
          scan,
          "scanComponentSpec",
          Map.of("componentSelector", i + 1, "dcHuffTable", codes, "acHuffTable", codes));
    }
    metadata.setFromTree(NATIVE, tree);
    return metadata;
  }

  private static IIOMetadataNode emptied(IIOMetadataNode tree, String name) {
    IIOMetadataNode node = (IIOMetadataNode) tree.getElementsByTagName(name).item(0);
    while (node.hasChildNodes()) {
      node.removeChild(node.getFirstChild());
    }
    return node;
  }

  private static IIOMetadataNode child(Node parent, String name, Map<String, Integer> attributes) {
    IIOMetadataNode child = new IIOMetadataNode(name);
    attributes.forEach((key, value) -> child.setAttribute(key, value.toString()));
    parent.appendChild(child);
    return child;
  }
}
