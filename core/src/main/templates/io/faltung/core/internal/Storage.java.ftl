<#import "/@shared/types.ftl" as types>
<@pp.dropOutputFile/>
<#list types.all as t>
<@types.file t.Name + "Storage"/>
package io.faltung.core.internal;

import java.util.Arrays;

/** Arrays of ${t.type}. */
@Generated
public enum ${t.Name}Storage implements Storage<${t.type}[]> {
  /** The one instance. */
  INSTANCE;

  @Override
  public ${t.type}[] allocate(int count) {
    return new ${t.type}[count];
  }

  @Override
  public int length(${t.type}[] array) {
    return array.length;
  }

  @Override
  public void move(${t.type}[] source, int from, int step, ${t.type}[] target, int to, int count) {
    if (step == 1) {
      System.arraycopy(source, from, target, to, count);
    } else if (step == 0) {
      Arrays.fill(target, to, to + count, source[from]);
    } else {
      for (int i = 0; i < count; i++) {
        target[to + i] = source[from - i];
      }
    }
  }
}
</#list>
