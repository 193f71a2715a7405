<#--
  Lane-wise operations, as Java expressions. A leaf written with these expands twice: on vectors,
  and as its scalar twin, whose "vector" has one lane.
-->
<#import "types.ftl" as types>

<#-- Expands its body once for each type and side, as class <Side><Type><job>, with t and vector set. -->
<#macro leaves job for api=job + "Leaves">
<#if !family??><@pp.dropOutputFile/></#if>
<#list for as type><#list ["Vector", "Scalar"] as sideName><#local side = sideName == "Vector"><#global prefix = sideName, family = job>
<#global t = type, vector = side, T = type.type, V = side?then(type.Name + "Vector", type.type)>
<#global I = types.bits(type)>
<#global IV = side?then(I.Name + "Vector", I.type)>
<#local name = prefix + type.Name + job, face = api?replace("T[]", type.type + "[]")?replace("K[]", I.type + "[]")>
<@types.file name/>
package io.faltung.simd.internal;

<#if side>
import jdk.incubator.vector.*;
</#if>

@io.faltung.core.internal.Generated
final class ${name} implements ${face} {
<#if side>
  private static final VectorSpecies<${type.Box}> S = ${V}.SPECIES_PREFERRED;
  private static final int L = S.length();
<#else>
  private static final int L = 1;
</#if>

  private static final ${face} SHARED = new ${name}();

  /** Returns these as their interface, so that verifying a caller does not load every such class. */
  static ${face} create() {
    return SHARED;
  }

  @Override
  public int lanes() {
    return L;
  }

<#nested>
}
</#list></#list>
</#macro>

<#function narrow e><#return (t.size < 32)?then("(${T}) (${e})", "(${e})")></#function>
<#function load a i><#return vector?then("${V}.fromArray(S, ${a}, ${i})", "${a}[${i}]")></#function>
<#function store v a i bits=false><#return vector?then("${known(v, bits)}.intoArray(${a}, ${i})", "${a}[${i}] = ${v}")></#function>
<#function splat s><#return vector?then("${V}.broadcast(S, ${s})", s)></#function>
<#function constant value><#return splat("(${T}) ${value}")></#function>
<#function add a b><#return vector?then("${a}.add(${b})", "(${a} + ${b})")></#function>
<#function sub a b><#return vector?then("${a}.sub(${b})", "(${a} - ${b})")></#function>
<#function mul a b><#return vector?then("${a}.mul(${b})", "(${a} * ${b})")></#function>
<#function and a b><#return vector?then("${a}.and(${b})", "(${a} & ${b})")></#function>
<#function or a b><#return vector?then("${a}.or(${b})", "(${a} | ${b})")></#function>
<#function xor a b><#return vector?then("${a}.lanewise(VectorOperators.XOR, ${b})", narrow("${a} ^ ${b}"))></#function>
<#function shl a n><#return vector?then("${a}.lanewise(VectorOperators.LSHL, ${n})", "(${a} << ${n})")></#function>
<#function shr a n><#return vector?then("${a}.lanewise(VectorOperators.ASHR, ${n})", "(${a} >> ${n})")></#function>
<#function ushr a n><#return vector?then("${a}.lanewise(VectorOperators.LSHR, ${n})", "(${a} >>> ${n})")></#function>

<#-- a × b + c. The scalar twin does not fuse: without the instruction, Math.fma is a thousand times slower. -->
<#function fma a b c>
  
  <#return (vector && t.real)?then("${a}.fma(${b}, ${c})", add(mul(a, b), c))>
</#function>

<#-- Java's min or max, through which NaN spreads. -->
<#function extreme op a b><#return vector?then("${a}.${op}(${b})", narrow("Math.${op}(${a}, ${b})"))></#function>

<#-- "a op b ? yes : no", for op LT, GT or EQ. -->
<#function choose a op b yes no>
  <#local sign = {"LT": "<", "GT": ">", "EQ": "=="}[op]>
  <#return vector?then("${no}.blend(${yes}, ${a}.compare(VectorOperators.${op}, ${b}))", "(${a} ${sign} ${b} ? ${yes} : ${no})")>
</#function>

<#-- A min or max that keeps a when b is NaN, which costs a third of Java's on floating-point lanes. -->
<#function better op a b><#return t.real?then(choose(b, (op == "min")?then("LT", "GT"), a, b, a), extreme(op, a, b))></#function>

