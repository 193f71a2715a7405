<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<#import "/@shared/butterflies.ftl" as tree>
<#-- Real parts fill the first n entries of the data, imaginary parts the next n. Twiddles are interleaved. -->
<#macro twiddle w node>
      ${V} ${w}r = ${v.splat("twiddles[2 * (${node})]")};
      ${V} ${w}i = ${v.splat("twiddles[2 * (${node}) + 1]")};
      ${V} ${w}n = ${v.splat("-twiddles[2 * (${node}) + 1]")};
</#macro>
<#macro load count>
<#list 0..<count as j>
      ${V} r${j} = ${v.load("data", "p + (${j} << shift)")};
      ${V} i${j} = ${v.load("data", "n + p + (${j} << shift)")};
</#list>
      ${V} tr;
      ${V} ti;
</#macro>
<#macro store count>
<#list 0..<count as j>
      ${v.store("r${j}", "data", "p + (${j} << shift)")};
      ${v.store("i${j}", "data", "n + p + (${j} << shift)")};
</#list>
</#macro>
<#-- (a, b) = (a + wb, a − wb); "turned" takes i·w for w, which is the right child's twiddle. -->
<#macro split a b w turned=false>
      tr = ${v.fma("i${b}", "${w}n", v.mul("r${b}", "${w}r"))};
      ti = ${v.fma("i${b}", "${w}r", v.mul("r${b}", "${w}i"))};
      r${b} = ${turned?then(v.add("r${a}", "ti"), v.sub("r${a}", "tr"))};
      i${b} = ${turned?then(v.sub("i${a}", "tr"), v.sub("i${a}", "ti"))};
      r${a} = ${turned?then(v.sub("r${a}", "ti"), v.add("r${a}", "tr"))};
      i${a} = ${turned?then(v.add("i${a}", "tr"), v.add("i${a}", "ti"))};
</#macro>
<#-- (a, b) = (a + b, (a − b) / w). -->
<#macro join a b w turned=false>
      tr = ${turned?then(v.sub("i${a}", "i${b}"), v.sub("r${a}", "r${b}"))};
      ti = ${turned?then(v.sub("r${b}", "r${a}"), v.sub("i${a}", "i${b}"))};
      r${a} = ${v.add("r${a}", "r${b}")};
      i${a} = ${v.add("i${a}", "i${b}")};
      r${b} = ${v.fma("ti", "${w}i", v.mul("tr", "${w}r"))};
      i${b} = ${v.fma("tr", "${w}n", v.mul("ti", "${w}r"))};
</#macro>
<#-- The four real sums that make the product of the remainder at k by the extension at e. -->
<#macro product factors>
  <#list ["rr", "ii", "ri", "ir"] as sum>
    ${V} ${sum} = ${v.splat("(${T}) 0")};
  </#list>
    for (int j = 0; j < L; j++) {
      ${V} ar = ${v.load("extended", "e + L - j")};
      ${V} ai = ${v.load("extended", "e + 3 * L - j")};
      ${V} br = ${v.splat(factors + "[k + j]")};
      ${V} bi = ${v.splat(factors + "[n + k + j]")};
  <#list ["rr", "ii", "ri", "ir"] as sum>
      ${sum} = ${v.fma("a" + sum[0], "b" + sum[1], sum)};
  </#list>
    }
</#macro>

<@v.leaves job="Fourier" for=types.reals api="FourierLeaves<T[]>">
<@tree.oneLevel "split"><@twiddle "w" "node"/><@load 2/><@split 0 1 "w"/><@store 2/></@tree.oneLevel>

<@tree.oneLevel "join"><@twiddle "w" "node"/><@load 2/><@join 0 1 "w"/><@store 2/></@tree.oneLevel>

<@tree.twoLevels "split"; part>
<#if part == "twiddles"><@twiddle "w" "node"/><@twiddle "c" "2 * node"/><#elseif part == "butterflies">
<@load 4/><@split 0 2 "w"/><@split 1 3 "w"/><@split 0 1 "c"/><@split 2 3 "c" true/><@store 4/>
</#if>
</@tree.twoLevels>

