<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<#import "/@shared/butterflies.ftl" as shared>
<#-- Exchanges the lanes of a whose index has a bit set with the lanes of b whose index has it clear. -->
<#macro exchange a b bit>
      moved = ${b}.blend(${a}, HAS_${bit}).rearrange(FLIP_${bit});
      ${a} = ${a}.blend(moved, HAS_${bit});
      ${b} = moved.blend(${b}, HAS_${bit});
</#macro>
<#macro onVectors>
  <#if vector><#nested><#else>
    throw new UnsupportedOperationException("one lane has nothing to shuffle");
  </#if>
</#macro>
<#-- Stores output k of a butterfly, times its twiddle if it has one. -->
<#macro output k re im>
      re = ${re};
      im = ${im};
      <#local plain = k == 0 || !twiddled>
      ${v.store(plain?then("re", v.sub(v.mul("re", "wr${k}"), v.mul("im", "wi${k}"))), "data", "outRe + q + ${k} * outStep")};
      ${v.store(plain?then("im", v.fma("re", "wi${k}", v.mul("im", "wr${k}"))), "data", "outIm + q + ${k} * outStep")};
</#macro>
<#macro twiddles radix>
  <#list 1..<radix as k>
      ${V} wr${k} = ${v.splat("roots[2 * ${k} * first]")};
      ${V} wi${k} = ${v.splat("roots[2 * ${k} * first + 1]")};
  </#list>
</#macro>
<#-- Reads a butterfly's inputs from p on, and stores its outputs from q on. -->
<#macro butterfly radix hasTwiddles=true><#assign twiddled = hasTwiddles>
      <#list 0..<radix as j>
      ${V} r${j} = ${v.load("data", "inRe + p + ${j} * inStep")};
      ${V} i${j} = ${v.load("data", "inIm + p + ${j} * inStep")};
      </#list>
      ${V} re, im;
      <#if radix == 2>
      <@output 0 v.add("r0", "r1") v.add("i0", "i1")/>
      <@output 1 v.sub("r0", "r1") v.sub("i0", "i1")/>
      <#elseif radix == 4>
      <#list ["r", "i"] as p>
      ${V} ${p}Even = ${v.add(p + 0, p + 2)};
      ${V} ${p}Odd = ${v.add(p + 1, p + 3)};
      ${V} ${p}A = ${v.sub(p + 0, p + 2)};
      ${V} ${p}B = ${v.sub(p + 1, p + 3)};
      </#list>
      <@output 0 v.add("rEven", "rOdd") v.add("iEven", "iOdd")/>
      <@output 2 v.sub("rEven", "rOdd") v.sub("iEven", "iOdd")/>
      <@output 1 v.add("rA", "iB") v.sub("iA", "rB")/>
      <@output 3 v.sub("rA", "iB") v.add("iA", "rB")/>
      <#else>
      <@shared.oddRadix radix; k, re, im><@output k re im/></@shared.oddRadix>
      </#if>
