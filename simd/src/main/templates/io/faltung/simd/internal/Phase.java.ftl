<#import "/@shared/types.ftl" as types>
<#import "/@shared/lanes.ftl" as v>
<@v.leaves job="Phase" for=types.reals api="PhaseLeaves<T[]>">
<#if vector>
  /** Brings the squares of all products from the floor up into the range of floats. */
  private static final ${T} SCALE = 0x1p-40f;

  private static final VectorShuffle<${t.Box}> SWAP_PARTS = VectorShuffle.fromOp(S, lane -> lane ^ 1);
  private static final VectorMask<${t.Box}> IMAGINARY = VectorMask.fromLong(S, 0xaaaa_aaaa_aaaa_aaaaL);
</#if>

  @Override
  public void difference(${T}[] a, ${T}[] b, int from, int count, double floor) {
<#if vector>
    <@v.apart "count"/>
    ${V} scale = ${v.splat("SCALE")};
    ${V} least = ${v.constant("(floor * SCALE)")};
    for (int i = from; i <= from + count - L; i += L) {
      ${V} x = ${v.load("a", "i")}.mul(scale);
      ${V} y = ${v.load("b", "i")};
      ${V} straight = x.mul(y);
      ${V} crossed = x.mul(y.rearrange(SWAP_PARTS));
      // Both lanes of an element get its real part; its imaginary part, but for the even lane's sign.
      ${V} re = straight.add(straight.rearrange(SWAP_PARTS));
      ${V} im = crossed.sub(crossed.rearrange(SWAP_PARTS));
      ${V} magnitude = re.fma(re, im.mul(im)).lanewise(VectorOperators.SQRT);
      ${v.store("re.blend(im, IMAGINARY).div(${v.better('max', 'magnitude', 'least')})", "a", "i")};
    }
    <@v.tail>difference(a, b, from + done, count - done, floor)</@v.tail>
<#else>
    for (int i = from; i < from + count; i += 2) {
      double re = (double) a[i] * b[i] + (double) a[i + 1] * b[i + 1];
      double im = (double) a[i + 1] * b[i] - (double) a[i] * b[i + 1];
      double gain = 1 / Math.max(Math.sqrt(re * re + im * im), floor);
      a[i] = (${T}) (re * gain);
      a[i + 1] = (${T}) (im * gain);
    }
</#if>
  }
</@v.leaves>
