/* The textbook transforms modulo 998244353. in2 holds which: 0 xor, 1 and, 2 or, 3 subset, 4 gcd, 5 lcm. */
#include <string.h>

#include "peer.h"

#define P 998244353u
typedef unsigned long wide;

static unsigned *a, *b, *x, *y, *z, *primes;
static long n;
static int kind, bits;

static inline unsigned add(unsigned u, unsigned v) { return u + v >= P ? u + v - P : u + v; }
static inline unsigned sub(unsigned u, unsigned v) { return u >= v ? u - v : u + P - v; }

#define BUTTERFLIES(step)                   \
  for (long h = 1; h < n; h *= 2)           \
    for (long i = 0; i < n; i += 2 * h)     \
      for (long j = i; j < i + h; j++) {    \
        unsigned u = f[j], v = f[j + h];    \
        step;                               \
      }

static void transform(unsigned *f, int inverse) {
  if (kind == 0) BUTTERFLIES((f[j] = add(u, v), f[j + h] = sub(u, v)))
  else if (kind == 1 && !inverse) BUTTERFLIES(f[j] = add(u, v))
  else if (kind == 1) BUTTERFLIES(f[j] = sub(u, v))
  else if (kind < 4 && !inverse) BUTTERFLIES(f[j + h] = add(u, v))
  else if (kind < 4) BUTTERFLIES(f[j + h] = sub(v, u))
  else for (unsigned *p = primes; *p; p++) {
    long q = *p, last = n / q;
    if (kind == 4 && !inverse) for (long i = last; i > 0; i--) f[i - 1] = add(f[i - 1], f[i * q - 1]);
    else if (kind == 4) for (long i = 1; i <= last; i++) f[i - 1] = sub(f[i - 1], f[i * q - 1]);
    else if (!inverse) for (long i = 1; i <= last; i++) f[i * q - 1] = add(f[i * q - 1], f[i - 1]);
    else for (long i = last; i > 0; i--) f[i * q - 1] = sub(f[i * q - 1], f[i - 1]);
  }
}

static void subsets(void) {
  memset(x, 0, 4 * n * (bits + 1));
  memset(y, 0, 4 * n * (bits + 1));
  for (long i = 0; i < n; i++) x[__builtin_popcount(i) * n + i] = a[i], y[__builtin_popcount(i) * n + i] = b[i];
  for (int rank = 0; rank <= bits; rank++) transform(x + rank * n, 0), transform(y + rank * n, 0);
  for (int rank = 0; rank <= bits; rank++) {
    unsigned *sum = z + rank * n;
    memset(sum, 0, 4 * n);
    for (int r = 0; r <= rank; r++)
      for (long i = 0; i < n; i++) sum[i] = (sum[i] + (wide)x[r * n + i] * y[(rank - r) * n + i]) % P;
    transform(sum, 1);
  }
  for (long i = 0; i < n; i++) x[i] = z[__builtin_popcount(i) * n + i];
}

static void job(void) {
  if (kind == 3) return subsets();
  memcpy(x, a, 4 * n);
  memcpy(y, b, 4 * n);
  transform(x, 0);
  transform(y, 0);
  for (long i = 0; i < n; i++) x[i] = (wide)x[i] * y[i] % P;
  transform(x, 1);
  if (kind == 0) for (long i = 0, inverse = P - (P - 1) / n; i < n; i++) x[i] = (wide)x[i] * inverse % P;
}

static unsigned *read_residues(const char *name) {
  double *values = load(name, &n);
  unsigned *residues = malloc(4 * n);
  for (long i = 0; i < n; i++) residues[i] = values[i];
  return residues;
}

int main(int count, char **arguments) {
  kind = *load("in2", &n);
  a = read_residues("in0");
  b = read_residues("in1");
  bits = __builtin_ctzl(n);
  x = malloc(4 * n * (bits + 1)), y = malloc(4 * n * (bits + 1)), z = malloc(4 * n * (bits + 1));
  char *composite = calloc(n + 1, 1);
  primes = calloc(n + 1, 4);
  for (long p = 2, found = 0; p <= n; p++) {
    if (composite[p]) continue;
    primes[found++] = p;
    for (long multiple = p * p; multiple <= n; multiple += p) composite[multiple] = 1;
  }
  printf("%.6f\n", best(job, arguments[count - 1]));
  double *out = malloc(8 * n);
  for (long i = 0; i < n; i++) out[i] = x[i];
  save(out, n);
}
