<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<#assign kinds = [
  {"name": "minPlus", "constant": "MIN_PLUS", "plus": "min", "adds": true},
  {"name": "maxPlus", "constant": "MAX_PLUS", "plus": "max", "adds": true},
  {"name": "maxMin", "constant": "MAX_MIN", "plus": "max", "adds": false}]>
<@v.leaves job="Tropical" for=types.numbers api="TropicalLeaves<T[]>">
  @Override
  public BlockLeaf<${T}[]> block(io.faltung.core.Arithmetic arithmetic, boolean careful) {
<#if vector && T == "double">
    if (L == 2) { // C2 does not compile masks of two lanes, so the scalar twin does each half of the block.
      BlockLeaf<double[]> half = new ScalarDoubleTropical().block(arithmetic, careful);
      return (in, at, stride, offsets, weights, from, to, out, outAt, outStride, resume) -> {
        half.accumulate(in, at, 1, offsets, weights, from, to, out, outAt, 1, resume);
        half.accumulate(in, at + BlockLeaf.VECTORS, 1, offsets, weights, from, to, out, outAt + BlockLeaf.VECTORS, 1, resume);
      };
    }
</#if>
    return switch (arithmetic) {
<#list kinds as kind>
      case ${kind.constant} -> <#if t.real>careful ? ${v.self()}Tropical::${kind.name}Careful : </#if>${v.self()}Tropical::${kind.name};
</#list>
      default -> throw new IllegalArgumentException(arithmetic + " is not tropical");
    };
  }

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

</#if>
</#list>
  @Override
  public int mismatches(
      io.faltung.core.Arithmetic arithmetic, ${T}[] a, int aAt, ${T}[] b, int bAt, int count, ${T}[] values, int at) {
<#if vector && t.size == 64>
    if (L == 2) {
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
