package io.faltung.bench;

import boofcv.alg.filter.convolve.ConvolveImage;
import boofcv.concurrency.BoofConcurrency;
import boofcv.core.image.border.FactoryImageBorder;
import boofcv.struct.border.BorderType;
import boofcv.struct.border.ImageBorder_F32;
import boofcv.struct.convolve.Kernel2D_F32;
import boofcv.struct.image.GrayF32;
import io.faltung.Kernels;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * OpenCV and BoofCV, on one thread, writing into outputs that they keep. Their kernels correlate.
 */
final class ImagePeers {
  static {
    nu.pattern.OpenCV.loadLocally();
    Core.setNumThreads(1);
    BoofConcurrency.USE_CONCURRENT = false;
  }

  private ImagePeers() {}

  private static Mat mat(Object values, int type) {
    double[] data = Data.doubles(values);
    int side = (int) Math.sqrt(data.length);
    int[] colour = Data.colourShape();
    Mat mat =
        side * side == data.length
            ? new Mat(side, side, type)
            : new Mat(colour[0], colour[1], CvType.makeType(type, colour[2]));
    mat.put(0, 0, data);
    return mat;
  }

  private static Supplier<Object> openCv(Object picture, BiConsumer<Mat, Mat> filter) {
    Mat in = mat(picture, picture instanceof byte[] ? CvType.CV_8U : CvType.CV_32F);
    Mat out = new Mat();
    return () -> {
      filter.accept(in, out);
      return out;
    };
  }

  static Supplier<Object> filter2D(float[] picture, float[] kernel) {
    Mat taps = mat(kernel, CvType.CV_32F);
    return openCv(
        picture,
        (in, out) ->
            Imgproc.filter2D(in, out, -1, taps, new Point(-1, -1), 0, Core.BORDER_REFLECT_101));
  }

  static Supplier<Object> gaussianBlur(Object picture, double sigma) {
    int side = Kernels.gaussian(sigma).length;
    return openCv(
        picture,
        (in, out) ->
            Imgproc.GaussianBlur(
                in, out, new Size(side, side), sigma, sigma, Core.BORDER_REFLECT_101));
  }

  static Supplier<Object> blur(float[] picture, int side) {
    return openCv(picture, (in, out) -> Imgproc.blur(in, out, new Size(side, side)));
  }

  static Supplier<Object> dilate(Object picture, double[] mask) {
    Mat element = mat(mask, CvType.CV_8U);
    return openCv(picture, (in, out) -> Imgproc.dilate(in, out, element));
  }

  static Supplier<Object> boofCv(float[] picture, float[] kernel, int side) {
    GrayF32 in = new GrayF32(Data.SIDE, Data.SIDE);
    in.data = picture;
    GrayF32 out = in.createSameShape();
    ImageBorder_F32 border = FactoryImageBorder.single(BorderType.REFLECT, GrayF32.class);
    Kernel2D_F32 taps = new Kernel2D_F32(side, kernel);
    return () -> {
      ConvolveImage.convolve(taps, in, out, border);
      return out.data;
    };
  }
}
