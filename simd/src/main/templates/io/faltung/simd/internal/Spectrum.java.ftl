<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<#-- The four real sums that make the product of the matrix of roots by L complex numbers. -->
<#macro byRoots array re im>
  <#list ["rr", "ii", "ri", "ir"] as sum>
    ${V} ${sum} = ${v.splat("0.0")};
  </#list>
    for (int j = 0; j < L; j++) {
      ${V} ar = ${v.load("ROOTS", "2 * L * j")};
      ${V} ai = ${v.load("ROOTS", "2 * L * j + L")};
      ${V} br = ${v.splat("${array}[${re} + j]")};
      ${V} bi = ${v.splat("${array}[${im} + j]")};
  <#list ["rr", "ii", "ri", "ir"] as sum>
      ${sum} = ${v.fma("a" + sum[0], "b" + sum[1], sum)};
  </#list>
    }
</#macro>
<@v.leaves job="Spectrum" for=[types.double]>
  /** Row j has the j-th powers of the L-th roots of one. */
  private static final double[] ROOTS = new double[2 * L * L];

  static {
    for (int j = 0; j < L; j++) {
      for (int lane = 0; lane < L; lane++) {
        double angle = 2 * Math.PI * ((j * lane + L / 2) % L - L / 2) / L;
        ROOTS[2 * L * j + lane] = StrictMath.cos(angle);
        ROOTS[2 * L * j + L + lane] = StrictMath.sin(angle);
      }
    }
  }

  @Override
  public void evaluate(double[] data, int at, int n, double[] twists, int twistAt, double[] out, int to, int count) {
    twist(data, at, n, twists, twistAt, count);
    for (int k = 0; k < count; k += L) {
      evaluateOne(data, at + k, n, out, to + 2 * k);
    }
  }

  private static void twist(double[] data, int at, int n, double[] twists, int twistAt, int count) {
  <#if vector><@v.apart "count"/></#if>
    for (int k = 0; k < count; k += L) {
      ${V} tr = ${v.load("twists", "twistAt + 2 * k")};
      ${V} ti = ${v.load("twists", "twistAt + 2 * k + L")};
      ${V} re = ${v.load("data", "at + k")};
      ${V} im = ${v.load("data", "at + n + k")};
      ${v.store(v.sub(v.mul("re", "tr"), v.mul("im", "ti")), "data", "at + k")};
      ${v.store(v.fma("re", "ti", v.mul("im", "tr")), "data", "at + n + k")};
    }
  }

  private static void evaluateOne(double[] data, int at, int n, double[] out, int to) {
  <#if vector><@v.apart "n"/></#if>
  <@byRoots "data" "at" "at + n"/>
    ${v.store(v.sub(v.known("rr"), "ii"), "out", "to")};
    ${v.store(v.add(v.known("ri"), "ir"), "out", "to + L")};
  }

  @Override
  public void interpolate(double[] values, int from, double[] twists, int twistAt, double factor, double[] data, int at, int n, int count) {
    for (int k = 0; k < count; k += L) {
      interpolateOne(values, from + 2 * k, twists, twistAt + 2 * k, factor / L, data, at + k, n);
    }
  }

  private static void interpolateOne(double[] values, int from, double[] twists, int twistAt, double factor, double[] data, int at, int n) {
  <#if vector><@v.apart "n"/></#if>
  <@byRoots "values" "from" "from + L"/>
    ${V} re = ${v.mul(v.add(v.known("rr"), "ii"), v.splat("factor"))};
    ${V} im = ${v.mul(v.sub(v.known("ri"), "ir"), v.splat("factor"))};
    ${V} tr = ${v.load("twists", "twistAt")};
    ${V} ti = ${v.load("twists", "twistAt + L")};
    ${v.store(v.fma("im", "ti", v.mul("re", "tr")), "data", "at")};
    ${v.store(v.sub(v.mul("im", "tr"), v.mul("re", "ti")), "data", "at + n")};
  }

  @Override
  public void sumProducts(double[] values, int[] pairs, int first, int end, int shift, int to) {
<#list 0..3 as r>
    ${V} re${r} = ${v.splat("0.0")};
    ${V} im${r} = ${v.splat("0.0")};
</#list>
    for (int p = first; p < end; p += 2) {
      int a = pairs[p] + shift;
      int b = pairs[p + 1] + shift;
<#list 0..3 as r>
      ${V} ar${r} = ${v.load("values", "a + ${2 * r} * L")};
      ${V} ai${r} = ${v.load("values", "a + ${2 * r + 1} * L")};
      ${V} br${r} = ${v.load("values", "b + ${2 * r} * L")};
      ${V} bi${r} = ${v.load("values", "b + ${2 * r + 1} * L")};
      re${r} = ${v.fma("ar${r}", "br${r}", "re${r}")};
      re${r} = ${v.fma(vector?then("ai${r}.neg()", "-ai${r}"), "bi${r}", "re${r}")};
      im${r} = ${v.fma("ar${r}", "bi${r}", v.fma("ai${r}", "br${r}", "im${r}"))};
</#list>
    }
<#list 0..3 as r>
    ${v.store("re${r}", "values", "to + ${2 * r} * L")};
    ${v.store("im${r}", "values", "to + ${2 * r + 1} * L")};
</#list>
  }
</@v.leaves>
