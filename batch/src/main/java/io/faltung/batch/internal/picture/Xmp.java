package io.faltung.batch.internal.picture;

import io.faltung.batch.internal.base.Xml;
import io.faltung.batch.internal.spec.Task;
import java.io.IOException;
import java.util.regex.Pattern;
import org.w3c.dom.Node;

/** Keeps an XMP packet true of a filtered picture. */
final class Xmp {
  private static final Pattern THUMBNAILS = Pattern.compile("x[a-z]+:Thumbnails");

  /**
   * The names of gain maps, videos, depth maps and originals, which lie after the picture or inside
   * the packet.
   */
  private static final Pattern ATTACHMENT =
      Pattern.compile(
          "(hdrgm|HDRGainMap|apdi|Container|GContainer|GImage|GDepth|GAudio):\\w+|(GCamera|Camera):(MotionPhoto|MicroVideo)\\w*|xmpNote:HasExtendedXMP");

  private Xmp() {}

  /**
   * Returns a packet that says that the picture is upright, and has nothing that shows it as it
   * was.
   */
  static byte[] updated(byte[] packet, Task task) {
    try {
      Xml xml = Xml.parse(packet, "its XMP");
      for (Node node : xml.nodes()) {
        String name = node.getNodeName();
        if (name.equals("tiff:Orientation") && !task.situation().onMap()) {
          Xml.change(node, orientation -> 1);
        } else if (THUMBNAILS.matcher(name).matches()) {
          Xml.remove(node);
        } else if (ATTACHMENT.matcher(name).matches()) {
          task.warn(
              "its gain map, video or depth map is not kept, so XMP's account of it is dropped");
          Xml.remove(node);
        }
      }
      return xml.bytes();
    } catch (IOException e) {
      task.warn(e.getMessage() + ", so it is dropped");
      return new byte[0];
    }
  }
}
