<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<@v.leaves job="SumProduct" for=types.numbers sides=["Vector", "Scalar", "Fused"] api="SumProductLeaves<T[]>">
  @Override
  public BlockLeaf<${T}[]> block(int chain, int stride) {
    return switch (chain) {
<#list 1..5 as chain>
      case ${chain} -> stride == ALONG ? ${v.self()}SumProduct::along${chain}
          : stride == PITCH * L ? ${v.self()}SumProduct::pitched${chain} : ${v.self()}SumProduct::strided${chain};
</#list>
      default -> throw new IllegalArgumentException("no leaf for chains of " + chain);
    };
  }

<#-- With a constant stride, C2 checks the bounds of a step's loads twice instead of once for each. -->
<#list 1..5 as chain><#list [["strided", "stride", "outStride"], ["pitched", "PITCH * L", "outStride"], ["along", "L", "L"]] as form>
<@v.block name=form[0] + chain zero="(${T}) 0" outStride=form[2]>
<#list 0..<chain as q>
      ${V} w${q} = ${v.splat("weights[${chain} * t + ${q}]")};
</#list>
<#list 0..<(7 + chain) as k>
      ${V} x${k} = ${v.load("in", "p + ${k} * ${form[1]}")};
<#list 0..<chain as q><#if k - q gte 0 && k - q lt 8>
      a${k - q} = ${v.fma("x${k}", "w${q}", "a${k - q}")};
</#if></#list>
</#list>
</@v.block>

</#list></#list>
  @Override
  public void dot(${T}[] a, int aAt, ${T}[] b, int bAt, int count, ${T}[] sums) {
    int i = 0;
    if (count >= 4 * L) {
<#list 0..3 as r>
      ${V} s${r} = ${v.load("sums", "${r} * L")};
</#list>
      for (; i <= count - 4 * L; i += 4 * L) {
<#list 0..3 as r>
        s${r} = ${v.fma(v.load("a", "aAt + i + ${r} * L"), v.load("b", "bAt + i + ${r} * L"), "s${r}")};
</#list>
      }
<#list 0..3 as r>
      ${v.store("s${r}", "sums", "${r} * L")};
</#list>
    }
    for (int lane = 0; i < count; i++, lane++) {
      sums[lane] += a[aAt + i] * b[bAt + i];
    }
  }
</@v.leaves>
