<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<#-- All ones where the magnitude in some bits is below a bound. The JIT does not compile masks of two lanes. -->
<#function below bits bound><#return v.shr(v.sub(v.and(bits, "magnitude"), bound), 63)></#function>
<#function ramped x><#return v.mul(v.mul(v.mul(x, "first"), v.load("table", "i")), "second")></#function>
<#macro ramp>
    double[] table = ramp.table;
    ${V} first = ${v.splat("ramp.first")};
    ${V} second = ${v.splat("ramp.second")};
    ${IV} magnitude = ${v.splatBits("Long.MAX_VALUE")};
</#macro>
<@v.leaves job="Level" for=[types.double]>
  private static final int RUN = 256 * L;

  @Override
  public void keepBelow(double[] in, int at, double limit, boolean magnitudes, double[] out, int outAt, int count) {
    for (int done = 0; done < count; done += Math.min(RUN, count - done)) {
      keep(in, at + done, limit, magnitudes ? Long.MAX_VALUE : -1, out, outAt + done, Math.min(RUN, count - done));
    }
  }

  private static void keep(double[] in, int at, double limit, long kept, double[] out, int outAt, int count) {
  <#if vector><@v.apart "count"/></#if>
    ${IV} magnitude = ${v.splatBits("Long.MAX_VALUE")};
    ${IV} bound = ${v.splatBits("Double.doubleToRawLongBits(limit)")};
    ${IV} bitsKept = ${v.splatBits("kept")};
    int i = 0;
    for (; i <= count - L; i += L) {
      ${IV} x = ${v.toBits(v.load("in", "at + i"))};
      ${v.store(v.fromBits(v.and(v.and(below("x", "bound"), "x"), "bitsKept")), "out", "outAt + i")};
    }
    for (; i < count; i++) {
      long x = Double.doubleToRawLongBits(in[at + i]);
      out[outAt + i] = (x & Long.MAX_VALUE) < Double.doubleToRawLongBits(limit) ? Double.longBitsToDouble(x & kept) : 0;
    }
  }

  @Override
  public void tilt(double[] in, int at, Ramp ramp, double least, double[] out, int outAt, int count) {
  <#if vector><@v.apart "count"/></#if>
  <@ramp/>
    ${IV} bound = ${v.splatBits("Double.doubleToRawLongBits(least)")};
    int i = 0;
    for (; i <= count - L; i += L) {
      ${IV} x = ${v.toBits(ramped(v.load("in", "at + i")))};
      ${v.store(v.fromBits(v.xor(v.and(below("x", "bound"), "x"), "x")), "out", "outAt + i")};
    }
    for (; i < count; i++) {
      double x = in[at + i] * ramp.first * table[i] * ramp.second;
      out[outAt + i] = Math.abs(x) < least ? 0 : x;
    }
  }

  @Override
  public void accept(double[] results, int at, double[] evidence, double floor, Ramp ramp, double[] out, int outAt, int count) {
  <#if vector><@v.apart "count"/></#if>
  <@ramp/>
    ${IV} bound = ${v.splatBits("Double.doubleToRawLongBits(floor)")};
    ${IV} leastNan = ${v.splatBits("0x7ff0_0000_0000_0001L")};
    ${V} zero = ${v.splat("0.0")};
    int i = 0;
    for (; i <= count - L; i += L) {
      ${IV} old = ${v.toBits(v.load("out", "outAt + i"))};
      // Adding zero makes a result that underflows from below +0.
      ${IV} fresh = ${v.toBits(v.add(ramped(v.load("results", "at + i")), "zero"))};
      ${IV} stays = ${v.or(below("old", "leastNan"), below(v.toBits(v.load("evidence", "at + i")), "bound"))};
      ${v.store(v.fromBits(v.xor(v.and(v.xor("old", "fresh"), "stays"), "fresh")), "out", "outAt + i")};
    }
    for (; i < count; i++) {
      if (Double.isNaN(out[outAt + i]) && Math.abs(evidence[at + i]) >= floor) {
        out[outAt + i] = results[at + i] * ramp.first * table[i] * ramp.second + 0.0;
      }
    }
  }
</@v.leaves>
