package io.faltung.batch.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** FITS files that are written and read here card by card, from the standard. */
class FitsBytesTest {
  private static final int BLOCK = 2880;

  @TempDir Path folder;

  private static byte[] unit(String cards, int... samples) {
    String header =
        Arrays.stream(cards.split(" ", -1))
            .map(card -> card.split("=", -1))
            .map(
                card ->
                    String.format(
                        "%-80s",
                        String.format(
                            card[1].startsWith("'") ? "%-8s= %s" : "%-8s= %20s", card[0], card[1])))
            .collect(Collectors.joining());
    ByteBuffer unit =
        ByteBuffer.allocate(samples.length == 0 ? BLOCK : 2 * BLOCK)
            .put(String.format("%-2880s", header + "END").getBytes(ISO_8859_1));
    Arrays.stream(samples).forEach(sample -> unit.putShort((short) sample));
    return unit.array();
  }

  private static double card(byte[] file, int start, String name, double absent) {
    Matcher card =
        Pattern.compile(name + " *= +(\\S+)").matcher(new String(file, start, BLOCK, ISO_8859_1));
    return card.find() ? Double.parseDouble(card.group(1)) : absent;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void scalesBlanksAndTheReferencePixelHold(boolean inExtension) throws IOException {
    String image =
        "BITPIX=16 NAXIS=2 NAXIS1=6 NAXIS2=1 "
            + (inExtension ? "PCOUNT=0 GCOUNT=1 " : "")
            + "BSCALE=0.5 BZERO=100 BLANK=-7 CRPIX1=4.0 CRPIX2=1.0 DATAMAX=3.0";
    Path in =
        Files.write(
            folder.resolve("in.fits"),
            inExtension ? unit("SIMPLE=T BITPIX=8 NAXIS=0 EXTEND=T") : new byte[0]);
    Files.write(
        in,
        unit((inExtension ? "XTENSION='IMAGE' " : "SIMPLE=T ") + image, 2, 4, 60, -20, 8, -7),
        java.nio.file.StandardOpenOption.APPEND);
    Cli.filter(in, folder.resolve("out.fits"), "--kernel 1,1,1 --mode valid").ok();
    byte[] out = Files.readAllBytes(folder.resolve("out.fits"));
    int start = inExtension ? BLOCK : 0;
    assertThat(out).hasSize(start + 2 * BLOCK);
    assertThat(
            Stream.of("BITPIX", "NAXIS1", "NAXIS2", "CRPIX1", "CRPIX2", "DATAMAX")
                .map(name -> card(out, start, name, -1)))
        .containsExactly(-32.0, 4.0, 1.0, 3.0, 1.0, -1.0);
    assertThat(Stream.of("BSCALE", "BZERO", "BLANK").map(name -> card(out, start, name, -1)))
        .containsOnly(-1.0);

    // The blank stands for the mean of 90 and 104.
    assertThat(floats(out, start, 4)).containsExactly(333, 322, 324, 291);
  }

  private static float[] floats(byte[] file, int start, int count) {
    float[] values = new float[count];
    ByteBuffer.wrap(file).position(start + BLOCK).asFloatBuffer().get(values);
    return values;
  }

  private static short[] shorts(byte[] file, int count) {
    short[] values = new short[count];
    ByteBuffer.wrap(file).position(BLOCK).asShortBuffer().get(values);
    return values;
  }

  /** Filters one row of 16-bit numbers under some more cards, and returns the output file. */
  private byte[] filtered(String cards, String steps, int... samples) throws IOException {
    String shape = "SIMPLE=T BITPIX=16 NAXIS=2 NAXIS1=" + samples.length + " NAXIS2=1 ";
    Path in = Files.write(folder.resolve("in.fits"), unit(shape + cards, samples));
    Path out = Files.createTempDirectory(folder, "out").resolve("out.fits");
    Cli.filter(in, out, steps).ok();
    return Files.readAllBytes(out);
  }

  @Test
  void morphologyKeepsTheScaleAndRunsOnPhysicalValues() throws IOException {
    byte[] out = filtered("BSCALE=-0.5 BZERO=100", "--dilate box:3", 2, 4, 60, -20, 8);
    assertThat(card(out, 0, "BSCALE", 1)).isEqualTo(-0.5);
    assertThat(shorts(out, 5)).containsExactly(2, 2, -20, -20, -20);
  }

  @Test
  void aUsersMarkIsAPhysicalValue() throws IOException {
    // 3 stands for 10.3, which 10 + 3 × 0.1 need not equal.
    String scale = "BSCALE=0.1 BZERO=10";
    byte[] kept = filtered(scale, "--erode box:3 --missing 10.3", 20, 3, 40, 50);
    assertThat(card(kept, 0, "BLANK", -1)).isEqualTo(3);
    assertThat(shorts(kept, 4)).containsExactly(20, 3, 40, 40);
    assertThat(floats(filtered(scale, "--kernel 2 --missing 10.3", 20, 3, 40), 0, 3))
        .containsExactly(24, 10.3f, 28);
  }

  @Test
  void floatsMarkNoGapByABlankThatTheirHeaderLacks() throws IOException {
    assertThat(floats(filtered("BLANK=-7", "--kernel 0.5 --missing 0", 2, -7, 0), 0, 3))
        .containsExactly(1, Float.NaN, Float.NaN);
  }

  @Test
  void anotherTypeHoldsThePhysicalValues() throws IOException {
    byte[] out = filtered("BSCALE=2 BZERO=100", "--kernel identity --type uint16", -50, 20000);
    assertThat(Stream.of("BSCALE", "BZERO").map(name -> card(out, 0, name, -1)))
        .containsExactly(1.0, 32768.0);
    assertThat(shorts(out, 2)).containsExactly(-32768, 40100 - 32768);
  }

  @Test
  void unsignedNumbersKeepTheirOffsetAndTheirBlank() throws IOException {
    byte[] out = filtered("BZERO=32768 BLANK=32767", "--dilate box:3", -32768, -5, 32767, 7, 0);
    assertThat(Stream.of("BZERO", "BLANK").map(name -> card(out, 0, name, -1)))
        .containsExactly(32768.0, 32767.0);
    assertThat(shorts(out, 5)).containsExactly(-5, -5, 32767, 7, 7);
  }

  @Test
  void anOffsetThatWouldSwampFloatsGivesDoubles() throws IOException {
    byte[] out = filtered("BSCALE=0.001 BZERO=2450000", "--kernel 0.5,0.5 --mode valid", 2, 4);
    assertThat(ByteBuffer.wrap(out).getDouble(BLOCK)).isCloseTo(2450000.003, within(1e-8));
  }

  /** IRAF's image pixel is the physical one plus LTV, so cutting off a column lowers it. */
  @Test
  void thePhysicalOriginMovesWithTheFirstPixel() throws IOException {
    Path in =
        Files.write(
            folder.resolve("in.fits"),
            unit("SIMPLE=T BITPIX=16 NAXIS=2 NAXIS1=6 NAXIS2=1 LTV1=-10.0", 1, 2, 3, 4, 5, 6));
    Cli.filter(in, folder.resolve("out.fits"), "--kernel 1,1,1 --mode valid").ok();
    assertThat(card(Files.readAllBytes(folder.resolve("out.fits")), 0, "LTV1", 0)).isEqualTo(-11);
  }

  /** The expected values are astropy's. */
  @Test
  void ditheringGoesOnFromTileToTileAndPastTheTablesEnd() throws IOException {
    Path out = folder.resolve("out.npy");
    Cli.filter(Cli.data("dithered.fits.fz"), out, "--kernel identity --type float32").ok();
    byte[] bytes = Files.readAllBytes(out);
    FloatBuffer samples =
        ByteBuffer.wrap(bytes)
            .position(bytes.length - 4 * 240 * 100)
            .order(ByteOrder.LITTLE_ENDIAN)
            .asFloatBuffer();
    assertThat(IntStream.range(0, 240).mapToObj(row -> samples.get(100 * row)).toList())
        .isEqualTo(
            Files.readAllLines(Cli.data("dithered.txt")).stream().map(Float::valueOf).toList());
  }
}
