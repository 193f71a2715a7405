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

  @Override
  public void pattern(double[] in, int at, double[] out, int outAt, int count) {
  <#if vector><@v.apart "count"/></#if>
    ${IV} magnitude = ${v.splatBits("Long.MAX_VALUE")};
    ${IV} least = ${v.splatBits("1")};
    ${IV} one = ${v.splatBits("Double.doubleToRawLongBits(1)")};
    for (int i = 0; i <= count - L; i += L) {
      ${IV} isZero = ${below(v.toBits(v.load("in", "at + i")), "least")};
      ${v.store(v.fromBits(v.xor(v.and("isZero", "one"), "one")), "out", "outAt + i")};
    }
    <@v.tail>pattern(in, at + done, out, outAt + done, count - done)</@v.tail>
  }

  @Override
  public void clearWithoutTerms(double[] counts, int at, double[] out, int outAt, int count) {
  <#if vector><@v.apart "count"/></#if>
    ${IV} magnitude = ${v.splatBits("Long.MAX_VALUE")};
    ${IV} half = ${v.splatBits("Double.doubleToRawLongBits(0.5)")};
    ${IV} leastNan = ${v.splatBits("0x7ff0_0000_0000_0001L")};
    for (int i = 0; i <= count - L; i += L) {
      ${IV} old = ${v.toBits(v.load("out", "outAt + i"))};
      ${IV} hasNone = ${below(v.toBits(v.load("counts", "at + i")), "half")};
      ${IV} cleared = ${v.xor(v.and(below("old", "leastNan"), "hasNone"), "hasNone")};
      ${v.store(v.fromBits(v.xor(v.and("old", "cleared"), "old")), "out", "outAt + i")};
    }
    <@v.tail>clearWithoutTerms(counts, at + done, out, outAt + done, count - done)</@v.tail>
  }

  @Override
  public void digits(double[] in, int at, Digit digit, boolean magnitudes, double[] out, int outAt, int count) {
  <#if vector><@v.apart "count"/></#if>
    // A value this large has all of its significant bits above the digit.
    long tooLarge = Double.doubleToRawLongBits(Math.scalb(1.0, digit.exponent() + digit.bits() + digit.precision()));
    long significant = -1L << 53 - digit.precision();
    long signBit = magnitudes ? 0 : Long.MIN_VALUE;
    double first = Math.scalb(1.0, -digit.exponent() / 2);
    double second = Math.scalb(1.0, -digit.exponent() + digit.exponent() / 2);
    double radix = Math.scalb(1.0, digit.bits());
    // A fraction is rounded as if it were added to one, so that none is subnormal and slow.
    double rounder = digit.whole() ? 0x1p52 : 1;
    long unit = digit.whole() ? Double.doubleToRawLongBits(1) : 0;
    for (int i = 0; i <= count - L; i += L) {
      digitsOfVector(in, at + i, tooLarge, significant, signBit, first, second, radix, rounder, unit, out, outAt + i);
    }
    <@v.tail>digits(in, at + done, digit, magnitudes, out, outAt + done, count - done)</@v.tail>
  }

<#-- Rounds y down to a multiple of a step, given 2^52 steps and the bits of one step. -->
<#macro roundDown name y rounder stepBits>
    ${V} ${name} = ${v.sub(v.add(y, v.splat(rounder)), v.splat(rounder))};
    ${name} = ${v.sub(name, v.fromBits(v.and(v.shr(v.toBits(v.sub(y, name)), 63), v.splatBits(stepBits))))};
</#macro>
  private static void digitsOfVector(
      double[] in, int at, long tooLarge, long significant, long signBit, double first, double second,
      double radix, double rounder, long unit, double[] out, int outAt) {
    ${IV} x = ${v.toBits(v.load("in", "at"))};
    ${IV} size = ${v.and("x", v.splatBits("Long.MAX_VALUE"))};
    size = ${v.and(v.shr(v.sub("size", v.splatBits("tooLarge")), 63), "size")};
    ${V} units = ${v.mul(v.mul(v.fromBits("size"), v.splat("first")), v.splat("second"))};
    units = ${v.fromBits(v.and(v.toBits("units"), v.splatBits("significant")))};
    <@roundDown "above" "units" "0x1p52 * radix" "Double.doubleToRawLongBits(radix)"/>
    units = ${v.sub("units", "above")};
    <@roundDown "result" "units" "rounder" "unit"/>
    ${v.store(v.fromBits(v.or(v.toBits("result"), v.and("x", v.splatBits("signBit")))), "out", "outAt")};
  }

  @Override
  public void addDigits(double[] in, int at, int exponent, boolean whole, double[] out, int outAt, int count) {
  <#if vector><@v.apart "count"/></#if>
    int limited = Math.max(-2000, Math.min(2000, exponent));
    ${V} first = ${v.splat("Math.scalb(1.0, limited / 2)")};
    ${V} second = ${v.splat("Math.scalb(1.0, limited - limited / 2)")};
    ${V} rounder = ${v.splat("whole ? 0x1.8p52 : 0")};
    for (int i = 0; i <= count - L; i += L) {
      ${V} x = ${v.sub(v.add(v.load("in", "at + i"), "rounder"), "rounder")};
      ${v.store(v.add(v.mul(v.mul("x", "first"), "second"), v.load("out", "outAt + i")), "out", "outAt + i")};
    }
    <@v.tail>addDigits(in, at + done, exponent, whole, out, outAt + done, count - done)</@v.tail>
  }
</@v.leaves>
