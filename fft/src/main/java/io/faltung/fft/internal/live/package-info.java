/**
 * Convolution with no delay and in even time. The first taps are summed directly. The rest are cut
 * into partitions that grow along the response, whose transforms are spread over the pushes.
 */
package io.faltung.fft.internal.live;
