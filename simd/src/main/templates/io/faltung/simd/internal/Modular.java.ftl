<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<#import "/@shared/butterflies.ftl" as tree>
<#-- twiddles[2b] is node b's twiddle, twiddles[2b + 1] its inverse; twiddles[0] is p, twiddles[1] is 1 / p. -->
<#macro constants p="twiddles[0]" inverse="twiddles[1]">
    ${V} minusP = ${v.splat("-" + p)};
    ${V} plusP = ${v.splat(p)};
    ${V} overP = ${v.splat(inverse)};
    ${V} round = ${v.splat("0x1.8p52")};
    ${V} high;
</#macro>
<#function quotient h><#return v.sub(v.fma(h, "overP", "round"), "round")></#function>
<#function reduced a><#return v.fma(quotient(a), "minusP", a)></#function>
<#-- a × w less q × p, exactly. It negates no twiddle, which the JIT would do anew for each vector. -->
<#macro remainder to a w q>
      {
        ${V} q = ${q};
        high = q.mul(minusP);
        ${to} = ${a}.fma(${w}, high).sub(q.fma(plusP, high));
      }
</#macro>
<#macro times to a w>
      high = ${v.mul(a, w)};
<#if vector>
<@remainder to a w quotient("high")/>
<#else>
      // The true value is small, so products that wrap in a long still give it exactly.
      ${to} = (double) ((long) ${a} * (long) ${w} + (long) ${quotient("high")} * (long) minusP);
</#if>
</#macro>
<#-- Adding 1.5 × 2^52 leaves the nearest whole number in the low bits, without the checks of a cast. -->
<#function whole x><#return v.sub(v.toBits(v.add(x, "round")), "0x4338_0000_0000_0000L")></#function>
<#function lifted x m><#return v.add(x, v.and(v.shr(x, 63), m))></#function>
<#-- The same for a twiddle, whose quotient by p is at hand: a shorter chain of operations. See ModularLeaves. -->
<#macro turn to a w>
<#if vector && sparse>
      {
        ${V} shiftedQuotient = ${a}.fma(${w}Share, round);
        ${to} = ${a}.fma(${w}, shiftedQuotient.fma(oneLessP, roundTimesP)).sub(shiftedQuotient);
      }
<#elseif vector>
<@remainder to a w "${a}.fma(${w}Share, round).sub(round)"/>
<#else>
<@times to a w/>
</#if>
</#macro>
<#macro load count>
<#list 0..<count as j>
      ${V} x${j} = ${v.load("data", "p + (${j} << shift)")};
</#list>
      ${V} y;
</#macro>
<#macro butterflyConstants>
<@constants/>
<#if vector && sparse>
      ${V} oneLessP = ${v.splat("1 - twiddles[0]")};
      ${V} roundTimesP = ${v.splat("0x1.8p52 * twiddles[0]")};
</#if>
</#macro>
<#macro twiddle w value>
      ${V} ${w} = ${v.splat(value)};
<#if vector>
      ${V} ${w}Share = ${w}.mul(overP);
</#if>
</#macro>
<#macro twiddles count inverse>
<#list ["node", "2 * node", "2 * node + 1"][0..<count] as node>
<@twiddle "w${node?index}" "twiddles[2 * (${node}) + ${inverse}]"/>
</#list>
</#macro>
<#macro store count>
<#list 0..<count as j>
      ${v.store("x${j}", "data", "p + (${j} << shift)")};
</#list>
</#macro>
<#macro split a b w>
<@turn "y" "x${b}" w/>
      x${b} = ${v.sub("x${a}", "y")};
      x${a} = ${v.add("x${a}", "y")};
</#macro>
<#macro join a b w reduce>
      y = ${v.sub("x${a}", "x${b}")};
      x${a} = ${v.add("x${a}", "x${b}")};
<#if reduce>
      x${a} = ${reduced("x${a}")};
