<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<#function div a b><#return vector?then("${a}.div(${b})", "(${a} / ${b})")></#function>
<#function abs a><#return vector?then("${a}.abs()", "Math.abs(${a})")></#function>
<#function sqrt a><#return vector?then("${a}.sqrt()", "((${T}) Math.sqrt(${a}))")></#function>
<#function square a><#return v.mul(a, a)></#function>
<#function scaled a by><#return v.mul(a, v.constant(by))></#function>
<#function sum terms><#return (terms?size == 1)?then(terms[0], v.add(sum(terms[0..<(terms?size - 1)]), terms?last))></#function>
<#function unlessNan a yes no><#return vector?then(v.choose(a, "EQ", a, yes, no), "(${t.Box}.isNaN(${a}) ? ${no} : ${yes})")></#function>
<#function method name><#return "of" + name?split("_")?map(word -> word?capitalize)?join("")></#function>
<#macro result value index=0>
      ${v.store(value, "out", "to + " + (index == 0)?then("", "${index} * step + ") + "i")};
</#macro>

<#-- A leaf whose body has one vector of each operand as a, b, c, …. What is left after the whole vectors is a run of its own. -->
<#macro formula name operands>
<#assign formulas += [name]>
  private static void ${method(name)}(Operands<${T}[]> runs, int skip, int count) {
<@v.apart "count"/>
<#list 0..<operands as k>
    ${T}[] in${k} = runs.in.get(${k});
    int at${k} = runs.at[${k}] + skip;
</#list>
    ${T}[] out = runs.out;
    int to = runs.to + skip;
    int step = runs.step;
    ${T} given = (${T}) runs.number;
    for (int i = 0; i < count; i += L) {
      ${V} number = ${v.splat("given")};
<#list 0..<operands as k>
      ${V} ${"abcdef"[k]} = ${v.load("in${k}", "at${k} + i")};
</#list>
<#nested>
    }
  }

</#macro>
<@v.leaves job="Pointwise" for=types.reals api="PointwiseLeaves<T[]>">
<#assign formulas = [], wide = t.size == 64, zero = v.constant("0"), one = v.constant("1"), nan = v.constant("Double.NaN")>
<#list {"PLUS": v.add("a", "#"), "TIMES": v.mul("a", "#"), "DIVIDED_BY": div("a", "#"), "MIN": v.extreme("min", "a", "#"), "MAX": v.extreme("max", "a", "#")} as name, value>
<@formula name 2><@result value?replace("#", "b")/></@formula>
<@formula name + "_NUMBER" 1><@result value?replace("#", "number")/></@formula>
</#list>
<@formula "MINUS" 2><@result v.sub("a", "b")/></@formula>
<@formula "ABS" 1><@result abs("a")/></@formula>
<@formula "SQRT" 1><@result sqrt("a")/></@formula>
<@formula "HYPOT" 2><#assign limit = wide?then(500, 50), shift = wide?then(600, 90)>
      ${V} size = ${v.add(abs("a"), abs("b"))};
      ${V} small = ${v.constant("0x1p-${shift}")};
      ${V} large = ${v.constant("0x1p${shift}")};
      ${V} there = ${v.choose("size", "GT", v.constant("0x1p${limit}"), "small", one)};
      ${V} back = ${v.choose("size", "GT", v.constant("0x1p${limit}"), "large", one)};
      there = ${v.choose("size", "LT", v.constant("0x1p-${limit}"), "large", "there")};
      back = ${v.choose("size", "LT", v.constant("0x1p-${limit}"), "small", "back")};
      a = ${v.mul("a", "there")};
      b = ${v.mul("b", "there")};
<@result v.mul(sqrt(v.add(square("a"), square("b"))), "back")/>
</@formula>
<@formula "UNDO_ROUNDING" 1>
      ${V} clamped = ${v.extreme("max", v.extreme("min", "a", "number"), scaled("number", "-1"))};
<@result v.choose(abs("a"), "GT", scaled("number", "(1 + 256 * Math.ulp((${T}) 1))"), "a", "clamped")/>
</@formula>
<@formula "NAN_TO_NUMBER" 1><@result unlessNan("a", "a", "number")/></@formula>
<@formula "NUMBER_TO_NAN" 1><@result v.choose("a", "EQ", "number", nan, "a")/></@formula>
<@formula "MARK_NAN" 1><@result unlessNan("a", v.sub(one, "number"), "number")/></@formula>
<@formula "FILL_GAPS" 5>
      ${V} filled = ${v.choose("b", "EQ", zero, "a", v.add("a", v.mul("b", div("c", "d"))))};
<@result v.choose("d", "EQ", zero, v.choose("e", "EQ", zero, "a", nan), "filled")/>
</@formula>
<@formula "KEEP_GAPS" 3>
      ${V} alone = ${v.choose("c", "EQ", one, v.mul("number", "b"), "a")};
<@result unlessNan("b", unlessNan("a", "a", "alone"), "b")/>
</@formula>
<@formula "EIGEN_NORMALIZE" 6>
      // Differences of the diagonal lose nothing to the rounding of its mean.
      ${V} first = ${scaled(v.add(v.sub("a", "d"), v.sub("a", "f")), "(1.0 / 3)")};
      ${V} second = ${scaled(v.add(v.sub("d", "a"), v.sub("d", "f")), "(1.0 / 3)")};
<@result v.sub("a", "first") 6/>
      // Entries of about one have squares that neither overflow nor underflow.
      ${V} size = ${sum(["first", "second", "b", "c", "e"]?map(x -> abs(x)) + [v.constant(t.Box + ".MIN_NORMAL")])};
      ${V} unit = ${div(one, "size")};
