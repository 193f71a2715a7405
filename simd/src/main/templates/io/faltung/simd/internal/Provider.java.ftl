<#import "/@shared/types.ftl" as types>
<@pp.dropOutputFile/>
<#macro byType side method job for result=job + "Leaves<A>" params="Storage<A> type" vars="A">
  @Override
  @SuppressWarnings("unchecked") // The storage says what A is.
  public <${vars}> ${result} ${method}(${params}) {
<#list for as t>
    if (type instanceof ${t.Name}Storage) {
      return (${result}) ${side}${t.Name}${job}.create();
    }
</#list>
    throw new IllegalArgumentException("no ${method} leaves for " + type.getClass().getSimpleName());
  }
</#macro>
<#list ["Vector", "Scalar"] as side>
<@types.file side + "Provider"/>
package io.faltung.simd.internal;

import io.faltung.core.internal.Generated;
import io.faltung.core.internal.*;

@Generated
final class ${side}Provider implements Provider {
<@byType side "sumProduct" "SumProduct" types.numbers/>
<@byType side "pointwise" "Pointwise" types.reals/>
<@byType side "flat" "Flat" types.reals + [types.short, types.byte]/>
<@byType side "layer" "Layer" types.reals/>
<@byType side "resampling" "Resampling" types.reals/>
<@byType side "winograd" "Winograd" types.reals/>
<@byType side "biquad" "Biquad", [types.double]/>
  <@byType side "tropical" "Tropical" types.numbers/>
<@byType side "scan" "Scan" types.numbers/>
<@byType side "extremum" "Extremum" types.keys/>
<@byType side "keys" "Key" types.all "KeyLeaves<A, K>" "Storage<A> type, Storage<K> keys" "A, K"/>
<@byType side "fourier" "Fourier" types.reals/>
  <@byType side "panel" "Panel" types.reals/>
<#list [["ModularLeaves", "modular", "DoubleModular"], ["ModularLeaves", "sparseModular", "DoubleSparseModular"], ["LogLeaves", "logSum", "DoubleLog"], ["BitLeaves", "bits", "LongBit"], ["LevelLeaves", "levels", "DoubleLevel"], ["SpectrumLeaves", "spectra", "DoubleSpectrum"], ["CubeLeaves", "cube", "DoubleCube"]] as single>

  @Override
  public ${single[0]} ${single[1]}() {
    return ${side}${single[2]}.create();
  }
</#list>
}
</#list>
