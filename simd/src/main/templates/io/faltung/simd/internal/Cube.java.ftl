<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<#assign kinds = ["HADAMARD", "ADD_UP", "SUBTRACT_UP", "ADD_DOWN", "SUBTRACT_DOWN"]>
<#assign products = ["SUM_PRODUCT", "MIN_PLUS", "MAX_PLUS", "MAX_MIN"]>
<#function named constant><#return "of" + constant?replace("_", " ")?capitalize?replace(" ", "")></#function>

<#macro butterfly kind x y>
<#if kind == "HADAMARD">
      held = ${x};
      ${x} = ${v.add("held", y)};
      ${y} = ${v.sub("held", y)};
<#elseif kind?ends_with("UP")>
      ${y} = ${kind?starts_with("ADD")?then(v.add(y, x), v.sub(y, x))};
<#else>
      ${x} = ${kind?starts_with("ADD")?then(v.add(x, y), v.sub(x, y))};
</#if>
</#macro>

<@v.leaves job="Cube" for=[types.double]>
  /** The butterflies in one call. Small, often-called leaves are compiled soonest. */
  private static final int STEP = 256;

  @Override
  public void step(Butterfly kind, int bits, double[] data, int at, int shift, int count) {
    for (int from = 0; from < count >> bits; from += STEP) {
      int to = Math.min(count >> bits, from + STEP);
      switch (kind) {
<#list kinds as kind>
        case ${kind} -> {
          if (bits == 1) {
            ${named(kind)}1(data, at, shift, from, to);
<#if !vector>
          } else if (shift == 0) {
            ${named(kind)}Lowest(data, at, from, to);
</#if>
          } else {
            ${named(kind)}3(data, at, shift, from, to);
          }
        }
</#list>
      }
    }
  }

<#list kinds as kind><#list vector?then(["1", "3"], ["1", "3", "Lowest"]) as form>
<#assign size = (form == "1")?then(2, 8), shift = (form == "Lowest")?then("0", "shift")>
  private static void ${named(kind)}${form}(double[] data, int at, <#if form != "Lowest">int shift, </#if>int from, int to) {
    for (int k = from; k < to; k += L) {
      int p = at + <#if form == "Lowest">8 * k<#else>k + ((k >> shift) * ${size - 1} << shift)</#if>;
<#list 0..<size as j>
      ${V} x${j} = ${v.load("data", "p + (${j} << ${shift})")};
</#list>
<#if kind == "HADAMARD">
      ${V} held;
</#if>
<#list [1, 2, 4] as bit><#list 0..<size as j><#if bit < size && (j / bit)?int % 2 == 0>
<@butterfly kind "x${j}" "x${j + bit}"/>
</#if></#list></#list>
<#list 0..<size as j>
      ${v.store("x${j}", "data", "p + (${j} << ${shift})")};
</#list>
    }
  }

</#list></#list>
  @Override
  public void addProducts(
      io.faltung.core.Arithmetic arithmetic, double[] out, int outAt, double[] a, int aAt, double[] b, int bAt, int count) {
    switch (arithmetic) {
<#list products as name>
      case ${name} -> ${named(name)}(out, outAt, a, aAt, b, bAt, count);
</#list>
      default -> throw new IllegalArgumentException(arithmetic + " has no leaf");
    }
  }
<#list products as name>

  private static void ${named(name)}(double[] out, int outAt, double[] a, int aAt, double[] b, int bAt, int count) {
    for (int i = 0; i < count; i += L) {
      ${V} x = ${v.load("a", "aAt + i")};
      ${V} y = ${v.load("b", "bAt + i")};
      ${V} sum = ${v.load("out", "outAt + i")};
<#if name == "SUM_PRODUCT">
      sum = ${v.fma("x", "y", "sum")};
<#else>
      sum = ${v.extreme(name[0..2]?lower_case, "sum", (name == "MAX_MIN")?then(v.extreme("min", "x", "y"), v.add("x", "y")))};
</#if>
      ${v.store("sum", "out", "outAt + i")};
    }
  }
</#list>
</@v.leaves>
