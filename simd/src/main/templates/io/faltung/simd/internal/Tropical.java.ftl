<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<#assign kinds = [
  {"name": "minPlus", "constant": "MIN_PLUS", "plus": "min", "adds": true},
  {"name": "maxPlus", "constant": "MAX_PLUS", "plus": "max", "adds": true},
  {"name": "maxMin", "constant": "MAX_MIN", "plus": "max", "adds": false}]>
<@v.leaves job="Tropical" for=types.numbers api="TropicalLeaves<T[]>">
<#if vector>
  private static final boolean MASKS = Providers.hasMasks(L);

</#if>
  @Override
  public BlockLeaf<${T}[]> block(io.faltung.core.Arithmetic arithmetic, boolean careful) {
<#if vector>
    if (!MASKS<#if !t.real> && careful</#if>) { // The scalar twin does the block piece by piece.
      BlockLeaf<${T}[]> piece = new Scalar${t.Name}Tropical().block(arithmetic, careful);
      return (in, at, stride, offsets, weights, from, to, out, outAt, outStride, resume) -> {
        for (int i = 0; i < L * BlockLeaf.VECTORS; i += BlockLeaf.VECTORS) {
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
  public BlockLeaf<${T}[]> ofOneSign(io.faltung.core.Arithmetic arithmetic, boolean negative) {
<#if t.real && vector>
    if (arithmetic == io.faltung.core.Arithmetic.MIN_PLUS) {
      return negative ? ${v.self()}Tropical::leastNegative : ${v.self()}Tropical::leastPositive;
    }
    return negative ? ${v.self()}Tropical::greatestNegative : ${v.self()}Tropical::greatestPositive;
<#else>
    return block(arithmetic, false);
</#if>
  }

<#if t.real && vector>
<#list [["leastPositive", t.top, "min"], ["greatestNegative", t.bottom, "min"], ["greatestPositive", t.bottom, "max"]] as leaf>
<@v.block name=leaf[0] zero=leaf[1] bits=true>
      ${V} w = ${v.splat("weights[t]")};
<#list 0..7 as r>
      a${r} = ${v.extreme(leaf[2], "a${r}", v.toBits(v.add(v.load("in", "p + ${r} * L"), "w")))};
</#list>
</@v.block>

</#list>
<#-- The bits of positive numbers are in order and above all others, so this works on the sums negated. -->
<@v.block name="leastNegative" zero=t.top bits=true sign=".neg()">
      ${V} w = ${v.splat("-weights[t]")};
<#list 0..7 as r>
      a${r} = ${v.extreme("max", "a${r}", v.toBits(v.sub("w", v.load("in", "p + ${r} * L"))))};
</#list>
</@v.block>

</#if>
<#list kinds as kind>
<#assign zero = (kind.plus == "min")?then(t.top, t.bottom)>
<#-- The sum of opposite infinities is NaN, which loses every comparison, just as the zero would. -->
<@v.block name=kind.name zero=zero>
      ${V} w = ${v.splat("weights[t]")};
<#list 0..7 as r>
      ${V} x${r} = ${v.load("in", "p + ${r} * L")};
      x${r} = ${kind.adds?then(v.add("x${r}", "w"), v.better("min", "x${r}", "w"))};
      a${r} = ${v.better(kind.plus, "a${r}", "x${r}")};
</#list>
</@v.block>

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
