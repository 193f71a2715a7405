<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<#assign kinds = [
  {"name": "minPlus", "constant": "MIN_PLUS", "plus": "min", "adds": true},
  {"name": "maxPlus", "constant": "MAX_PLUS", "plus": "max", "adds": true},
  {"name": "maxMin", "constant": "MAX_MIN", "plus": "max", "adds": false}]>
<#function loops name><#return "new Loops<>(${v.self()}Tropical::${name}, ${v.self()}Tropical::${name}Chains)"></#function>
<#-- The two leaves of a Loops. The body takes one term, of samples x and a weight w, into a. -->
<#macro both name zero bits=false negated=false>
<#list [1, 4] as chain>
<@v.block name=name + (chain > 1)?then("Chains", "") zero=zero bits=bits sign=negated?then(".neg()", "")>
<#list 0..<chain as q>
      ${V} w${q} = ${v.splat(negated?then("-", "") + "weights[${chain} * t + ${q}]")};
</#list>
<#list 0..<(7 + chain) as k>
      ${V} x${k} = ${v.load("in", "p + ${k} * L")};
<#list 0..<chain as q><#if k - q gte 0 && k - q lt 8>
<#nested "a${k - q}", "x${k}", "w${q}">
</#if></#list>
</#list>
</@v.block>
</#list>
</#macro>
<@v.leaves job="Tropical" for=types.numbers api="TropicalLeaves<T[]>">
<#if vector>
  private static final boolean MASKS = Providers.hasMasks(L);

</#if>
  @Override
  public BlockLeaf<${T}[]> block(io.faltung.core.Arithmetic arithmetic, boolean careful) {
<#if vector>
    if (!MASKS<#if !t.real> && careful</#if>) { // The scalar twin does the block piece by piece, from the top down, so that it works in place too.
      BlockLeaf<${T}[]> piece = new Scalar${t.Name}Tropical().block(arithmetic, careful);
      return (in, at, stride, offsets, weights, from, to, out, outAt, outStride, resume) -> {
        for (int i = (L - 1) * BlockLeaf.VECTORS; i >= 0; i -= BlockLeaf.VECTORS) {
          piece.accumulate(in, at + i, 1, offsets, weights, from, to, out, outAt + i, 1, resume);
        }
      };
    }
</#if>
    return switch (arithmetic) {
<#list kinds as kind>
      case ${kind.constant} -> <#if t.real || kind.adds>careful ? ${v.self()}Tropical::${kind.name}Careful : </#if>${v.self()}Tropical::${kind.name};
</#list>
      default -> throw new IllegalArgumentException(arithmetic + " is not tropical");
    };
  }

  @Override
  public Loops<${T}[]> loops(io.faltung.core.Arithmetic arithmetic) {
<#if vector && t.real>
    if (!MASKS) {
      return new Loops<>(block(arithmetic, false), null);
    }
</#if>
    return switch (arithmetic) {
<#list kinds as kind>
      case ${kind.constant} -> ${loops(kind.name)};
</#list>
      default -> throw new IllegalArgumentException(arithmetic + " is not tropical");
    };
  }

  @Override
  public Loops<${T}[]> ofOneSign(io.faltung.core.Arithmetic arithmetic, boolean negative) {
<#if t.real && vector>
<#if t.size == 64>
    if (MASKS && L < 8) { // Narrower vectors take the minimum of longs by compare and blend too.
      return loops(arithmetic);
    }
</#if>
    if (arithmetic == io.faltung.core.Arithmetic.MIN_PLUS) {
      return negative ? ${loops("leastNegative")} : ${loops("leastPositive")};
    }
    return negative ? ${loops("greatestNegative")} : ${loops("greatestPositive")};
<#else>
    return loops(arithmetic);
</#if>
  }

<#if t.real && vector>
<#list [["leastPositive", t.top, "min"], ["greatestNegative", t.bottom, "min"], ["greatestPositive", t.bottom, "max"]] as leaf>
<@both name=leaf[0] zero=leaf[1] bits=true; a, x, w>
      ${a} = ${v.extreme(leaf[2], a, v.toBits(v.add(x, w)))};
</@both>
</#list>
<#-- The bits of positive numbers are in order and above all others, so this works on the sums negated. -->
<@both name="leastNegative" zero=t.top bits=true negated=true; a, x, w>
      ${a} = ${v.extreme("max", a, v.toBits(v.sub(w, x)))};
</@both>
</#if>

<#list kinds as kind>
<#assign zero = (kind.plus == "min")?then(t.top, t.bottom)>
<#-- The sum of opposite infinities is NaN, which loses every comparison, just as the zero would. -->
<@both name=kind.name zero=zero; a, x, w>
      ${V} ${x}${w} = ${kind.adds?then(v.add(x, w), v.better("min", x, w))};
      ${a} = ${v.better(kind.plus, a, x + w)};
</@both>

<#if t.real>
<@v.block name=kind.name + "Careful" zero=zero>
      ${V} w = ${v.splat("weights[t]")};
<#list 0..7 as r>
      ${V} x${r} = ${v.load("in", "p + ${r} * L")};
      ${V} y${r} = ${kind.adds?then(v.add("x${r}", "w"), v.extreme("min", "x${r}", "w"))};
      a${r} = ${v.extreme(kind.plus, "a${r}", v.choose("x${r}", "EQ", "zero", "zero", "y${r}"))};
</#list>
</@v.block>
<#elseif kind.adds>
<#-- A sum that is too bad to fit becomes the zero, as does one with the zero. -->
<@v.block name=kind.name + "Careful" zero=zero>
      ${V} w = ${v.splat("weights[t]")};
      ${V} edge = ${v.splat("${zero} - Math.${(kind.plus == 'min')?then('max', 'min')}(0, weights[t])")};
<#list 0..7 as r>
      ${V} x${r} = ${v.load("in", "p + ${r} * L")};
      a${r} = ${v.extreme(kind.plus, "a${r}", v.choose("x${r}", (kind.plus == "min")?then("LT", "GT"), "edge", v.add("x${r}", "w"), v.splat(zero)))};
</#list>
</@v.block>
</#if>

</#list>
  @Override
  public int mismatches(
      io.faltung.core.Arithmetic arithmetic, ${T}[] a, int aAt, ${T}[] b, int bAt, int count, ${T}[] values, int at) {
<#if vector>
    if (!MASKS) {
      return new Scalar${t.Name}Tropical().mismatches(arithmetic, a, aAt, b, bAt, count, values, at);
    }
</#if>
    return arithmetic == io.faltung.core.Arithmetic.MAX_MIN
        ? otherMinima(a, aAt, b, bAt, count, values[at])
        : otherSums(a, aAt, b, bAt, count, values[at]);
  }
<#list ["otherSums", "otherMinima"] as name>

  private static int ${name}(${T}[] a, int aAt, ${T}[] b, int bAt, int count, ${T} value) {
    ${V} wanted = ${v.splat("value")};
    int i = 0;
    for (; i <= count - L; i += L) {
      ${V} x = ${v.load("a", "aAt + i")};
      ${V} y = ${v.load("b", "bAt + i")};
      x = ${(name == "otherSums")?then(v.add("x", "y"), v.better("min", "x", "y"))};
      if (${vector?then("x.compare(VectorOperators.EQ, wanted).anyTrue()", "x == wanted")}) {
        break;
      }
    }
    return i;
  }
</#list>
</@v.leaves>
