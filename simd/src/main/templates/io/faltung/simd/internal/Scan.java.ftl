<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<#function oneIfBelow at><#return v.ushr(v.sub(v.and(v.toBits(v.load("values", at)), "magnitude"), "bound"), sign)></#function>
<@v.leaves job="Scan" for=types.numbers api="ScanLeaves<T[]>">
<#assign sign = t.size - 1>
  /** One long loop would run uncompiled to its end, so a scan is many short calls. */
  private static final int RUN = 256 * L;


<#if t.real>
  /** Turns bits into integers in the order of their values, and back. NaNs lie past both ends. */
  private static ${I.type} order(${I.type} bits) {
    return bits ^ (bits >> ${sign} & ${I.top});
  }
</#if>

  @Override
  public void range(${T}[] values, int from, int to, ${T}[] range) {
    range[0] = values[from];
    range[1] = values[from];
    for (int at = from; at < to; at += Math.min(RUN, to - at)) {
      if (at > from) {
        io.faltung.core.internal.Workers.checkInterrupt();
      }
      widen(values, at, at + Math.min(RUN, to - at), range);
    }
  }

  private static void widen(${T}[] values, int from, int to, ${T}[] range) {
<#if vector><@v.apart "to - from"/></#if>
    ${I.type} least = <#if t.real>order(${t.toBits}(range[0]))<#else>range[0]</#if>;
    ${I.type} greatest = <#if t.real>order(${t.toBits}(range[1]))<#else>range[1]</#if>;
    int i = from;
    if (to - from >= L) {
      ${IV} low = ${v.splatBits(I.top)};
      ${IV} high = ${v.splatBits(I.bottom)};
      for (; i <= to - L; i += L) {
        ${IV} x = ${v.toBits(v.load("values", "i"))};
<#if t.real>
        x = ${v.xor("x", v.ushr(v.shr("x", sign), 1))};
</#if>
        low = ${v.extreme("min", "x", "low")};
        high = ${v.extreme("max", "x", "high")};
      }
      least = Math.min(least, ${v.fold("MIN", "low")});
      greatest = Math.max(greatest, ${v.fold("MAX", "high")});
    }
    for (; i < to; i++) {
      ${I.type} x = <#if t.real>order(${t.toBits}(values[i]))<#else>values[i]</#if>;
      least = Math.min(least, x);
      greatest = Math.max(greatest, x);
    }
    range[0] = <#if t.real>${t.fromBits}(order(least))<#else>least</#if>;
    range[1] = <#if t.real>${t.fromBits}(order(greatest))<#else>greatest</#if>;
  }

  @Override
  public double peak(${T}[] values, int from, int to) {
<#if t.real && !vector>
    ${T} peak = 0;
    for (int at = from; at < to; at += Math.min(RUN, to - at)) {
      peak = raise(peak, values, at, at + Math.min(RUN, to - at));
    }
    return peak;
  }

  /** A peak seldom rises, so a branch costs far less than a maximum that waits for the last. */
  private static ${T} raise(${T} peak, ${T}[] values, int from, int to) {
    for (int i = from; i < to; i++) {
      ${T} magnitude = Math.abs(values[i]);
      if (!(magnitude <= peak)) {
        peak = Math.max(peak, magnitude);
      }
    }
    return peak;
<#elseif t.real>
    ${I.type} peak = 0;
    for (int at = from; at < to; at += Math.min(RUN, to - at)) {
      peak = Math.max(peak, peakBits(values, at, at + Math.min(RUN, to - at)));
    }
    return ${t.fromBits}(peak);
  }

  private static ${I.type} peakBits(${T}[] values, int from, int to) {
    <@v.apart "to - from"/>
    ${IV} magnitude = ${v.splatBits(I.top)};
    ${IV} high = ${v.splatBits("0")};
    int i = from;
    // Without AVX-512 a maximum of longs takes several cycles, so only one in four waits for the last.
    for (; i <= to - 4 * L; i += 4 * L) {
<#list 0..3 as r>
      ${IV} x${r} = ${v.and(v.toBits(v.load("values", "i + ${r} * L")), "magnitude")};
</#list>
      high = ${v.extreme("max", v.extreme("max", v.extreme("max", "x0", "x1"), v.extreme("max", "x2", "x3")), "high")};
    }
    ${I.type} peak = ${v.fold("MAX", "high")};
    for (; i < to; i++) {
      peak = Math.max(peak, ${t.toBits}(values[i]) & ${I.top});
    }
    return peak;
<#else>
    throw new IllegalArgumentException("${T} is not a floating-point type");
</#if>
  }

  @Override
  public void touch(${T}[] values, int from, int to) {
    // Two vectors change places and back, or the compiler would drop the stores.
    for (int round = 0; round < 2; round++) {
      for (int i = from; i <= to - 2 * L; i += 2 * L) {
        ${V} first = ${v.load("values", "i")};
        ${V} second = ${v.load("values", "i + L")};
        ${v.store("second", "values", "i")};
        ${v.store("first", "values", "i + L")};
      }
    }
  }

  @Override
  public double sumOfMagnitudes(${T}[] values, int from, int to) {
    double sum = 0;
    for (int at = from; at < to; at += Math.min(RUN, to - at)) {
      sum += magnitudes(values, at, at + Math.min(RUN, to - at));
    }
    return sum;
  }

  private static double magnitudes(${T}[] values, int from, int to) {
<#if vector><@v.apart "to - from"/></#if>
    double sum = 0;
    int i = from;
<#if t.real && vector>
    if (to - from >= 2 * L) {
      ${V} even = ${V}.zero(S);
      ${V} odd = ${V}.zero(S);
      for (; i <= to - 2 * L; i += 2 * L) {
        even = ${v.load("values", "i")}.abs().add(even);
        odd = ${v.load("values", "i + L")}.abs().add(odd);
      }
      // A fold may add in any order, and the same call must give the same bits.
      even = ${v.known(v.add(v.known("even"), "odd"))};
      for (int lane = 0; lane < L; lane++) {
        sum += even.lane(lane);
      }
    }
<#elseif T == "long" && vector>
    // The halves of the magnitudes add up exactly.
    ${V} upper = ${V}.zero(S);
    ${V} lower = ${V}.zero(S);
    for (; i <= to - L; i += L) {
      ${V} x = ${v.load("values", "i")};
      ${V} signs = ${v.shr("x", sign)}; // Without AVX-512, the JIT compiles no abs of longs.
      ${V} size = ${v.sub(v.xor("x", "signs"), "signs")};
      upper = ${v.ushr("size", 32)}.add(upper);
      lower = size.and(0xffff_ffffL).add(lower);
    }
    sum = 0x1p32 * ${v.fold("ADD", "upper")} + ${v.fold("ADD", "lower")};
</#if>
    for (; i < to; i++) {
      sum += Math.abs((double) values[i]);
    }
    return sum;
  }

  @Override
  public void markBelow(${T}[] values, int from, int to, double limit) {
    for (int at = from; at < to; at += Math.min(RUN, to - at)) {
      mark(values, at, at + Math.min(RUN, to - at), limit);
    }
  }

  private static void mark(${T}[] values, int from, int to, double limit) {
<#if vector><@v.apart "to - from"/></#if>
<#if t.real>
    ${IV} bound = ${v.splatBits("${t.toBits}((${T}) limit)")};
    ${IV} magnitude = ${v.splatBits(I.top)};
    int i = from;
    for (; i <= to - L; i += L) {
      ${IV} x = ${v.toBits(v.load("values", "i"))};
      // A number with every bit set is NaN.
      x = ${v.or(v.shr(v.sub(v.and("x", "magnitude"), "bound"), sign), "x")};
      ${v.store(v.fromBits("x"), "values", "i")};
    }
    for (; i < to; i++) {
      values[i] = Math.abs(values[i]) < (${T}) limit ? ${t.Box}.NaN : values[i];
    }
<#else>
    throw new IllegalArgumentException("${T} is not a floating-point type");
</#if>
  }

  @Override
  public int countBelow(${T}[] values, int from, int to, double limit) {
    int count = 0;
    for (int at = from; at < to; at += Math.min(RUN, to - at)) {
      count += count(values, at, at + Math.min(RUN, to - at), limit);
    }
    return count;
  }

  private static int count(${T}[] values, int from, int to, double limit) {
<#if vector><@v.apart "to - from"/></#if>
<#if t.real>
    ${IV} bound = ${v.splatBits("${t.toBits}((${T}) limit)")};
    ${IV} magnitude = ${v.splatBits(I.top)};
    ${IV} counts = ${v.splatBits("0")};
    int i = from;
    for (; i <= to - 4 * L; i += 4 * L) {
<#list 0..3 as r>
      ${IV} x${r} = ${oneIfBelow("i + ${r} * L")};
</#list>
      counts = ${v.add(v.add(v.add("x0", "x1"), v.add("x2", "x3")), "counts")};
    }
    for (; i <= to - L; i += L) {
      counts = ${v.add(oneIfBelow("i"), "counts")};
    }
    long count = ${v.fold("ADD", "counts")};
    for (; i < to; i++) {
      count += Math.abs(values[i]) < (${T}) limit ? 1 : 0;
    }
    return (int) count;
<#else>
    throw new IllegalArgumentException("${T} is not a floating-point type");
</#if>
  }
</@v.leaves>