</#macro>
<@v.leaves job="Panel" for=types.reals api="PanelLeaves<T[]>">
  /** From this many butterflies on, a span repays a loop of its own. */
  private static final int LONG_SPAN = 8;

  <#if vector>
  <#list {"ONE": "1", "TWO": "2", "QUARTER": "L / 4", "HALF": "L / 2"} as name, bit>
  private static final VectorShuffle<${t.Box}> FLIP_${name} = VectorShuffle.fromOp(S, lane -> (lane ^ ${bit}) % L);
  private static final VectorMask<${t.Box}> HAS_${name} = lanesWith(${bit});
  </#list>
  private static final VectorShuffle<${t.Box}> REVERSE_PAIRS = VectorShuffle.fromOp(S, lane -> lane ^ (L - 2));
  private static final ${V} CONJUGATE = ${V}.broadcast(S, 1).blend(-1, HAS_ONE);

  private static VectorMask<${t.Box}> lanesWith(int bit) {
    boolean[] lanes = new boolean[L];
    for (int lane = 0; lane < L; lane++) {
      lanes[lane] = (lane & bit) != 0;
    }
    return VectorMask.fromArray(S, lanes, 0);
  }
  </#if>

  @Override
  public void butterflies(Pass<${T}[]> pass, ${T}[] data, int from, int to, int re) {
    int count = pass.length() / pass.radix();
    switch (pass.radix()) {
      <#list 2..5 as radix>
      case ${radix} -> {
        if (pass.span() == 1) {
          radix${radix}Opening(data, from + re, from + L - re, to + re, to + L - re, count, pass.roots());
          return;
        }
        if (pass.span() < LONG_SPAN) {
          radix${radix}(data, from + re, from + L - re, to + re, to + L - re, count, pass.span(), pass.roots());
          return;
        }
        radix${radix}First(data, from + re, from + L - re, to + re, to + L - re, count, pass.span());
        for (int first = pass.span(); first < count; first += pass.span()) {
          radix${radix}Span(data, from + re, from + L - re, to + re, to + L - re, count, pass.span(), first, pass.roots());
        }
      }
      </#list>
      default -> {
        for (int first = 0; first < count; first += pass.span()) {
          oddSpan(pass, data, from + 2 * L * first, to + 2 * L * pass.radix() * first, re, first);
        }
      }
    }
  }

  /** Does one span of an odd radix from 7 on, and then its twiddles. */
  private static void oddSpan(Pass<${T}[]> pass, ${T}[] data, int in, int out, int re, int first) {
    int radix = pass.radix();
    int inStep = 2 * L * (pass.length() / radix);
    int outStep = 2 * L * pass.span();
    switch (radix) {
<#list [7, 11, 13] as radix>
      case ${radix} -> {
        radix${radix}Part(data, in + re, in + L - re, inStep, out + re, out + re, outStep, pass.span(), pass.turns());
        radix${radix}Part(data, in + L - re, in + re, inStep, out + L - re, out + L - re + radix * outStep, -outStep, pass.span(), pass.turns());
      }
</#list>
      default -> {
        for (int p = 0; p < outStep; p += 2 * L) {
          fold(data, in + p, inStep, out + p, radix);
          fold(data, in + p + L, inStep, out + p + L, radix);
          for (int k = 1; k <= radix / 2; k += 2) {
            fourOutputs(data, in + p + re, in + p + L - re, inStep, out + p + re, out + p + L - re, outStep, radix, Math.min(k, radix / 2 - 1), pass.turns());
          }
        }
      }
    }
    for (int k = 1; k < radix && first > 0; k++) {
      rotate(data, out + k * outStep + re, out + k * outStep + L - re, outStep, pass.roots()[2 * k * first], pass.roots()[2 * k * first + 1]);
    }
  }

<#-- Outputs k and radix − k have the same cosines and opposite sines, and so do such inputs. -->
<#list [7, 11, 13] as radix><#assign half = (radix - 1) / 2>
  /** Computes one part of each output, from the same part of the inputs and from their other one. */
  private static void radix${radix}Part(${T}[] data, int own, int other, int inStep, int zeroth, int out, int outStep, int span, ${T}[] turns) {
<@v.apart "span"/>
    for (int p = 0; p < 2 * L * span; p += 2 * L) {
      ${V} x = ${v.load("data", "own + p")};
      ${V} total = x;
      ${V} even, odd;
<#list 1..half as j>
      ${V} s${j} = ${v.add(v.load("data", "own + p + ${j} * inStep"), v.load("data", "own + p + ${radix - j} * inStep"))};
      ${V} d${j} = ${v.sub(v.load("data", "other + p + ${j} * inStep"), v.load("data", "other + p + ${radix - j} * inStep"))};
      ${V} cos${j} = ${v.splat("turns[${2 * j - 2}]")};
      ${V} sin${j} = ${v.splat("turns[${2 * j - 1}]")};
      ${V} minusSin${j} = ${v.splat("-turns[${2 * j - 1}]")};
      total = ${v.add("total", "s${j}")};
</#list>
      ${v.store("total", "data", "zeroth + p")};
<#list 1..half as k><#list 1..half as j><#assign turn = (j * k) % radix, root = (turn > half)?then(radix - turn, turn), sine = (turn > half)?then("minusSin", "sin") + root>
      even = ${v.fma("s${j}", "cos${root}", (j == 1)?then("x", "even"))};
      odd = ${(j == 1)?then(v.mul("d1", sine), v.fma("d${j}", sine, "odd"))};
</#list>
      ${v.store(v.add("even", "odd"), "data", "out + p + ${k} * outStep")};
      ${v.store(v.sub("even", "odd"), "data", "out + p + ${radix - k} * outStep")};
</#list>
    }
  }

