<#import "/@shared/types.ftl" as types>
<@pp.dropOutputFile/>
<#list types.reals as t><#assign T = t.type>
<@types.file t.Name + "Row"/>
package io.faltung.simd.internal;

/**
 * C2 vectorises a loop only if all its arrays have the same index, so each term's samples are first
 * copied to the start of an array of their own. One thread uses an instance.
 */
@io.faltung.core.internal.Generated
final class ${t.Name}Row implements RowLeaf<${T}[]> {
  /** All five arrays stay in the first-level cache. */
  private static final int RUN = 6144 / ${t.Box}.BYTES;

  private static final boolean FUSED = Providers.bits() > 0;

  /** C2 also vectorises reads that lie whole vectors ahead of the index, so taps this far apart can share a copy. */
  private static final int APART = 64 / ${t.Box}.BYTES;

  private final ${T}[] sum = new ${T}[RUN];
  private final HeldRuns<${T}[]> held = new HeldRuns<>(io.faltung.core.internal.${t.Name}Storage.INSTANCE, RUN + 3 * APART);

  @Override
  public void sum(${T}[] in, int at, int stride, int[] offsets, int[] mirrors, ${T}[] weights,
      ${T}[] out, int outAt, int outStride, int rows, int count) {
    int[] all = offsets;
    if (mirrors.length > 0) {
      all = java.util.Arrays.copyOf(offsets, offsets.length + mirrors.length);
      System.arraycopy(mirrors, 0, all, offsets.length, mirrors.length);
    }
    // Chains change the order of the terms, which a cold start must keep.
    boolean chains = !FUSED && mirrors.length == 0 && isLongLine(offsets);
    held.start(all, stride, chains ? 1 : rows);
    int pieces = (count + RUN - 1) / RUN;
    for (int done = 0, n; done < count; done += n) {
      n = (count - done) / pieces--;
      for (int row = 0; row < rows; row++) {
        run(in, at + row * stride + done, all, offsets.length, weights, row == 0, chains, n);
        System.arraycopy(sum, 0, out, outAt + row * outStride + done, n);
        held.descend();
      }
    }
  }

  private static boolean isLongLine(int[] offsets) {
    boolean adjacent = offsets.length >= 4 * APART;
    for (int t = 1; t < offsets.length && adjacent; t++) {
      adjacent = offsets[t] == offsets[0] + t;
    }
    return adjacent;
  }

  private void run(${T}[] in, int at, int[] offsets, int terms, ${T}[] weights, boolean first, boolean chains, int n) {
    java.util.Arrays.fill(sum, 0, n, 0);
    int t = 0;
    for (; chains && t + 4 * APART <= terms; t += 4 * APART) {
      io.faltung.core.internal.Workers.checkInterrupt();
      for (int u = t; u < t + APART; u++) {
        chain(sum, held.run(u, 0, first, in, at + offsets[u], n + 3 * APART),
            weights[u], weights[u + APART], weights[u + 2 * APART], weights[u + 3 * APART], n);
      }
    }
    for (; terms + t + 2 <= offsets.length; t += 2) {
      twoPairs(sum,
<#list 0..1 as i>
          held.run(t + ${i}, ${2 * i}, first, in, at + offsets[t + ${i}], n),
          held.run(terms + t + ${i}, ${2 * i + 1}, first, in, at + offsets[terms + t + ${i}], n),
</#list>
          weights[t], weights[t + 1], n);
    }
    for (; terms + t < offsets.length; t++) {
      pair(sum, held.run(t, 0, first, in, at + offsets[t], n),
          held.run(terms + t, 1, first, in, at + offsets[terms + t], n), weights[t], n);
    }
    for (; t + 4 <= terms; t += 4) {
      if (t % 1024 >= 1020) {
        io.faltung.core.internal.Workers.checkInterrupt();
      }
      four(sum,
<#list 0..3 as i>
          held.run(t + ${i}, ${i}, first, in, at + offsets[t + ${i}], n),
</#list>
          weights[t], weights[t + 1], weights[t + 2], weights[t + 3], n);
    }
    for (; t < terms; t++) {
      one(sum, held.run(t, 0, first, in, at + offsets[t], n), weights[t], n);
    }
  }

  /** Without vectors, nothing has confirmed the instruction, and its emulation is very slow. */
  private static ${T} madd(${T} x, ${T} w, ${T} sum) {
    return FUSED ? Math.fma(x, w, sum) : x * w + sum;
  }

  private static void twoPairs(${T}[] sum, ${T}[] a, ${T}[] b, ${T}[] c, ${T}[] d, ${T} wab, ${T} wcd, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] = madd(c[i] + d[i], wcd, madd(a[i] + b[i], wab, sum[i]));
    }
  }

  private static void pair(${T}[] sum, ${T}[] a, ${T}[] b, ${T} w, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] = madd(a[i] + b[i], w, sum[i]);
    }
  }

  private static void four(
      ${T}[] sum, ${T}[] a, ${T}[] b, ${T}[] c, ${T}[] d, ${T} wa, ${T} wb, ${T} wc, ${T} wd, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] = madd(d[i], wd, madd(c[i], wc, madd(b[i], wb, madd(a[i], wa, sum[i]))));
    }
  }

  private static void chain(${T}[] sum, ${T}[] a, ${T} wa, ${T} wb, ${T} wc, ${T} wd, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] = madd(a[i + 3 * APART], wd, madd(a[i + 2 * APART], wc, madd(a[i + APART], wb, madd(a[i], wa, sum[i]))));
    }
  }

  private static void one(${T}[] sum, ${T}[] a, ${T} w, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] = madd(a[i], w, sum[i]);
    }
  }
}
</#list>
