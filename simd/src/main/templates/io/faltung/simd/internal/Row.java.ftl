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

<#list ["sum", "a", "b", "c", "d"] as name>
  private final ${T}[] ${name} = new ${T}[RUN];
</#list>

  @Override
  public void sum(${T}[] in, int at, int[] offsets, int[] mirrors, ${T}[] weights, ${T}[] out, int outAt, int count) {
    int pieces = (count + RUN - 1) / RUN;
    for (int done = 0, n; done < count; done += n) {
      n = (count - done) / pieces--;
      java.util.Arrays.fill(sum, 0, n, 0);
      int t = 0;
      for (; t < mirrors.length; t++) {
        System.arraycopy(in, at + done + offsets[t], a, 0, n);
        System.arraycopy(in, at + done + mirrors[t], b, 0, n);
        pair(sum, a, b, weights[t], n);
      }
      for (; t + 4 <= offsets.length; t += 4) {
      <#list ["a", "b", "c", "d"] as name>
        System.arraycopy(in, at + done + offsets[t + ${name?index}], ${name}, 0, n);
      </#list>
        four(sum, a, b, c, d, weights[t], weights[t + 1], weights[t + 2], weights[t + 3], n);
      }
      for (; t < offsets.length; t++) {
        System.arraycopy(in, at + done + offsets[t], a, 0, n);
        one(sum, a, weights[t], n);
      }
      System.arraycopy(sum, 0, out, outAt + done, n);
    }
  }

  private static void pair(${T}[] sum, ${T}[] a, ${T}[] b, ${T} w, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] = Math.fma(a[i] + b[i], w, sum[i]);
    }
  }

  private static void four(
      ${T}[] sum, ${T}[] a, ${T}[] b, ${T}[] c, ${T}[] d, ${T} wa, ${T} wb, ${T} wc, ${T} wd, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] = Math.fma(d[i], wd, Math.fma(c[i], wc, Math.fma(b[i], wb, Math.fma(a[i], wa, sum[i]))));
    }
  }

  private static void one(${T}[] sum, ${T}[] a, ${T} w, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] = Math.fma(a[i], w, sum[i]);
    }
  }
}
</#list>
