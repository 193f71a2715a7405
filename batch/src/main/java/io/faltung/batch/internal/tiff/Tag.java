package io.faltung.batch.internal.tiff;

import java.util.Set;

/** The numbers of TIFF's tags, and what becomes of each kind. */
final class Tag {
  static final int SUBFILE = 254;
  static final int WIDTH = 256;
  static final int HEIGHT = 257;
  static final int BITS = 258;
  static final int COMPRESSION = 259;
  static final int PHOTOMETRIC = 262;
  static final int FILL_ORDER = 266;
  static final int DESCRIPTION = 270;
  static final int STRIP_OFFSETS = 273;
  static final int BANDS = 277;
  static final int ROWS_A_STRIP = 278;
  static final int STRIP_BYTES = 279;
  static final int X_RESOLUTION = 282;
  static final int Y_RESOLUTION = 283;
  static final int PLANAR = 284;
  static final int FAX_3_OPTIONS = 292;
  static final int FAX_4_OPTIONS = 293;
  static final int RESOLUTION_UNIT = 296;
  static final int PREDICTOR = 317;
  static final int PALETTE = 320;
  static final int TILE_WIDTH = 322;
  static final int TILE_HEIGHT = 323;
  static final int TILE_OFFSETS = 324;
  static final int TILE_BYTES = 325;
  static final int SUB_DIRECTORIES = 330;
  static final int EXTRA_BANDS = 338;
  static final int SAMPLE_FORMAT = 339;
  static final int JPEG_TABLES = 347;
  static final int XMP = 700;
  static final int DEPTH = 32997;
  static final int PIXEL_SCALE = 33550;
  static final int IPTC = 33723;
  static final int TIE_POINTS = 33922;
  static final int ZEISS_SETTINGS = 34118;
  static final int TRANSFORMATION = 34264;
  static final int PROFILE = 34675;
  static final int GEO_KEYS = 34735;
  static final int GDAL_METADATA = 42112;
  static final int NO_DATA = 42113;
  static final int IMAGEJ_SIZES = 50838;
  static final int IMAGEJ_METADATA = 50839;
  static final int CAMERA_MODEL = 50844;

  /** These give the samples their meaning, and are always carried over. */
  static final Set<Integer> KEPT =
      Set.of(
          SUBFILE,
          X_RESOLUTION,
          Y_RESOLUTION,
          285,
          286,
          287,
          RESOLUTION_UNIT,
          297,
          301,
          318,
          319,
          332,
          333,
          334,
          336,
          337,
          33421,
          33422,
          PIXEL_SCALE,
          33920,
          TIE_POINTS,
          TRANSFORMATION,
          GEO_KEYS,
          34736,
          34737,
          GDAL_METADATA,
          IMAGEJ_SIZES,
          IMAGEJ_METADATA,
          CAMERA_MODEL,
          50908,
          50909);

  private Tag() {}

  /**
   * Tells whether a tag is written anew, or described the samples as they were: a layout, a codec,
   * a range.
   */
  static boolean isRewritten(int tag) {
    return tag <= 600
        || tag == XMP
        || tag == IPTC
        || tag == PROFILE
        || tag == NO_DATA
        || (tag >= 32995 && tag <= 32998)
        || tag == 50674;
  }
}
