<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<#-- Adds one sample of each pixel times its vectors of weights. -->
<#macro step vectors lastPixel start="corner" w="w">
  <#list 0..<vectors as j>
        ${V} w${j} = ${v.load("weights", "${w} + ${j} * L")};
  </#list>
  <#list 0..lastPixel as p>
        ${V} x${p} = ${v.splat("in[${start}${p} + k]")};
    <#list 0..<vectors as j>
        a${p}${j} = ${v.fma("x${p}", "w${j}", "a${p}${j}")};
    </#list>
  </#list>
</#macro>
<#-- Stores accumulators, given as pairs of a name and an index. Comparisons let NaN through. -->
<#macro finish places>
    ${T}[] out = pixels.out();
    if (clamp == null) {
<#list places as place>
      ${v.store(place[0], "out", place[1])};
</#list>
      return;
    }
    ${V} low = ${v.splat("(${T}) clamp.low()")};
    ${V} high = ${v.splat("(${T}) clamp.high()")};
<#list places as place>
    ${V} raised${place?index} = ${v.choose("low", "GT", place[0], "low", v.known(place[0]))};
    ${v.store(v.choose("high", "LT", "raised${place?index}", "high", "raised${place?index}"), "out", place[1])};
</#list>
</#macro>
<#assign parameters = "Pixels<@[]> pixels, int first, int inShift, int run, @[] weights, int weightsAt, int outShift, LayerLeaves.#Nullable Clamp clamp">
<#assign arguments = "pixels, first, inShift, run, weights, weightsAt, outShift, clamp">
<@v.leaves job="Layer" for=types.reals api="LayerLeaves<T[]>">
<#assign own = parameters?replace("@", T)?replace("#", "@org.jspecify.annotations.")>
  @Override
  public void mix(int vectors, int last, ${own}) {
    switch (vectors) {
<#list 1..4 as vectors>
      case ${vectors} -> {
        if (Providers.OLD_JIT) {
          mix${vectors}InOneLoop(last, ${arguments});
        } else {
          mix${vectors}(last, ${arguments});
        }
      }
</#list>
      default -> throw new IllegalArgumentException("no leaf for " + vectors + " vectors");
    }
  }

<#--
  Nested loops need no bounds checks inside, but JDK 17 boxes vectors that go round both.
  The inner one counts from zero, or the JIT spills its indices.
-->
<#list 1..4 as vectors><#list ["", "InOneLoop"] as form><#assign lastPixel = (vectors == 2 && form == "")?then(4, 5), places = []>
  private static void mix${vectors}${form}(int last, ${own}) {
    ${T}[] in = pixels.in();
    int[] offsets = pixels.offsets();
<#list 0..<vectors as j>
    ${V} bias${j} = ${v.load("weights", "weightsAt + ${j} * L")};
</#list>
<#list 0..lastPixel as p>
    int corner${p} = pixels.corners()[first + ${p}] + inShift;
<#list 0..<vectors as j><#assign places += [["a${p}${j}", "place${p} + " + j?is_last?then("last", "${j} * L")]]>
    ${V} a${p}${j} = bias${j};
</#list>
</#list>
    int w = weightsAt + ${vectors} * L;
<#if form == "">
    for (int offset : offsets) {
<#list 0..lastPixel as p>
      int start${p} = corner${p} + offset;
</#list>
      for (int k = 0; k < run; k++) {
<@step vectors lastPixel "start" "w + k * ${vectors} * L"/>
      }
      w += run * ${vectors} * L;
    }
<#else>
    for (int t = 0, line = 0, along = 0; t < offsets.length * run; t++, w += ${vectors} * L) {
      int k = offsets[line] + along++;
      line += along == run ? 1 : 0;
      along = along == run ? 0 : along;
<@step vectors lastPixel/>
    }
</#if>
<#list 0..lastPixel as p>
    int place${p} = pixels.places()[first + ${p}] + outShift;
</#list>
<@finish places/>
  }

</#list></#list>
  @Override
  public void lanewise(int chain, ${own?replace("int run", "int apart")}) {
    switch (chain) {
<#list [1, 3, 5] as chain>
      case ${chain} -> lanewise${chain}(${arguments?replace("run", "apart")});
</#list>
      default -> throw new IllegalArgumentException("no leaf for chains of " + chain);
    }
  }

<#list [1, 3, 5] as chain><#assign places = []>
  private static void lanewise${chain}(${own?replace("int run", "int apart")}) {
    ${T}[] in = pixels.in();
    int[] offsets = pixels.offsets();
    ${V} bias = ${v.load("weights", "weightsAt")};
<#list 0..5 as p><#assign places += [["a${p}", "pixels.places()[first + ${p}] + outShift"]]>
<#if chain == 1 || p == 0>
    int corner${p} = pixels.corners()[first + ${p}] + inShift;
</#if>
    ${V} a${p} = bias;
</#list>
    for (int t = 0; t < offsets.length; t += ${chain}) {
<#list 0..<chain as q>
      ${V} w${q} = ${v.load("weights", "weightsAt + (t + ${q + 1}) * L")};
</#list>
<#list 0..<(5 + chain) as k>
      ${V} x${k} = ${v.load("in", (chain == 1)?then("corner${k} + offsets[t]", "corner0 + offsets[t] + ${k} * apart"))};
<#list 0..<chain as q><#if k - q gte 0 && k - q lte 5>
      a${k - q} = ${v.fma("x${k}", "w${q}", "a${k - q}")};
</#if></#list>
</#list>
    }
<@finish places/>
  }

</#list>
  @Override
  public Shuffler<${T}[]> shuffler(int[] sources) {
<#if vector>
    VectorShuffle<${t.Box}> order = VectorShuffle.fromArray(S, sources, 0);
</#if>
    return (in, at, step, out, to, outStep, count) -> {
<@v.apart "count"/>
<#if vector>
      // The class of a constant tells the JIT that of this shuffle.
      VectorShuffle<${t.Box}> known = ((VectorShuffle<?>) IDENTITY.getClass().cast(order)).check(S);
</#if>
      for (int i = 0; i < count; i++) {
        ${v.store(v.load("in", "at + i * step") + vector?then(".rearrange(known)", ""), "out", "to + i * outStep")};
      }
    };
  }
<#if vector>

  private static final VectorShuffle<${t.Box}> IDENTITY = VectorShuffle.fromOp(S, lane -> lane);
</#if>
</@v.leaves>
