<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<#--
  Declares e = exp(d) for d in [floor, 0], and 0 below. Adding ROUND leaves k = rint(d / ln 2) in the
  low bits; the rest, at most ln 2 / 2, takes 13 Taylor terms; k then goes into the exponent.
-->
<#macro exp>
      ${V} rounded = ${v.fma("d", v.splat("1.4426950408889634"), v.splat("ROUND"))};
      ${V} k = ${v.sub("rounded", v.splat("ROUND"))};
      ${V} r = ${v.fma("k", v.splat("-LN2_LOW"), v.fma("k", v.splat("-LN2_HIGH"), "d"))};
      ${V} e = ${v.splat("1.0 / 6227020800L")};
<#assign factorial = 6227020800>
<#list 13..1 as n><#assign factorial = factorial / n>
      e = ${v.fma("e", "r", v.splat("1.0 / ${factorial}L"))};
</#list>
      e = ${v.fromBits(v.add(v.toBits("e"), v.shl(v.toBits("rounded"), 52)))};
      e = ${v.choose("d", "GT", "least", "e", "zero")};
</#macro>
<@v.leaves job="Log" for=[types.double]>
  <#if vector>
  private static final boolean MASKS = Providers.hasMasks(L);
</#if>
  private static final double ROUND = 0x1.8p52;
  // The high part has 32 bits, so that its product with k is exact even without a fused multiply-add.
  private static final double LN2_HIGH = 0x1.62e42feep-1;
  private static final double LN2_LOW = 0x1.a39ef35793c76p-33;
  // 2^31 terms below exp(-60) add less than a quarter of an ulp to a sum that is at least 1.
  private static final double NEGLIGIBLE = -60;

  @Override
  public void exp(double[] in, int at, double[] out, int outAt, int count, double shift, double floor) {
<#if vector>
    if (!MASKS) {
      new ScalarDoubleLog().exp(in, at, out, outAt, count, shift, floor);
      return;
    }
</#if>
    ${V} least = ${v.splat("floor")};
    ${V} zero = ${v.splat("0.0")};
    for (int i = 0; i < count; i += L) {
      ${V} d = ${v.sub(v.load("in", "at + i"), v.splat("shift"))};
<@exp/>
      ${v.store("e", "out", "outAt + i")};
    }
  }

  @Override
  public void sumExp(
      double[] in, int at, int[] offsets, double[] weights, double[] peaks, int peaksAt, double[] sums, int sumsAt) {
<#if vector>
    if (!MASKS) {
      for (int lane = 0; lane < L; lane++) {
        new ScalarDoubleLog().sumExp(in, at + lane, offsets, weights, peaks, peaksAt + lane, sums, sumsAt + lane);
      }
      return;
    }
</#if>
    ${V} peak = ${v.load("peaks", "peaksAt")};
    ${V} least = ${v.splat("NEGLIGIBLE")};
    ${V} zero = ${v.splat("0.0")};
    ${v.store("zero", "sums", "sumsAt")};
    for (int t = 0; t < offsets.length; t++) {
      ${V} d = ${v.sub(v.add(v.load("in", "at + offsets[t]"), v.splat("weights[t]")), "peak")};
      if (${vector?then("d.compare(VectorOperators.GT, least).anyTrue()", "d > least")}) {
<@exp/>
        // The sum stays in memory: a vector that only one branch changes is boxed.
        ${v.store(v.add(v.load("sums", "sumsAt"), "e"), "sums", "sumsAt")};
      }
    }
  }
</@v.leaves>