<#-- The same bits in other lanes. reinterpretAsLongs() looks its species up, which a long method does not inline. -->
<#function reinterpreted v to><#return "((${to}) ${v}.reinterpretShape(${to}.SPECIES_PREFERRED, 0))"></#function>
<#function toBits v><#return t.real?then(vector?then(reinterpreted(v, IV), "${t.toBits}(${v})"), v)></#function>
<#function fromBits v><#return t.real?then(vector?then(reinterpreted(v, V), "${t.fromBits}(${v})"), v)></#function>
<#function loadBits a i><#return vector?then("${IV}.fromArray(${IV}.SPECIES_PREFERRED, ${a}, ${i})", "${a}[${i}]")></#function>
<#function splatBits s><#return vector?then("${IV}.broadcast(${IV}.SPECIES_PREFERRED, ${s})", s)></#function>

<#--
  The same vector, with a class that the JIT is sure of. Once other species have run, JDK 17 keeps a virtual call
  beside its guess. If that is on a vector that goes round a loop, or one that is stored, it boxes on every step.
-->
<#function known v bits=false>
  <#return vector?then("((${bits?then(IV, V)}) ${bits?then(IV + '.SPECIES_PREFERRED', 'S')}.vectorType().cast(${v}))", v)>
</#function>

<#-- Folds integer lanes after a loop. Without AVX-512, the JIT compiles no MIN or MAX of longs. -->
<#function fold op lanes>
  <#local v = known(lanes, true), whole = "${v}.reduceLanes(VectorOperators.${op})", of = "Math." + op?lower_case>
  <#if !vector><#return v></#if>
  <#if (op != "MIN" && op != "MAX") || I.type != "long"><#return whole></#if>
  <#return "(L > 4 ? ${whole} : ${of}(${of}(${v}.lane(0), ${v}.lane(1)), ${of}(${v}.lane(L - 2), ${v}.lane(L - 1))))">
</#function>

<#--
  A BlockLeaf method: eight accumulators, and its body once for each step t, with p at the step's
  samples. No vector but the accumulators lives from one step to the next: JDK 17 boxes those.
  With bits, the accumulators are integers; sign is applied to them on the way in and out.
  They are "called" unless the body only passes them as arguments.
-->
<#macro block name zero stride="L" outStride="L" step="t" bits=false sign="" called=true>
  private static void ${name}(
      ${T}[] in, int at, int stride, int[] offsets, ${T}[] weights, int from, int to,
      ${T}[] out, int outAt, int outStride, boolean resume) {
    ${V} zero = ${splat(zero)};
<#list 0..7 as r>
    ${bits?then(IV, V)} a${r} = ${bits?then(toBits("zero" + sign), "zero")};
</#list>
    if (resume) {
<#list 0..7 as r>
      <#local held = load("out", "outAt + ${r} * ${outStride}")>a${r} = ${bits?then(toBits(held + sign), held)};
</#list>
    }
    for (int t = from; t < to; t++) {
      int p = at + offsets[${step}];
<#if vector && called><#list 0..7 as r>
      a${r} = ${known("a${r}", bits)};
</#list></#if>
<#nested>
    }
<#list 0..7 as r>
    ${store(bits?then(fromBits(known("a${r}", true)) + sign, "a${r}"), "out", "outAt + ${r} * ${outStride}")};
</#list>
  }
</#macro>

<#--
  Keeps a short leaf out of its callers. Inlined at the end of a long one, it meets the JIT's limits, and its vectors
  are boxed. No annotation of ours can forbid that, but this switch's table makes any method longer than the
  325 bytes that HotSpot inlines, and costs one comparison.
-->
<#macro apart count>
    switch (${count}) {
      case <#list 1..80 as n>-${n}<#sep>, </#list> -> throw new IllegalArgumentException("a negative count");
      default -> {}
    }
</#macro>

<#-- Leaves what is left of count, from done on, to a call of the scalar twin. -->
<#macro tail>
<#if vector>
    int done = count - count % L;
    if (done < count) {
      Scalar${t.Name}${family}.create().<#nested>;
    }
</#if>
</#macro>

<#function self><#return prefix + t.Name></#function>
