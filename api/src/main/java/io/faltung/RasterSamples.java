package io.faltung;

import io.faltung.core.Grid;
import io.faltung.core.internal.Shapes;
import java.awt.image.ComponentSampleModel;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferByte;
import java.awt.image.Raster;
import java.awt.image.SinglePixelPackedSampleModel;
import java.awt.image.WritableRaster;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.Arrays;

/** Convolves the bands of AWT's rasters, as they lie wherever their layout allows it. */
final class RasterSamples {
  private RasterSamples() {}

  /** Convolves into a raster of the same size and bands. */
  static void convolve(
      Convolution<float[]> same, Grid<float[]> kernel, Raster in, WritableRaster out) {
    int width = in.getWidth();
    int height = in.getHeight();
    int bands = in.getNumBands();
    int[] bits = in.getSampleModel().getSampleSize();
    boolean alike =
        in.getTransferType() == out.getTransferType()
            && in.getSampleModel().getClass() == out.getSampleModel().getClass()
            && Arrays.equals(bits, out.getSampleModel().getSampleSize());
    int depth = Arrays.stream(bits).allMatch(size -> size == bits[0]) ? bits[0] : 0;
    if (alike && depth == 8 && isPackedAlike(in, out)) {
      convolvePacked(same.plan(kernel, height, width, 4).on(SampleType.UNSIGNED_BYTE), in, out);
      return;
    }
    Plan<float[]> plan = same.plan(kernel, height, width, bands);
    boolean elements = alike && in.getSampleModel() instanceof ComponentSampleModel;
    if (elements && in.getTransferType() == DataBuffer.TYPE_BYTE) {
      Plan<byte[]> bytes = plan.on(SampleType.UNSIGNED_BYTE);
      if (isWhole(in) && in.getSampleModel().equals(out.getSampleModel()) && isWhole(out)) {
        bytes.apply(
            ((DataBufferByte) in.getDataBuffer()).getData(),
            ((DataBufferByte) out.getDataBuffer()).getData());
      } else {
        set(out, bytes.apply((byte[]) get(in)));
      }
    } else if (elements && depth == 16) {
      set(
          out,
          plan.on(
                  in.getTransferType() == DataBuffer.TYPE_SHORT
                      ? SampleType.SHORT
                      : SampleType.UNSIGNED_SHORT)
              .apply((short[]) get(in)));
    } else {
      float[] values =
          plan.apply(in.getPixels(in.getMinX(), in.getMinY(), width, height, (float[]) null));
      round(values, out);
      out.setPixels(out.getMinX(), out.getMinY(), width, height, values);
    }
  }

  /** Tells whether both hold a pixel in an int, with the same bands in the same bytes. */
  private static boolean isPackedAlike(Raster in, Raster out) {
    return in.getSampleModel() instanceof SinglePixelPackedSampleModel a
        && out.getSampleModel() instanceof SinglePixelPackedSampleModel b
        && in.getTransferType() == DataBuffer.TYPE_INT
        && Arrays.equals(a.getBitMasks(), b.getBitMasks())
        && Arrays.stream(a.getBitOffsets()).allMatch(offset -> offset % 8 == 0);
  }

  /** Goes a row at a time, because a whole copy of the ints would cost as much as the filter. */
  private static void convolvePacked(Plan<byte[]> plan, Raster in, WritableRaster out) {
    int width = in.getWidth();
    int[] row = new int[width];
    byte[] samples = new byte[Shapes.size(in.getHeight(), width, 4)];
    IntBuffer pixels = ints(samples);
    for (int y = 0; y < in.getHeight(); y++) {
      pixels.put((int[]) in.getDataElements(in.getMinX(), in.getMinY() + y, width, 1, row));
    }
    pixels = ints(plan.apply(samples));
    for (int y = 0; y < in.getHeight(); y++) {
      pixels.get(row);
      out.setDataElements(out.getMinX(), out.getMinY() + y, width, 1, row);
    }
  }

  private static IntBuffer ints(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()).asIntBuffer();
  }

  /** Tells whether a raster's array holds its interleaved bytes and nothing else. */
  private static boolean isWhole(Raster raster) {
    int row = raster.getWidth() * raster.getNumBands();
    return raster.getSampleModel() instanceof ComponentSampleModel layout
        && raster.getDataBuffer() instanceof DataBufferByte buffer
        && buffer.getNumBanks() == 1
        && layout.getPixelStride() == raster.getNumBands()
        && layout.getScanlineStride() == row
        && buffer.getData().length == (long) row * raster.getHeight();
  }

  private static Object get(Raster in) {
    return in.getDataElements(in.getMinX(), in.getMinY(), in.getWidth(), in.getHeight(), null);
  }

  private static void set(WritableRaster out, Object elements) {
    out.setDataElements(out.getMinX(), out.getMinY(), out.getWidth(), out.getHeight(), elements);
  }

  /**
   * Rounds and saturates values for a raster of whole numbers, which would truncate and wrap them.
   */
  private static void round(float[] values, Raster out) {
    int type = out.getTransferType();
    int[] bits = out.getSampleModel().getSampleSize();
    for (int i = 0;
        type != DataBuffer.TYPE_FLOAT && type != DataBuffer.TYPE_DOUBLE && i < values.length;
        i++) {
      int size = bits[i % bits.length];
      double least = type == DataBuffer.TYPE_SHORT || size == 32 ? -Math.scalb(0.5, size) : 0;
      values[i] =
          (float)
              Math.max(least, Math.min(least + Math.scalb(1.0, size) - 1, Math.rint(values[i])));
    }
  }
}