<@tree.twoLevels "join"; part>
<#if part == "twiddles"><@twiddle "w" "node"/><@twiddle "c" "2 * node"/><#elseif part == "butterflies">
<@load 4/><@join 0 1 "c"/><@join 2 3 "c" true/><@join 0 2 "w"/><@join 1 3 "w"/><@store 4/>
</#if>
</@tree.twoLevels>

  @Override
  public void scale(${T}[] data, int base, int n, ${T}[] twiddles, double factor, int from, int to) {
    ${V} by = ${v.splat("(${T}) factor")};
    for (int k = base + from; k < base + to; k += L) {
      ${v.store(v.mul(v.load("data", "k"), "by"), "data", "k")};
      ${v.store(v.mul(v.load("data", "n + k"), "by"), "data", "n + k")};
    }
  }

  @Override
  public void extend(${T}[] data, int base, int n, ${T}[] twiddles, ${T}[] extended, int at, int from, int to) {
    for (int k = from; k < to; k += L) {
      int node = (n + k) / L;
      ${T} sign = 1 - 2 * (node & 1);
      ${V} cr = ${v.splat("sign * twiddles[node & ~1]")};
      ${V} ci = ${v.splat("sign * twiddles[node | 1]")};
      ${V} re = ${v.load("data", "base + k")};
      ${V} im = ${v.load("data", "base + n + k")};
      int e = at + 4 * (k - from);
      ${v.store(v.sub(v.mul("re", "cr"), v.mul("im", "ci")), "extended", "e")};
      ${v.store("re", "extended", "e + L")};
      ${v.store(v.fma("re", "ci", v.mul("im", "cr")), "extended", "e + 2 * L")};
      ${v.store("im", "extended", "e + 3 * L")};
    }
  }

<@tree.multiply 4; part>
  <#if part == "product">
  <@product "data"/>
    ${v.store(v.sub(v.known("rr"), "ii"), "data", "k")};
    ${v.store(v.add(v.known("ri"), "ir"), "data", "n + k")};
  </#if>
</@tree.multiply>

  @Override
  public void multiplyInto(${T}[] factors, int base, int n, ${T}[] extended, int at, int from, int to, ${T}[] out, int outBase, boolean add) {
    for (int k = from; k < to; k += L) {
      if (add) {
        productAdded(factors, base + k, n, extended, at + 4 * (k - from), out, outBase + k);
      } else {
        productSet(factors, base + k, n, extended, at + 4 * (k - from), out, outBase + k);
      }
    }
  }

<#list ["Set", "Added"] as form>
  private static void product${form}(${T}[] factors, int k, int n, ${T}[] extended, int e, ${T}[] out, int to) {
  <@product "factors"/>
    ${V} re = ${v.sub(v.known("rr"), "ii")};
    ${V} im = ${v.add(v.known("ri"), "ir")};
    ${v.store((form == "Set")?then("re", v.add(v.load("out", "to"), "re")), "out", "to")};
    ${v.store((form == "Set")?then("im", v.add(v.load("out", "n + to"), "im")), "out", "n + to")};
  }
</#list>

<#list ["split", "join"] as way>
  @Override
  public void ${way}Odd(${T}[] data, int base, int n, int radix, int from, int to) {
    for (int p = base + from; p < base + to; p += L) {
      if (radix == 3) {
        ${way}3(data, p, n);
      } else {
        ${way}5(data, p, n);
      }
    }
  }

</#list>
<#-- Multiplies piece j by the j-th power of the radix-th root of i, or by its conjugate. -->
<#macro twist radix j sign>
    tr = ${v.fma("i${j}", v.constant("(-(${sign}SIN_${radix}_${j}))"), v.mul("r${j}", v.constant("COS_${radix}_${j}")))};
    i${j} = ${v.fma("r${j}", v.constant("(${sign}SIN_${radix}_${j})"), v.mul("i${j}", v.constant("COS_${radix}_${j}")))};
    r${j} = tr;
</#macro>
<#list [3, 5] as radix>
  <#list 1..<radix as j>
  private static final double COS_${radix}_${j} = StrictMath.cos(Math.PI / 2 * ${j} / ${radix});
  private static final double SIN_${radix}_${j} = StrictMath.sin(Math.PI / 2 * ${j} / ${radix});
  </#list>

  private static void split${radix}(${T}[] data, int p, int n) {
    ${V} tr;
  <#list 0..<radix as j>
    ${V} r${j} = ${v.load("data", "p + ${j} * n")};
    ${V} i${j} = ${v.load("data", "p + ${radix + j} * n")};
    <#if j != 0><@twist radix j ""/></#if>
  </#list>
  <@tree.oddRadix radix; k, re, im>
    ${v.store(re, "data", "p + ${2 * ((radix - k) % radix)} * n")};
    ${v.store(im, "data", "p + ${2 * ((radix - k) % radix) + 1} * n")};
  </@tree.oddRadix>
  }

  private static void join${radix}(${T}[] data, int p, int n) {
    ${V} tr;
  <#list 0..<radix as j>
    ${V} r${j} = ${v.load("data", "p + ${2 * j} * n")};
    ${V} i${j} = ${v.load("data", "p + ${2 * j + 1} * n")};
  </#list>
  <@tree.oddRadix radix; k, re, im>
    <#if k == 0>
    ${v.store(re, "data", "p")};
    ${v.store(im, "data", "p + ${radix} * n")};
    <#else>
    r${k} = ${re};
    i${k} = ${im};
    <@twist radix k "-"/>
    ${v.store("r${k}", "data", "p + ${k} * n")};
    ${v.store("i${k}", "data", "p + ${radix + k} * n")};
    </#if>
  </@tree.oddRadix>
  }

</#list>
</@v.leaves>
