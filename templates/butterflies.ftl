<#-- What the complex, the modular and the mixed-radix butterflies share. -->
<#import "lanes.ftl" as v>

<#-- One flat loop: a loop over nodes around a loop within each would be short at one end or the other. -->
<#macro flat levels>
    int first = n >> (shift + ${levels});
    for (int k = from; k < to; k += L) {
      int node = first + (k >> shift);
      int p = base + k + ((k >> shift) * ${2 * levels - 1} << shift);
<#nested>
    }
</#macro>

<#-- A step of one level. Runs its body for each vector of butterflies, with p at the first operand and node set. -->
<#macro oneLevel name>
  @Override
  public void ${name}2(${T}[] data, int base, int n, ${T}[] twiddles, int shift, int from, int to) {
    <@flat 1><#nested></@flat>
  }
</#macro>

<#--
  A step of two levels, whose body is asked for "constants", "twiddles" and "butterflies". A run within one node prepares
  its twiddles once. Nodes too short for that have loops whose distances are constants, so that the JIT merges their
  checks of bounds.
-->
<#macro twoLevels name>
  @Override
  public void ${name}4(${T}[] data, int base, int n, ${T}[] twiddles, int shift, int from, int to) {
    if (1 << shift == L) {
      ${name}Near1(data, base, n, twiddles, from, to);
    } else if (1 << shift == 4 * L) {
      ${name}Near4(data, base, n, twiddles, from, to);
    } else {
      int node = from >> shift;
      ${name}Within(data, base + (3 * node << shift), n, (n >> (shift + 2)) + node, twiddles, shift, from, to);
    }
  }

  private static void ${name}Within(${T}[] data, int base, int n, int node, ${T}[] twiddles, int shift, int from, int to) {
<#nested "constants">
<#nested "twiddles">
    for (int p = base + from; p < base + to; p += L) {
<#nested "butterflies">
    }
  }
<#list [1, 4] as vectors>

  private static void ${name}Near${vectors}(${T}[] data, int base, int n, ${T}[] twiddles, int from, int to) {
    int shift = Integer.numberOfTrailingZeros(${vectors} * L);
    int first = n >> (shift + 2);
<#nested "constants">
    for (int index = from >> shift; index < to >> shift; index++) {
      int node = first + index;
      int start = base + (index << (shift + 2));
<#nested "twiddles">
      <#if vectors == 1>int p = start;<#else>for (int p = start; p < start + ${vectors} * L; p += L)</#if> {
<#nested "butterflies">
      }
    }
  }
</#list>
</#macro>

<#--
  The extension has this many entries for each coefficient. The body is asked for what is done to the data "before",
  and for the "product" of the vector at k by the extension at e.
-->
<#macro multiply entries>
  @Override
  public int extension() {
    return ${entries};
  }

  @Override
  public void multiply(${T}[] data, int base, int n, ${T}[] twiddles, ${T}[] extended, int at, int from, int to) {
<#nested "before">
    for (int k = from; k < to; k += L) {
      product(data, base + k, n, twiddles, extended, at + ${entries} * (k - from));
    }
  }

  private static void product(${T}[] data, int k, int n, ${T}[] twiddles, ${T}[] extended, int e) {
<#nested "product">
  }
</#macro>

<#-- The transform of 3 or 5 complex numbers r0 + i·i0, …, which it spoils. The body is given each output's index and parts. -->
<#macro oddRadix radix>
      <#if radix == 3>
      <#list ["r", "i"] as p>
      ${V} ${p}Sum = ${v.add(p + 1, p + 2)};
      ${V} ${p}A = ${v.fma(p + "Sum", v.constant("-0.5"), p + 0)};
      ${V} ${p}B = ${v.mul(v.sub(p + 1, p + 2), v.constant("0.8660254037844386"))};
      </#list>
      <#nested 0, v.add("r0", "rSum"), v.add("i0", "iSum")>
      <#nested 1, v.add("rA", "iB"), v.sub("iA", "rB")>
      <#nested 2, v.sub("rA", "iB"), v.add("iA", "rB")>
      <#else>
      ${V} cos1 = ${v.constant("0.30901699437494745")};
      ${V} cos2 = ${v.constant("-0.8090169943749475")};
      ${V} sin1 = ${v.constant("0.9510565162951535")};
      ${V} sin2 = ${v.constant("0.5877852522924731")};
      <#list ["r", "i"] as p>
      ${V} ${p}Outer = ${v.add(p + 1, p + 4)};
      ${V} ${p}Inner = ${v.add(p + 2, p + 3)};
      ${p}1 = ${v.sub(p + 1, p + 4)};
      ${p}2 = ${v.sub(p + 2, p + 3)};
      ${V} ${p}A = ${v.fma(p + "Inner", "cos2", v.fma(p + "Outer", "cos1", p + 0))};
      ${V} ${p}C = ${v.fma(p + "Inner", "cos1", v.fma(p + "Outer", "cos2", p + 0))};
      ${V} ${p}B = ${v.fma(p + 2, "sin2", v.mul(p + 1, "sin1"))};
      ${V} ${p}D = ${v.sub(v.mul(p + 1, "sin2"), v.mul(p + 2, "sin1"))};
      </#list>
      <#nested 0, v.add("r0", v.add("rOuter", "rInner")), v.add("i0", v.add("iOuter", "iInner"))>
      <#nested 1, v.add("rA", "iB"), v.sub("iA", "rB")>
      <#nested 4, v.sub("rA", "iB"), v.add("iA", "rB")>
      <#nested 2, v.add("rC", "iD"), v.sub("iC", "rD")>
      <#nested 3, v.sub("rC", "iD"), v.add("iC", "rD")>
      </#if>
</#macro>