<#list {"a": "first", "d": "second", "b": "b", "c": "c", "e": "e"} as entry, value>
      ${entry} = ${v.mul(value, "unit")};
</#list>
      f = ${v.sub(v.sub(zero, "a"), "d")};
      ${V} scale = ${sqrt(scaled(sum([square("f"), square("b"), square("c"), square("e"), v.mul(v.sub(zero, "a"), "d")]), "(1.0 / 3)"))};
<@result v.mul("scale", "size") 7/>
      unit = ${div(one, v.add("scale", v.constant(t.Box + ".MIN_NORMAL")))};
<#list ["a", "b", "c", "d", "e", "f"] as entry><@result v.mul(entry, "unit") entry?index/></#list>
</@formula>
<#--
  For such a matrix B, cos 3φ is half its determinant. Near a double eigenvalue, sin 3φ from that cosine would lose half
  its digits. But B² − 2I − B cos 3φ has the norm √6 sin 3φ, and no cancellation under its root.
-->
<@formula "EIGEN_ANGLE" 6>
      ${V} minorA = ${v.sub(v.mul("d", "f"), square("e"))};
      ${V} minorB = ${v.sub(v.mul("c", "e"), v.mul("b", "f"))};
      ${V} minorC = ${v.sub(v.mul("b", "e"), v.mul("c", "d"))};
      ${V} cos = ${scaled(sum([v.mul("a", "minorA"), v.mul("b", "minorB"), v.mul("c", "minorC")]), "0.5")};
<@result "cos"/>
      // With no trace, B² − 2I is the adjugate plus I.
      ${V} minorD = ${v.sub(v.mul("a", "f"), square("c"))};
      ${V} minorE = ${v.sub(v.mul("b", "c"), v.mul("a", "e"))};
<#list ["a", "b", "c", "d", "e"] as entry>
      ${entry} = ${v.sub((entry == "a" || entry == "d")?then(v.add("minor" + entry?upper_case, one), "minor" + entry?upper_case), v.mul(entry, "cos"))};
</#list>
<@result sqrt(scaled(sum([square("a"), square("d"), v.mul("a", "d"), square("b"), square("c"), square("e")]), "(1.0 / 3)")) 1/>
</@formula>
<#-- With |cos 3φ|, φ is at most 30°, where 4 cos³ φ − 3 cos φ is steep and Newton's method quick. The sign mirrors the roots. -->
<@formula "EIGEN_ROOTS" 4>
      ${V} target = ${abs("a")};
      ${V} cos = ${v.add(v.constant("0.8660254"), v.mul("target", v.sub(v.constant("0.1606942"), scaled("target", "0.0267196"))))};
<#list 1..wide?then(3, 2) as round>
      ${V} square${round} = ${scaled(square("cos"), "4")};
      cos = ${v.sub("cos", div(v.sub(v.mul("cos", v.sub("square${round}", v.constant("3"))), "target"), scaled(v.sub("square${round}", one), "3")))};
</#list>
      ${V} apart = ${div(scaled("b", "1.7320508075688772"), v.sub(scaled(square("cos"), "4"), one))};
      ${V} far = ${v.mul(v.add("cos", "cos"), "d")};
      // Rounding must not put the middle root above the greatest.
      ${V} middle = ${v.mul(v.sub(v.choose("apart", "LT", scaled("cos", "3"), "apart", scaled("cos", "3")), "cos"), "d")};
      ${V} other = ${v.mul(v.add("apart", "cos"), "d")};
<@result v.add("c", v.choose("a", "LT", zero, "other", "far"))/>
<@result v.add("c", v.choose("a", "LT", zero, v.sub(zero, "middle"), "middle")) 1/>
<@result v.sub("c", v.choose("a", "LT", zero, "far", "other")) 2/>
</@formula>

  /** Sums in its output, since JDK 17 boxes a vector that goes round two loops. */
  private static void ofDeviation(Operands<${T}[]> runs, int skip, int count) {
<@v.apart "count"/>
    ${T}[] samples = runs.in.get(0);
    ${T}[] means = runs.in.get(1);
    ${T}[] out = runs.out;
    int mean = runs.at[1] + skip;
    int to = runs.to + skip;
    ${T} weight = (${T}) (1 / runs.number);
    java.util.Arrays.fill(out, to, to + count, 0);
    for (int k = 0, at = runs.at[0] + skip; k < runs.number; k++, at += runs.step) {
      for (int i = 0; i < count; i += L) {
        ${V} apart = ${v.sub(v.load("samples", "at + i"), v.load("means", "mean + i"))};
        ${v.store(v.add(v.load("out", "to + i"), v.mul(v.mul("apart", v.splat("weight")), "apart")), "out", "to + i")};
      }
    }
  }

  @Override
  public void apply(Formula formula, Operands<${T}[]> runs, int count) {
<#if vector>
    if (count < L || !Providers.hasMasks(L)) {
      Scalar${t.Name}Pointwise.create().apply(formula, runs, count);
      return;
    }
    // The last vector overlaps the one before it, so that no scalar tail is left.
    if (count % L != 0) {
      apply(formula, runs, count - L, L);
    }
</#if>
    apply(formula, runs, 0, count - count % L);
  }

  private static void apply(Formula formula, Operands<${T}[]> runs, int skip, int count) {
    switch (formula) {
<#list formulas + ["DEVIATION"] as name>
      case ${name} -> ${method(name)}(runs, skip, count);
</#list>
    }
  }
</@v.leaves>
