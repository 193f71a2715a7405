/* The peers of the everyday jobs that are written in C. survey.py builds them as a library. */
#include <math.h>
#include <string.h>

typedef void Dot(float *result, const float *samples, const float *taps, unsigned count);

/* Decimates complex samples by one of VOLK's dot products an output. They start with count - 1 zeros. */
void decimate(Dot **dot, const float *samples, const float *reversed, int count, int stride, float *out, int outputs) {
  for (int i = 0; i < outputs; i++) (*dot)(out + 2 * i, samples + 2 * i * stride, reversed, count);
}

/* Filters one frame after another. */
void frames(const float *restrict in, int length, int channels, const float *taps, int count, float *restrict out) {
  for (int i = 0; i < length; i++, out += channels) {
    memset(out, 0, channels * sizeof(float));
    for (int tap = 0; tap < count && tap <= i; tap++)
      for (int c = 0; c < channels; c++) out[c] += taps[tap] * in[(i - tap) * channels + c];
  }
}

/* Convolves each series with its own kernel. */
void paired(const double *restrict x, const double *restrict k, int series, int n, int m, double *restrict out) {
  for (int s = 0; s < series; s++, x += n, k += m, out += n + m - 1) {
    memset(out, 0, (n + m - 1) * sizeof(double));
    for (int j = 0; j < m; j++)
      for (int i = 0; i < n; i++) out[i + j] += k[j] * x[i];
  }
}

/* Panjer's recursion, in the order that vectorises: each probability is spread over the later ones. */
void panjer(const double *restrict claims, double *restrict weighted, int n, int rate, double *restrict out) {
  for (int j = 0; j < n; j++) weighted[j] = (double)rate * j * claims[j], out[j] = 0;
  for (int k = 0; k < n; k++) {
    double p = out[k] = k ? out[k] / k : exp(rate * (claims[0] - 1));
    for (int j = 1; j < n - k; j++) out[k + j] += p * weighted[j];
  }
}
