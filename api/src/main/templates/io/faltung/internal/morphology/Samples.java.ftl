<#import "/@shared/types.ftl" as types>
<@pp.dropOutputFile/>
<#list types.reals + [types.short, types.byte] as t><#assign T = t.type, top = (t.size == 8)?then("0xff", "0xffff")>
<@types.file t.Name + "Samples"/>
package io.faltung.internal.morphology;

import io.faltung.core.*;
import io.faltung.core.internal.*;
import io.faltung.internal.plan.*;
import io.faltung.internal.tropical.*;
import io.faltung.internal.exact.*;
import io.faltung.internal.registry.*;


/** Morphology on <#if !t.real>unsigned </#if>${T}s. */
@Generated
public final class ${t.Name}Samples implements Samples<#if !t.real>.Unsigned</#if><${T}[]> {
  /** Creates the operations. */
  public ${t.Name}Samples() {}

  @Override
  public Storage<${T}[]> storage() {
    return ${t.Name}Storage.INSTANCE;
  }

  @Override
  public void probe(${T}[] picture, Probe probe, boolean erode, ${T}[] out) {
    ${t.Name}Storage storage = ${t.Name}Storage.INSTANCE;
<#if t.real>
    if (probe.heights() != null) {
      probe.convolve(Domains.${T}s(erode ? Arithmetic.MIN_PLUS : Arithmetic.MAX_PLUS), picture, storage.narrowed(probe.kernel(erode)), erode, out);
      return;
    }
</#if>
    io.faltung.internal.plan.Domain.requireShape(storage, "${T}s", "picture", picture, probe.picture());
    if (out.length > 0) {
      MovingExtrema<${T}[], ?> extrema = new MovingExtrema<>(probe.geometry(erode), probe.flippedMembers(erode), storage, ${types.bits(t).Name}Storage.INSTANCE, erode);
      Signal<${T}[]> signal = new Signal<>(storage, picture, new ${T}[] {<#if t.real>erode ? ${t.top} : ${t.bottom}<#else>(${T}) (erode ? -1 : 0)</#if>});
      extrema.tiling().forEachTile(extrema, signal, new Sink<>(storage, out), out.length < Probe.FEWEST_TO_SHARE ? 1 : probe.threads());
    }
  }

  @Override
  public ${T}[] minus(${T}[] a, ${T}[] b) {
    ${T}[] difference = new ${T}[a.length];
    for (int i = 0; i < a.length; i++) {
      difference[i] = <#if t.real>a[i] - b[i]<#else>(${T}) Math.max(0, (a[i] & ${top}) - (b[i] & ${top}))</#if>;
    }
    return difference;
  }

  @Override
  public long[] foreground(${T}[] picture, int size) {
    if (picture.length != size) {
      throw new IllegalArgumentException("the picture has " + picture.length + " samples, but its shape has " + size);
    }
    long[] words = BitStrings.allocate(size);
    for (int word = 0; word < words.length; word++) {
      long bits = 0;
      for (int i = 64 * word, end = (int) Math.min(size, i + 64L); i < end; i++) {
        bits |= <#if t.real>(-(long) (${t.toBits}(picture[i]) & ${types.bits(t).top}) >>> 63)<#else>(-(long) (picture[i] & ${top}) >>> 63)</#if> << i;
      }
      words[word] = bits;
    }
    return words;
  }
<#if !t.real>

  @Override
  public float[] toFloats(${T}[] picture) {
    float[] values = new float[picture.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = picture[i] & ${top};
    }
    return values;
  }

  @Override
  public ${T}[] round(float[] picture) {
    ${T}[] values = new ${T}[picture.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = (${T}) Math.max(0, Math.min(${top}, Math.round(picture[i])));
    }
    return values;
  }
</#if>
}
</#list>