</#if>
<@turn "x${b}" "y" w/>
</#macro>
<#list ["Modular", "SparseModular"] as job><#assign sparse = job?index == 1>
<@v.leaves job=job for=[types.double] api="ModularLeaves">
<@tree.oneLevel "split"><@butterflyConstants/><@twiddles 1 0/><@load 2/><@split 0 1 "w0"/><@store 2/></@tree.oneLevel>
<@tree.oneLevel "join"><@butterflyConstants/><@twiddles 1 1/><@load 2/><@join 0 1 "w0" true/><@store 2/></@tree.oneLevel>
<@tree.twoLevels "split"; part>
<#if part == "constants"><@butterflyConstants/><#elseif part == "twiddles"><@twiddles 3 0/><#else>
<@load 4/><@split 0 2 "w0"/><@split 1 3 "w0"/><@split 0 1 "w1"/><@split 2 3 "w2"/><@store 4/>
</#if>
</@tree.twoLevels>
<@tree.twoLevels "join"; part>
<#if part == "constants"><@butterflyConstants/><#elseif part == "twiddles"><@twiddles 3 1/><#else>
<@load 4/><@join 0 1 "w1" false/><@join 2 3 "w2" false/><@join 0 2 "w0" true/><@join 1 3 "w0" false/><@store 4/>
</#if>
</@tree.twoLevels>

  @Override
  public void scale(double[] data, int base, int n, double[] twiddles, double factor, int from, int to) {
<@butterflyConstants/>
<@twiddle "by" "factor"/>
    for (int k = base + from; k < base + to; k += L) {
      ${V} x = ${v.load("data", "k")};
<@turn "x" "x" "by"/>
      ${v.store("x", "data", "k")};
    }
  }

  @Override
  public void subtractAndScale(
      double[] a, int aAt, double[] b, int bAt, int count, double sign, double factor, double p) {
<@constants "p" "1 / p"/>
    ${V} by = ${v.splat("factor")};
    ${V} minus = ${v.splat("-sign")};
    for (int i = 0; i < count; i += L) {
      ${V} x = ${v.fma(v.load("b", "bAt + i"), "minus", v.load("a", "aAt + i"))};
<@times "x" "x" "by"/>
      ${v.store(reduced("x"), "a", "aAt + i")};
    }
  }

  @Override
  public void reduce(double[] a, int at, int count, double p) {
<@constants "p" "1 / p"/>
    for (int i = at; i < at + count; i += L) {
      ${V} x = ${v.load("a", "i")};
      ${v.store(reduced("x"), "a", "i")};
    }
  }

  @Override
  public void scaleAndAdd(double[] a, double[] b, int at, int count, double factor, double p) {
<@constants "p" "1 / p"/>
    ${V} by = ${v.splat("factor")};
    for (int i = at; i < at + count; i += L) {
      ${V} x = ${v.load("a", "i")};
<@times "x" "x" "by"/>
      ${v.store(v.add("x", v.load("b", "i")), "a", "i")};
    }
  }

  @Override
  public void products(
      double[] out, int outAt, double[] a, int aAt, double[] b, int bAt, int count, boolean add, double p) {
<@constants "p" "1 / p"/>
    ${V} kept = ${v.splat("add ? 1.0 : 0.0")};
    for (int i = 0; i < count; i += L) {
      ${V} x = ${v.load("a", "aAt + i")};
      ${V} w = ${v.load("b", "bAt + i")};
<@times "x" "x" "w"/>
      ${v.store(v.fma(v.load("out", "outAt + i"), "kept", "x"), "out", "outAt + i")};
    }
  }

  @Override
  public boolean enterSmall(long[] values, int from, double[] residues, int to, int count, long p) {
    ${IV} bound = ${v.splatBits("p")};
    ${IV} signs = ${v.splatBits("0L")};
    for (int i = 0; i <= count - L; i += L) {
      ${IV} x = ${v.loadBits("values", "from + i")};
      signs = ${v.or(v.or(v.add("x", "bound"), v.sub("bound", "x")), "signs")};
      ${v.store(v.sub(v.fromBits(v.add("x", "0x4338_0000_0000_0000L")), "0x1.8p52"), "residues", "to + i")};
    }
<#if vector>
    int done = count - count % L;
    return ${v.fold("OR", "signs")} >= 0
        && ScalarDoubleModular.create().enterSmall(values, from + done, residues, to + done, count - done, p);
<#else>
    return signs >= 0;
</#if>
  }

  @Override
  public void enter(long[] values, int from, double[] residues, int to, int count, long p) {
<@constants "(double) p" "1.0 / p"/>
    long carry = (1L << 32) % p;
    ${V} place = ${v.splat("(double) (carry > p / 2 ? carry - p : carry)")};
    for (int i = 0; i <= count - L; i += L) {
      ${IV} bits = ${v.loadBits("values", "from + i")};
      // Each half becomes the fraction of a double; the upper one has a sign.
      ${V} upper = ${v.sub(v.fromBits(v.xor(v.ushr("bits", 32), "0x4330_0000_8000_0000L")), "0x1.000008p52")};
      ${V} lower = ${v.sub(v.fromBits(v.or(v.and("bits", "0xffff_ffffL"), "0x4330_0000_0000_0000L")), "0x1p52")};
<@times "upper" "upper" "place"/>
      upper = ${v.add("upper", "lower")};
      ${v.store(reduced("upper"), "residues", "to + i")};
    }
<@v.tail>enter(values, from + done, residues, to + done, count - done, p)</@v.tail>
  }

  @Override
  public void leave(double[] residues, int from, long[] values, int to, int count, long p) {
<@constants "(double) p" "1.0 / p"/>
    for (int i = 0; i <= count - L; i += L) {
      ${V} x = ${v.load("residues", "from + i")};
      // The first quotient may be off by one.
      x = ${reduced("x")};
      ${IV} rest = ${whole(reduced("x"))};
      ${v.store(lifted("rest", "p"), "values", "to + i", true)};
    }
<@v.tail>leave(residues, from + done, values, to + done, count - done, p)</@v.tail>
  }

  @Override
  public boolean balance(long[] values, int from, long[] residues, int to, int count, long m) {
    ${IV} last = ${v.splatBits("m - 1")};
    ${IV} half = ${v.splatBits("m / 2")};
    ${IV} signs = ${v.splatBits("0L")};
    for (int i = 0; i <= count - L; i += L) {
      ${IV} x = ${v.loadBits("values", "from + i")};
      signs = ${v.or(v.or("x", v.sub("last", "x")), "signs")};
      ${v.store(v.sub("x", v.and(v.shr(v.sub("half", "x"), 63), "m")), "residues", "to + i", true)};
    }
<#if vector>
    int done = count - count % L;
    return ${v.fold("OR", "signs")} >= 0
        && ScalarDoubleModular.create().balance(values, from + done, residues, to + done, count - done, m);
<#else>
    return signs >= 0;
</#if>
  }

  @Override
  public void combine(double[][] digits, int from, long[] places, long[] values, int to, int count, long m) {
<#if vector>
    if (L < 4) { // NEON cannot multiply longs.
      ScalarDoubleModular.create().combine(digits, from, places, values, to, count, m);
      return;
    }
</#if>
    ${V} round = ${v.splat("0x1.8p52")};
<#list 0..3 as d>
    double[] digits${d} = digits[${d}];
    long place${d} = places[${d}];
    ${V} share${d} = ${v.splat("(double) place${d} / m")};
</#list>
    for (int i = 0; i <= count - L; i += L) {
<#list 0..3 as d>
      ${V} x${d} = ${v.load("digits${d}", "from + i")};
</#list>
      ${V} quotient = ${v.fma("x3", "share3", v.fma("x2", "share2", v.fma("x1", "share1", v.mul("x0", "share0"))))};
      ${IV} rest = ${v.mul(whole("quotient"), "-m")};
<#list 0..3 as d>
      rest = ${v.add("rest", v.mul(whole("x${d}"), "place${d}"))};
</#list>
      ${v.store(lifted("rest", "m"), "values", "to + i", true)};
    }
<@v.tail>combine(digits, from + done, places, values, to + done, count - done, m)</@v.tail>
  }

  @Override
  public void extend(double[] data, int base, int n, double[] twiddles, double[] extended, int at, int from, int to) {
<@butterflyConstants/>
    // Two neighbouring remainders are modulo x^L − c and x^L + c.
    for (int pair = 0, first = (n + from) / L; pair < (to - from) / (2 * L); pair++) {
<@twiddle "c" "twiddles[first + 2 * pair]"/>
      int e = at + 4 * L * pair;
<#list 0..1 as j>
      ${V} x${j} = ${v.load("data", "base + from + 2 * L * pair + ${j} * L")};
      ${v.store("x${j}", "extended", "e + ${2 * j + 1} * L")};
<@turn "x${j}" "x${j}" "c"/>
      ${v.store((j == 0)?then("x0", v.sub(v.splat("0.0"), "x1")), "extended", "e + ${2 * j} * L")};
</#list>
    }
  }

<@tree.multiply 2; part>
<#if part == "before">
    // Under a smaller prime, even 31·p times a reduced coefficient is below 2^93.
    if (twiddles[0] > 0x1p44) {
      reduce(data, base + from, to - from, twiddles[0]);
    }
<#else>
<@constants/>
    <#if vector>
    // Each product is below 2^93. Beside this number its multiples of 2^48 add up exactly, and so do the rests.
    ${V} great = ${v.splat("0x1.8p100")};
    ${V} sum = ${v.splat("0.0")};
    high = great;
    for (int j = 0; j < L; j++) {
      ${V} x = ${v.load("extended", "e + L - j")};
      ${V} w = ${v.splat("data[k + j]")};
      ${V} next = x.fma(w, high);
      sum = x.fma(w, ${v.known("high")}.sub(next)).add(sum);
      high = next;
    }
    high = ${v.known("high")}.sub(great);
    sum = ${v.known("sum")}.add(${reduced("high")});
<#else>
    ${V} sum;
<@times "sum" "extended[e + 1]" "data[k]"/>
</#if>
    ${v.store(reduced("sum"), "data", "k")};
</#if>
</@tree.multiply>
</@v.leaves>
</#list>
