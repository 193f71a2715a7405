package io.faltung;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.internal.Workers;
import java.awt.AlphaComposite;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.awt.image.BufferedImageOp;
import java.awt.image.ColorModel;
import java.awt.image.ConvolveOp;
import java.awt.image.IndexColorModel;
import java.awt.image.Kernel;
import java.awt.image.Raster;
import java.awt.image.RasterOp;
import java.awt.image.WritableRaster;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for {@link ConvolveOp}, with the same constructors and edge conditions, and adds the
 * {@link Boundary boundaries} that leave no frame. Immutable, and safe to share between threads.
 *
 * <p>As there, every band is filtered as it is stored, alpha included, and a palette is expanded
 * first. Results are rounded to nearest, where that class's may be one less. This class alone needs
 * the module {@code java.desktop}.
 */
public final class ConvolutionOp implements BufferedImageOp, RasterOp {
  private final Kernel kernel;
  private final int edgeCondition;
  private final @Nullable Boundary boundary;
  private final @Nullable RenderingHints hints;
  private final int threads;

  /** Creates an operation whose frame, where the kernel does not fit, is zero. */
  public ConvolutionOp(Kernel kernel) {
    this(kernel, ConvolveOp.EDGE_ZERO_FILL, null);
  }

  /**
   * Creates an operation with one of {@link ConvolveOp}'s edge conditions.
   *
   * @param hints are used where the destination has other colours than the source
   */
  public ConvolutionOp(Kernel kernel, int edgeCondition, @Nullable RenderingHints hints) {
    this(kernel, edgeCondition, null, hints, Workers.CORES);
    if (edgeCondition != ConvolveOp.EDGE_ZERO_FILL && edgeCondition != ConvolveOp.EDGE_NO_OP) {
      throw new IllegalArgumentException(
          "the edge condition is EDGE_ZERO_FILL or EDGE_NO_OP, not " + edgeCondition);
    }
  }

  /** Creates an operation that filters every pixel, with this beyond the picture's edges. */
  public ConvolutionOp(Kernel kernel, Boundary boundary) {
    this(
        kernel,
        ConvolveOp.EDGE_NO_OP,
        Objects.requireNonNull(boundary, "boundary"),
        null,
        Workers.CORES);
  }

  private ConvolutionOp(
      Kernel kernel,
      int edgeCondition,
      @Nullable Boundary boundary,
      @Nullable RenderingHints hints,
      int threads) {
    this.kernel = (Kernel) kernel.clone();
    this.edgeCondition = edgeCondition;
    this.boundary = boundary;
    this.hints = hints;
    this.threads = threads;
  }

  /**
   * Allows at most this many threads, the caller's included. By default large jobs use every core.
   */
  public ConvolutionOp threads(int threads) {
    return new ConvolutionOp(
        kernel, edgeCondition, boundary, hints, Workers.requireThreads(threads));
  }

  /** Returns a copy of the kernel. */
  public Kernel getKernel() {
    return (Kernel) kernel.clone();
  }

  /** Returns the edge condition; {@link ConvolveOp#EDGE_NO_OP} if there is a boundary. */
  public int getEdgeCondition() {
    return edgeCondition;
  }

  @Override
  public BufferedImage filter(BufferedImage source, @Nullable BufferedImage destination) {
    requireApart(source, destination);
    BufferedImage in =
        source.getColorModel() instanceof IndexColorModel palette
            ? palette.convertToIntDiscrete(source.getRaster(), false)
            : source;
    boolean alike = destination != null && destination.getColorModel().equals(in.getColorModel());
    BufferedImage out =
        alike ? Objects.requireNonNull(destination) : createCompatibleDestImage(in, null);
    filter(in.getRaster(), out.getRaster());
    if (destination == null || alike) {
      return out;
    }
    Graphics2D graphics = destination.createGraphics();
    try {
      graphics.setComposite(AlphaComposite.Src);
      graphics.addRenderingHints(hints == null ? Map.of() : hints);
      graphics.drawImage(out, 0, 0, null);
    } finally {
      graphics.dispose();
    }
    return destination;
  }

  @Override
  public WritableRaster filter(Raster source, @Nullable WritableRaster destination) {
    requireApart(source, destination);
    WritableRaster out = destination == null ? createCompatibleDestRaster(source) : destination;
    if (out.getNumBands() != source.getNumBands()) {
      throw new IllegalArgumentException(
          "the source has "
              + source.getNumBands()
              + " bands, but the destination has "
              + out.getNumBands());
    }
    Convolution<float[]> same =
        Convolution.ofFloats()
            .mode(Mode.SAME)
            .axes(0, 1)
            .threads(threads)
            .anchor(kernel.getYOrigin(), kernel.getXOrigin())
            .boundary(boundary == null ? Boundary.NEAREST : boundary);
    Grid<float[]> taps = Grid.of(kernel.getKernelData(null), kernel.getHeight(), kernel.getWidth());
    if (out.getWidth() == source.getWidth()
        && out.getHeight() == source.getHeight()
        && out.getDataBuffer() != source.getDataBuffer()) {
      convolve(same, taps, source, out);
    } else {
      WritableRaster aside = createCompatibleDestRaster(source);
      convolve(same, taps, source, aside);
      out.setRect(out.getMinX() - aside.getMinX(), out.getMinY() - aside.getMinY(), aside);
    }
    return out;
  }

  private void convolve(
      Convolution<float[]> same, Grid<float[]> taps, Raster in, WritableRaster out) {
    RasterSamples.convolve(same, taps, in, out);
    if (boundary != null) {
      return;
    }
    int width = in.getWidth();
    int height = in.getHeight();
    int across = Math.min(width, kernel.getWidth() / 2);
    int down = Math.min(height, kernel.getHeight() / 2);
    frame(in, out, 0, 0, width, down);
    frame(in, out, 0, height - down, width, down);
    frame(in, out, 0, 0, across, height);
    frame(in, out, width - across, 0, across, height);
  }

  private void frame(Raster in, WritableRaster out, int x, int y, int width, int height) {
    if (width == 0 || height == 0) {
      return;
    }
    Raster part = in.createChild(in.getMinX() + x, in.getMinY() + y, width, height, 0, 0, null);
    out.setRect(
        out.getMinX() + x,
        out.getMinY() + y,
        edgeCondition == ConvolveOp.EDGE_NO_OP
            ? part
            : part.createCompatibleWritableRaster(width, height));
  }

  private static void requireApart(Object source, @Nullable Object destination) {
    if (Objects.requireNonNull(source, "source") == destination) {
      throw new IllegalArgumentException("the destination is also the source");
    }
  }

  @Override
  public BufferedImage createCompatibleDestImage(BufferedImage source, @Nullable ColorModel model) {
    return new ConvolveOp(kernel).createCompatibleDestImage(source, model);
  }

  @Override
  public WritableRaster createCompatibleDestRaster(Raster source) {
    return source.createCompatibleWritableRaster(source.getBounds());
  }

  @Override
  public Rectangle2D getBounds2D(BufferedImage source) {
    return getBounds2D(source.getRaster());
  }

  @Override
  public Rectangle2D getBounds2D(Raster source) {
    return source.getBounds();
  }

  @Override
  public Point2D getPoint2D(Point2D source, @Nullable Point2D destination) {
    Point2D point = destination == null ? new Point2D.Float() : destination;
    point.setLocation(source);
    return point;
  }

  @Override
  public @Nullable RenderingHints getRenderingHints() {
    return hints;
  }
}
