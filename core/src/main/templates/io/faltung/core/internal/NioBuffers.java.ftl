<#import "/@shared/types.ftl" as types>
<@pp.dropOutputFile/>
<@types.file "NioBuffers"/>
package io.faltung.core.internal;

import java.nio.*;

/** Moves elements, each of one or two numbers, between buffers and arrays of the same type. */
@Generated
@SuppressWarnings("unchecked") // The buffer says what A is.
final class NioBuffers {
  private NioBuffers() {}

  static Class<?> elementType(Buffer buffer) {
    return <#list types.all as t>buffer instanceof ${t.Name}Buffer ? ${t.type}.class : </#list>char.class;
  }

  /** Returns a buffer over an array of primitive numbers, or else the argument itself. */
  static Object wrapped(Object array) {
    return <#list types.all as t>array instanceof ${t.type}[] ${t.type}s ? ${t.Name}Buffer.wrap(${t.type}s) : </#list>array;
  }

  /** Returns a mover out of a buffer; it takes no notice of its own source. */
  static <A> Mover<A, A> reader(Buffer any, int parts) {
<#list types.all as t>
    if (any instanceof ${t.Name}Buffer buffer) {
      return (Mover<A, A>) (Mover<${t.type}[], ${t.type}[]>) (unused, from, step, target, to, count) -> {
        if (step == 1) {
          buffer.get(from * parts, target, to * parts, count * parts);
          return;
        }
        for (int part = 0; part < parts; part++) {
          for (int i = 0; i < count; i++) {
            target[(to + i) * parts + part] = buffer.get((from + i * step) * parts + part);
          }
        }
      };
    }
</#list>
    throw new IllegalArgumentException("no view holds a " + any);
  }

  /** Returns a mover into a buffer; it takes no notice of its own target. */
  static <A> Mover<A, A> writer(Buffer any, int parts) {
<#list types.all as t>
    if (any instanceof ${t.Name}Buffer buffer) {
      return (Mover<A, A>) (Mover<${t.type}[], ${t.type}[]>) (source, from, step, unused, to, count) -> {
        if (step == 1 && count > 1) {
          buffer.put(to * parts, source, from * parts, count * parts);
          return;
        }
        for (int part = 0; part < parts; part++) {
          for (int i = 0; i < count; i++) {
            buffer.put((to + i) * parts + part, source[(from + i * step) * parts + part]);
          }
        }
      };
    }
</#list>
    throw new IllegalArgumentException("no view holds a " + any);
  }
}