</#list>
  /** Replaces one part of inputs j and radix − j by their sum and their difference, and stores output 0. */
  private static void fold(${T}[] data, int in, int step, int out, int radix) {
<@v.apart "radix"/>
    ${V} total = ${v.load("data", "in")};
    for (int j = 1; j <= radix / 2; j++) {
      ${V} a = ${v.load("data", "in + j * step")};
      ${V} b = ${v.load("data", "in + (radix - j) * step")};
      ${V} sum = ${v.add("a", "b")};
      ${v.store("sum", "data", "in + j * step")};
      ${v.store(v.sub("a", "b"), "data", "in + (radix - j) * step")};
      total = ${v.add("sum", "total")};
    }
    ${v.store("total", "data", "out")};
  }

  /** Computes outputs k and k + 1 of folded inputs, and their mirror images. */
  private static void fourOutputs(${T}[] data, int inRe, int inIm, int inStep, int outRe, int outIm, int outStep, int radix, int k, ${T}[] turns) {
<@v.apart "radix"/>
    int half = radix / 2;
    int row = 2 * half * (k - 1);
<#list 0..1 as o>
    ${V} evenRe${o} = ${v.load("data", "inRe")};
    ${V} evenIm${o} = ${v.load("data", "inIm")};
    ${V} oddRe${o} = ${v.constant("0")};
    ${V} oddIm${o} = ${v.constant("0")};
</#list>
    for (int j = 0; j < half; j++) {
      int low = (j + 1) * inStep;
      int high = (radix - 1 - j) * inStep;
<#list ["Re", "Im"] as p>
      ${V} sum${p} = ${v.load("data", "in${p} + low")};
      ${V} difference${p} = ${v.load("data", "in${p} + high")};
</#list>
<#list 0..1 as o>
      ${V} cos${o} = ${v.splat("turns[row + ${2 * o} * half + 2 * j]")};
      ${V} sin${o} = ${v.splat("turns[row + ${2 * o} * half + 2 * j + 1]")};
<#list ["Re", "Im"] as p>
      even${p}${o} = ${v.fma("sum${p}", "cos${o}", "even${p}${o}")};
      odd${p}${o} = ${v.fma("difference${p}", "sin${o}", "odd${p}${o}")};
</#list>
</#list>
    }
<#list 0..1 as o>
    ${v.store(v.add(v.known("evenRe${o}"), "oddIm${o}"), "data", "outRe + (k + ${o}) * outStep")};
    ${v.store(v.sub(v.known("evenIm${o}"), "oddRe${o}"), "data", "outIm + (k + ${o}) * outStep")};
    ${v.store(v.sub(v.known("evenRe${o}"), "oddIm${o}"), "data", "outRe + (radix - k - ${o}) * outStep")};
    ${v.store(v.add(v.known("evenIm${o}"), "oddRe${o}"), "data", "outIm + (radix - k - ${o}) * outStep")};
</#list>
  }

  private static void rotate(${T}[] data, int atRe, int atIm, int count, ${T} byRe, ${T} byIm) {
<@v.apart "count"/>
    ${V} wr = ${v.splat("byRe")};
    ${V} wi = ${v.splat("byIm")};
    for (int p = 0; p < count; p += 2 * L) {
      ${V} re = ${v.load("data", "atRe + p")};
      ${V} im = ${v.load("data", "atIm + p")};
      ${v.store(v.sub(v.mul("re", "wr"), v.mul("im", "wi")), "data", "atRe + p")};
      ${v.store(v.fma("re", "wi", v.mul("im", "wr")), "data", "atIm + p")};
    }
  }

