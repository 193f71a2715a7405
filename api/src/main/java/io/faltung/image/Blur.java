package io.faltung.image;

import io.faltung.core.Boundary;

/**
 * A blur A, which extends a scene by a boundary and convolves it, and its transpose.
 *
 * @param <A> the array
 */
interface Blur<A> {
  /** Sets the picture to A of the scene. */
  void apply(A scene, A picture);

  /**
   * Sets the scene to Aᵀ of the picture: a full correlation, whose margins are added back onto the
   * samples that the boundary took them from.
   */
  void transpose(A picture, A scene);

  /**
   * Chooses the quicker way.
   *
   * @param exact whether each output needs its own accuracy, and not just that of the brightest
   */
  static <A> Blur<A> of(
      Pixels<A> type, int[] shape, Psf<A> psf, Boundary boundary, boolean exact, int threads) {
    return !exact && SpectralBlur.suits(shape, psf.taps().shape(), boundary)
        ? new SpectralBlur<>(type, shape, psf, boundary, threads)
        : new PlannedBlur<>(
            type,
            shape,
            psf,
            boundary,
            type.convolution().threads(threads).within(exact ? 0 : Double.MAX_VALUE));
  }
}
