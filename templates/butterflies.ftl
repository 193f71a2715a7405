<#-- The loops that the complex and the modular butterflies share. -->

<#-- One flat loop: a loop over nodes around a loop within each would be short at one end or the other. -->
<#macro flat levels>
    for (int k = from; k < to; k += L) {
      int node = first + (k >> shift);
      int p = base + k + ((k >> shift) * ${2 * levels - 1} << shift);
<#nested>
    }
</#macro>

<#-- Runs its body for each vector of butterflies, with p at the first operand and node set. -->
<#macro step name levels>
  @Override
  public void ${name}${2 * levels}(${T}[] data, int base, int n, ${T}[] twiddles, int shift, int from, int to) {
    int first = n >> (shift + ${levels});
    <@flat levels><#nested></@flat>
  }

</#macro>

<#--
  A step of two levels with a second loop for runs within one node, which prepares its twiddles once.
  The body is asked for "twiddles" and for "butterflies".
-->
<#macro twoWays name>
  @Override
  public void ${name}4(${T}[] data, int base, int n, ${T}[] twiddles, int shift, int from, int to) {
    int first = n >> (shift + 2);
    if (from >> shift == to - 1 >> shift) {
      ${name}Within(data, base + (3 * (from >> shift) << shift), first + (from >> shift), twiddles, shift, from, to);
    } else {
      ${name}Across(data, base, first, twiddles, shift, from, to);
    }
  }

  private static void ${name}Within(${T}[] data, int base, int node, ${T}[] twiddles, int shift, int from, int to) {
<#nested "twiddles">
    for (int p = base + from; p < base + to; p += L) {
<#nested "butterflies">
    }
  }

  private static void ${name}Across(${T}[] data, int base, int first, ${T}[] twiddles, int shift, int from, int to) {
<@flat 2><#nested "twiddles"><#nested "butterflies"></@flat>
  }
</#macro>

<#--
  Modulo x^L − c, x^j times a is a run of [c·a | a], so the product needs only unaligned loads. All the
  extensions are stored first: a load that straddles two recent stores would wait for them.
-->
<#macro multiply>
  @Override
  public void multiply(${T}[] data, int base, int n, ${T}[] twiddles, ${T}[] spectrum, int spectrumBase, ${T}[] work, int from, int to) {
    extend(data, base, n, twiddles, work, from, to);
    for (int k = from; k < to; k += L) {
      product(data, base, n, twiddles, spectrum, work, k - from, k, spectrumBase + k);
    }
  }
</#macro>