<#list 2..5 as radix>
  private static void radix${radix}(${T}[] data, int inRe, int inIm, int outRe, int outIm, int count, int span, ${T}[] roots) {
    int inStep = 2 * L * count;
    int outStep = 2 * L * span;
    for (int i = 0, first = 0; i < count; i++) {
      first += i - first == span ? span : 0;
      int p = 2 * L * i;
      int q = p + ${radix - 1} * 2 * L * first;
      <@twiddles radix/>
      <@butterfly radix/>
    }
  }

  /** Does the first pass, whose indices rise evenly and so need no checks of bounds. */
  private static void radix${radix}Opening(${T}[] data, int inRe, int inIm, int outRe, int outIm, int count, ${T}[] roots) {
    <@v.apart "count"/>
    int inStep = 2 * L * count;
    int outStep = 2 * L;
    for (int first = 0; first < count; first++) {
      int p = 2 * L * first;
      int q = ${radix} * 2 * L * first;
      <@twiddles radix/>
      <@butterfly radix/>
    }
  }

  /** Does the first span, whose twiddles are all one. The last pass has no other. */
  private static void radix${radix}First(${T}[] data, int inRe, int inIm, int outRe, int outIm, int count, int span) {
    <@v.apart "span"/>
    int inStep = 2 * L * count;
    int outStep = 2 * L * span;
    for (int p = 0; p < outStep; p += 2 * L) {
      int q = p;
      <@butterfly radix false/>
    }
  }

  /** Does the butterflies of one span. They share their twiddles and their checks of bounds. */
  private static void radix${radix}Span(${T}[] data, int inRe, int inIm, int outRe, int outIm, int count, int span, int first, ${T}[] roots) {
    int inStep = 2 * L * count;
    int outStep = 2 * L * span;
    int skipped = ${radix - 1} * 2 * L * first;
    <@twiddles radix/>
    for (int p = 2 * L * first; p < 2 * L * (first + span); p += 2 * L) {
      int q = p + skipped;
      <@butterfly radix/>
    }
  }

  </#list>
  @Override
  public void multiply(${T}[] in, int at, ${T}[] factors, double sign, ${T}[] out, int outAt, int count) {
<@onVectors>
<@v.apart "count"/>
    ${V} signs = CONJUGATE.mul((${T}) -sign);
    int p = 0;
    for (; p <= 2 * count - L; p += L) {
      ${V} x = ${v.load("in", "at + p")};
      ${V} w = ${v.load("factors", "p")};
      ${V} flipped = w.rearrange(FLIP_ONE);
      ${v.store("x.rearrange(FLIP_ONE).mul(signs).fma(flipped.blend(w, HAS_ONE), x.mul(w.blend(flipped, HAS_ONE)))", "out", "outAt + p")};
    }
    for (; p < 2 * count; p += 2) {
      ${T} re = in[at + p];
      ${T} im = in[at + p + 1];
      ${T} sine = (${T}) sign * factors[p + 1];
      out[outAt + p] = re * factors[p] - im * sine;
      out[outAt + p + 1] = im * factors[p] + re * sine;
    }
</@onVectors>
  }

  @Override
  public void untanglePanel(${T}[] data, int at, int n, ${T}[] factors, double sign) {
<@v.apart "n"/>
    ${V} half = ${v.constant("0.5")};
    int sines = factors.length / 2;
    for (int k = 0; k <= n / 2; k++) {
      int low = at + 2 * L * k;
      int high = at + 2 * L * (n - k);
<#list ["low", "high"] as end>
      ${V} ${end}Re = ${v.load("data", end)};
      ${V} ${end}Im = ${v.load("data", end + " + L")};
</#list>
      ${V} cosine = ${v.splat("factors[2 * k]")};
      ${V} sine = ${v.splat("(${T}) sign * factors[sines + 2 * k + 1]")};
      ${V} evenRe = ${v.mul(v.add("lowRe", "highRe"), "half")};
      ${V} evenIm = ${v.mul(v.sub("lowIm", "highIm"), "half")};
      ${V} re = ${v.sub("lowRe", "highRe")};
      ${V} im = ${v.add("lowIm", "highIm")};
      ${V} oddRe = ${v.sub(v.mul("re", "cosine"), v.mul("im", "sine"))};
      ${V} oddIm = ${v.fma("im", "cosine", v.mul("re", "sine"))};
      ${v.store(v.add("evenRe", "oddRe"), "data", "low")};
      ${v.store(v.add("evenIm", "oddIm"), "data", "low + L")};
      ${v.store(v.sub("evenRe", "oddRe"), "data", "high")};
      ${v.store(v.sub("oddIm", "evenIm"), "data", "high + L")};
    }
  }

  @Override
  public void scale(${T}[] data, int at, int count, double factor) {
    <@v.apart "count"/>
    ${V} by = ${v.constant("factor")};
    for (int p = at; p < at + count; p += L) {
      ${v.store(v.mul(v.load("data", "p"), "by"), "data", "p")};
    }
  }

  @Override
  public void twiddle(${T}[] data, int at, int part, int length, ${T}[] panel, ${T}[] numbers, int numbersAt) {
    <@v.apart "length"/>
    for (int k = 0; k < length; k++) {
      ${V} ar = ${v.load("panel", "2 * L * k")};
      ${V} ai = ${v.load("panel", "2 * L * k + L")};
      ${V} br = ${v.splat("numbers[numbersAt + 2 * k]")};
      ${V} bi = ${v.splat("numbers[numbersAt + 2 * k + 1]")};
      ${V} wr = ${v.sub(v.mul("ar", "br"), v.mul("ai", "bi"))};
      ${V} wi = ${v.fma("ar", "bi", v.mul("ai", "br"))};
      int p = at + 2 * L * k;
      ${V} re = ${v.load("data", "p + part")};
      ${V} im = ${v.load("data", "p + L - part")};
      ${v.store(v.sub(v.mul("re", "wr"), v.mul("im", "wi")), "data", "p + part")};
      ${v.store(v.fma("re", "wi", v.mul("im", "wr")), "data", "p + L - part")};
    }
  }

  @Override
  public void transposePairs(${T}[] in, int at, int step, ${T}[] out, int outAt, int outStep, int pairs) {
    <@onVectors>
    <@v.apart "pairs"/>
    // With constant steps, the JIT checks no bounds within a loop.
    <#list [["2 * L", "2 * L"], ["step", "outStep"]] as steps>
    <#if steps?is_first>if (step == 2 * L && outStep == 2 * L)<#else>else</#if> {
      for (int i = 0; i < pairs; i++) {
        ${V} a = ${v.load("in", "at + i * ${steps[0]}")};
        ${V} b = ${v.load("in", "at + i * ${steps[0]} + L")};
        ${V} moved;
        <@exchange "a" "b" "ONE"/>
        ${v.store("a", "out", "outAt + i * ${steps[1]}")};
        ${v.store("b", "out", "outAt + i * ${steps[1]} + L")};
      }
    }
    </#list>
    </@onVectors>
  }

  <#macro exchangeFour low high>
      ${V} moved;
      <@exchange "x0" "x1" low/><@exchange "x2" "x3" low/><@exchange "x0" "x2" high/><@exchange "x1" "x3" high/>
  </#macro>
  @Override
  public void transposeFours(${T}[] data, int at, int groups) {
    <@onVectors>
    <@v.apart "groups"/>
    for (int p = at; p < at + 4 * L * groups; p += 4 * L) {
      <#list 0..3 as j>
      ${V} x${j} = ${v.load("data", "p + ${j} * L")};
      </#list>
      <@exchangeFour "ONE" "TWO"/>
      <#list 0..3 as j>
      ${v.store("x${j}", "data", "p + ${j} * L")};
      </#list>
    }
    </@onVectors>
  }

  <#list {"Into": ["L", "L * L"], "OutOf": ["L * L", "L"]} as way, steps>
  @Override
  public void quarters${way}Panel(${T}[] in, int[] at, ${T}[] out, int[] outAt, int groups) {
    <@onVectors>
    <@v.apart "groups"/>
    <#list 0..3 as j>
    int from${j} = at[${j}];
    int to${j} = outAt[${j}];
    </#list>
    for (int i = 0; i < groups; i++) {
      <#list 0..3 as j>
      ${V} x${j} = ${v.load("in", "from${j} + i * ${steps[0]}")};
      </#list>
      <@exchangeFour "QUARTER" "HALF"/>
      <#list 0..3 as j>
      ${v.store("x${j}", "out", "to${j} + i * ${steps[1]}")};
      </#list>
    }
    </@onVectors>
  }

  </#list>
  @Override
  public int untangle(${T}[] in, int at, ${T}[] out, int outAt, int n, ${T}[] factors, double sign) {
    <@onVectors>
    ${V} half = ${v.constant("0.5")};
    ${V} turn = ${v.constant("sign")};
    int sines = factors.length / 2;
    int p = 2;
    for (; p + L <= n; p += L) {
      int mirror = 2 * n + 2 - L - p;
      ${V} low = ${v.load("in", "at + p")};
      ${V} high = ${v.load("in", "at + mirror")}.rearrange(REVERSE_PAIRS).mul(CONJUGATE);
      ${V} even = low.add(high).mul(half);
      ${V} odd = low.sub(high);
      odd = odd.rearrange(FLIP_ONE).mul(turn).fma(${v.load("factors", "sines + p")}, odd.mul(${v.load("factors", "p")}));
      ${v.store("even.add(odd)", "out", "outAt + p")};
      ${v.store("even.sub(odd).mul(CONJUGATE).rearrange(REVERSE_PAIRS)", "out", "outAt + mirror")};
    }
    return p / 2;
    </@onVectors>
  }
</@v.leaves>
