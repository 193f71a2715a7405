package io.faltung;

/**
 * How {@link Pipeline#resize} weighs the samples. The picture's outer edges stay where they are.
 * {@code LINEAR}, {@code CUBIC} and {@code LANCZOS3} are Pillow's: they widen when the picture
 * shrinks, so that it does not alias, and leave out what lies beyond its edges.
 */
public enum Interpolation {
  /** The sample under each output's centre, which keeps labels as they are. */
  NEAREST,
  /** A triangle; bilinear in a picture. */
  LINEAR,
  /** Keys's cubic with a = −1/2; bicubic in a picture. It overshoots at edges. */
  CUBIC,
  /** Lanczos's windowed sinc of three lobes. It is the sharpest, and overshoots at edges. */
  LANCZOS3,
  /** The mean over the area that each output covers, as OpenCV's {@code INTER_AREA}. */
  AREA
}
