<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<@v.leaves job="Extremum" for=types.keys api="ExtremumLeaves<T[]>">
  @Override
  public BlockLeaf<${T}[]> block() {
    return ${v.self()}Extremum::greatest;
  }

<@v.block name="greatest" zero=t.bottom>
<#list 0..7 as r>
      a${r} = ${v.extreme("max", "a${r}", v.load("in", "p + ${r} * L"))};
</#list>
</@v.block>

  @Override
  public void greater(${T}[] a, int aAt, ${T}[] b, int bAt, ${T}[] out, int outAt, int count) {
    int i = 0;
    for (; i <= count - L; i += L) {
      ${v.store(v.extreme("max", v.load("a", "aAt + i"), v.load("b", "bAt + i")), "out", "outAt + i")};
    }
    for (; i < count; i++) {
      out[outAt + i] = a[aAt + i] > b[bAt + i] ? a[aAt + i] : b[bAt + i];
    }
  }
</@v.leaves>
