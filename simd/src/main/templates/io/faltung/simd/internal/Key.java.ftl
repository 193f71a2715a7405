<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<@v.leaves job="Key" for=types.all api="KeyLeaves<T[], K[]>">
<#assign K = I.type, sign = t.size - 1>
<#if t.real>
  private static final ${K} INFINITY = ${t.toBits}(${t.top});

</#if>
  private static ${K} flip(boolean reversed) {
<#if t.size < 32>
    return reversed ? ${t.top} : ${t.bottom};
<#else>
    return reversed ? -1 : 0;
</#if>
  }

  @Override
  public io.faltung.core.internal.Mover<${T}[], ${K}[]> encoder(boolean reversed) {
    ${K} flip = flip(reversed);
    return (values, from, step, keys, to, count) -> {
      if (step == 0) {
        java.util.Arrays.fill(keys, to, to + count, key(values[from], flip));
      } else if (step == 1 && count >= L) {
        encode(values, from, keys, to, count, flip);
      } else {
        for (int i = 0; i < count; i++) {
          keys[to + i] = key(values[from + i * step], flip);
        }
      }
    };
  }

  @Override
  public io.faltung.core.internal.Mover<${K}[], ${T}[]> decoder(boolean reversed) {
    ${K} flip = flip(reversed);
    return (keys, from, step, values, to, count) -> {
      if (step == 1 && count >= L) {
        decode(keys, from, values, to, count, flip);
      } else {
        for (int i = 0; i < count; i++) {
          ${K} x = ${v.narrow("keys[from + i * step] ^ flip")};
          values[to + i] = <#if t.real>${t.fromBits}(x ^ (x >> ${sign} >>> 1))<#else>x</#if>;
        }
      }
    };
  }

  private static ${K} key(${T} value, ${K} flip) {
<#if t.real>
    ${K} x = ${t.toBits}(value);
    return ${t.Box}.isNaN(value) ? ${I.top} : x ^ (x >> ${sign} >>> 1) ^ flip;
<#else>
    return ${v.narrow("value ^ flip")};
</#if>
  }

  // The last vector overlaps the one before it, so that no scalar tail is left.
  private static void encode(${T}[] values, int from, ${K}[] keys, int to, int count, ${K} flip) {
<#if vector><@v.apart "count"/></#if>
    ${IV} flips = ${v.splatBits("flip")};
<#if t.real>
    ${IV} infinity = ${v.splatBits("INFINITY")};
    ${IV} top = ${v.splatBits(I.top)};
    ${IV} bottom = ${v.splatBits(I.bottom)};
</#if>
    for (int next = 0; next < count; next += L) {
      int i = Math.min(next, count - L);
      ${IV} x = ${v.toBits(v.load("values", "from + i"))};
<#if t.real>
      ${IV} topIfNan = ${v.xor(v.shr(v.sub("infinity", v.and("x", "top")), sign), "bottom")};
      x = ${v.extreme("max", v.xor(v.xor("x", v.ushr(v.shr("x", sign), 1)), "flips"), "topIfNan")};
<#else>
      x = ${v.xor("x", "flips")};
</#if>
      ${v.store("x", "keys", "to + i", true)};
    }
  }

  private static void decode(${K}[] keys, int from, ${T}[] values, int to, int count, ${K} flip) {
<#if vector><@v.apart "count"/></#if>
    ${IV} flips = ${v.splatBits("flip")};
    for (int next = 0; next < count; next += L) {
      int i = Math.min(next, count - L);
      ${IV} x = ${v.xor(v.loadBits("keys", "from + i"), "flips")};
<#if t.real>
      x = ${v.xor("x", v.ushr(v.shr("x", sign), 1))};
</#if>
      ${v.store(v.fromBits("x"), "values", "to + i")};
    }
  }
</@v.leaves>
