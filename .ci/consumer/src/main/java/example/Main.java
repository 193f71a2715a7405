package example;

import io.faltung.Convolution;
import io.faltung.simd.Simd;
import java.util.Arrays;

/** Convolves enough to reach the FFT, and says whether vectors did it. */
public final class Main {
  public static void main(String[] arguments) {
    double[] ones = new double[5000];
    Arrays.fill(ones, 1);
    double middle = Convolution.ofDoubles().apply(ones, ones)[4999];
    System.out.println(Math.round(middle) + " " + Simd.isVectorized());
  }
}
