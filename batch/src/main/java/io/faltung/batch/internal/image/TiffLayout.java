package io.faltung.batch.internal.image;

import java.io.EOFException;
import java.io.IOException;
import javax.imageio.stream.ImageInputStream;

/** Walks a TIFF's chain of directories, for what the readers do not tell: where its entries lie. */
final class TiffLayout {
  private static final int PREDICTOR = 317;

  private TiffLayout() {}

  /**
   * Returns where each page's predictor value lies, or 0 where there is none. The readers stop
   * quietly at a page that lies past the end of the file; this throws.
   */
  static long[] predictors(ImageInputStream in, int pages) throws IOException {
    in.seek(2);
    boolean big = in.readShort() == 43;
    in.skipBytes(big ? 4 : 0);
    long[] places = new long[pages];
    for (int page = 0; page < pages; page++) {
      in.seek(big ? in.readLong() : in.readUnsignedInt());
      for (long entries = big ? in.readLong() : in.readUnsignedShort(); entries > 0; entries--) {
        places[page] =
            in.readUnsignedShort() == PREDICTOR
                ? in.getStreamPosition() + (big ? 10 : 6)
                : places[page];
        in.skipBytes(big ? 18 : 10);
      }
    }
    if (pages == 0 || (big ? in.readLong() : in.readUnsignedInt()) != 0) {
      throw new EOFException();
    }
    in.seek(0);
    return places;
  }
}
