package io.faltung.simd.internal;

import io.faltung.core.internal.Storage;

/**
 * Supplies all the leaves, either on vectors or as their scalar twins. Each method takes a {@code
 * Storage}, which names the element type.
 */
public interface Provider {
  /** Returns the leaves for doubles, floats, longs or ints. */
  <A> SumProductLeaves<A> sumProduct(Storage<A> type);

  /** Returns the leaves for doubles, floats, longs or ints. */
  <A> TropicalLeaves<A> tropical(Storage<A> type);

  /** Returns the leaves for doubles, floats, longs or ints. */
  <A> ScanLeaves<A> scan(Storage<A> type);

  /** Returns the leaves for longs, ints, shorts or bytes. */
  <A> ExtremumLeaves<A> extremum(Storage<A> type);

  /** Returns the leaves for any type, whose keys are the integers of the same size. */
  <A, K> KeyLeaves<A, K> keys(Storage<A> type, Storage<K> keys);

  /** Returns the complex butterflies for doubles or floats. */
  <A> FourierLeaves<A> fourier(Storage<A> type);

  /** Returns the leaves for spectra, in doubles or floats. */
  <A> PanelLeaves<A> panel(Storage<A> type);

  /** Returns the leaves for data of uneven level. */
  LevelLeaves levels();

  /** Returns the leaves for many products between few spectra. */
  SpectrumLeaves spectra();

  /** Returns the leaves for a change of rate, in doubles or floats. */
  <A> ResamplingLeaves<A> resampling(Storage<A> type);

  /** Returns the leaves for recursive filters, in doubles. */
  <A> BiquadLeaves<A> biquad(Storage<A> type);

  /** Returns the leaves for Winograd's method, in doubles or floats. */
  <A> WinogradLeaves<A> winograd(Storage<A> type);

  /** Returns the leaves for layers, in doubles or floats. */
  <A> LayerLeaves<A> layer(Storage<A> type);

  /** Returns the leaves for doubles, floats, shorts or bytes. */
  <A> FlatLeaves<A> flat(Storage<A> type);

  /** Returns the leaves for formulas, in doubles or floats. */
  <A> PointwiseLeaves<A> pointwise(Storage<A> type);

  /** Returns the butterflies modulo a prime. */
  ModularLeaves modular();

  /** Returns quicker ones for a prime of which {@link ModularLeaves#isSparse} holds. */
  ModularLeaves sparseModular();

  /** Returns the leaves for log-probabilities. */
  LogLeaves logSum();

  /** Returns the leaves for bitsets. */
  BitLeaves bits();

  /** Returns the leaves for indices that are sets of bits. */
  CubeLeaves cube();
}
