<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<@v.leaves job="Bit" for=[types.long]>
  @Override
  public BlockLeaf<long[]> block() {
    return ${v.self()}Bit::shiftAndOr;
  }

<@v.block name="shiftAndOr" zero="0L">
      int down = offsets[t] & 63;
      p += (offsets[t] >> 6) - offsets[t];
<#-- Two shifts, because a shift by 64 is a shift by nothing. -->
<#list 0..7 as r>
      a${r} = ${v.or(v.or("a${r}", v.ushr(v.load("in", "p + ${r} * L"), "down")), v.shl(v.shl(v.load("in", "p + ${r} * L + 1"), 1), "(63 - down)"))};
</#list>
</@v.block>
</@v.leaves>
