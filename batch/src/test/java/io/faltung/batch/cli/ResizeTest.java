package io.faltung.batch.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A resized file has its outer edges where they were. */
class ResizeTest {
  @TempDir Path folder;

  private Path picture(int width, int height) throws IOException {
    Path in = folder.resolve("in.png");
    ImageIO.write(
        new BufferedImage(width, height, BufferedImage.TYPE_3BYTE_BGR), "png", in.toFile());
    return in;
  }

  private Path resized(Path in, String name, String size) {
    Path out = folder.resolve(name);
    Cli.filter(in, out, "--resize " + size).ok();
    return out;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "20x7|20|7",
        "20x|20|15",
        "x60|80|60",
        "12,5%|5|4",
        "1%,area|1|1",
        "8×3,Bicubic|8|3",
        "100%|40|30"
      })
  void sizesAreReadAsPeopleTypeThem(String size, int width, int height) throws IOException {
    BufferedImage out = ImageIO.read(resized(picture(40, 30), "out.png", size).toFile());
    assertThat(List.of(out.getWidth(), out.getHeight())).containsExactly(width, height);
  }

  @Test
  void whatCannotBeDoneIsRefused() throws IOException {
    Path out = folder.resolve("out.png");
    for (String size : List.of("0x5", "5x0", "x", "20", "0%", "-5%", "x5x5", "5x5,sinc")) {
      Cli.filter(picture(4, 3), out, "--resize " + size).fails(2, "--resize");
    }
    Cli.filter(picture(4, 3), out, "--resize 90000x90000").fails(1, "--max-pixels");
    Cli.filter(picture(4, 3), out, "--resize 2x2x2").fails(1, "--stack");
    Cli.filter(Cli.data("sample.wav"), folder.resolve("out.wav"), "--resize 50%")
        .fails(1, "--resample");
    assertThat(out).doesNotExist();
    Cli.filter(Cli.fault("defaults/labels.nii"), folder.resolve("out.nii"), "--resize 50%")
        .fails(1, "nearest");
    resized(Cli.fault("defaults/labels.nii"), "out.nii", "50%,nearest");
  }

  @Test
  void aWorldFileCountsFromTheCentreAndGdalFromTheCorner() throws IOException {
    Path in = picture(40, 30);
    Files.writeString(folder.resolve("in.pgw"), "2\n0\n0\n-2\n101\n499\n");
    Files.writeString(
        folder.resolve("in.png.aux.xml"),
        "<PAMDataset><GeoTransform>100, 2, 0, 500, 0, -2</GeoTransform></PAMDataset>");
    resized(in, "out.png", "10x15");
    assertThat(Files.readAllLines(folder.resolve("out.pgw")))
        .containsExactly("8", "0", "0", "-4", "104", "498");
    assertThat(folder.resolve("out.png.aux.xml")).content().contains("100, 8, 0, 500, 0, -4");
  }

  @Test
  void aLengthAfterAResizeIsInTheNewSpacing() {
    assertThat(
            Cli.filter(
                    Cli.data("filters/sky.fits.gz"),
                    folder.resolve("out.fits"),
                    "--resize 200% --kernel fwhm:3arcsec")
                .ok()
                .err())
        .contains("fwhm:3 in samples");
  }

  @Test
  void fitsAndNiftiKeepTheirCorners() throws IOException {
    String header =
        new String(
            Files.readAllBytes(resized(Cli.data("filters/sky.fits.gz"), "out.fits", "200%")),
            ISO_8859_1);
    assertThat(header)
        .containsPattern("CRPIX1  = +-0.5")
        .containsPattern("CDELT2  = 2.77777777777\\d*E-4");

    ByteBuffer before =
        ByteBuffer.wrap(Files.readAllBytes(Cli.fault("defaults/vol.nii")))
            .order(ByteOrder.LITTLE_ENDIAN);
    ByteBuffer after =
        ByteBuffer.wrap(
                Files.readAllBytes(resized(Cli.fault("defaults/vol.nii"), "out.nii", "200%")))
            .order(ByteOrder.LITTLE_ENDIAN);
    for (int axis = 0; axis < 3; axis++) {
      int diagonal = 280 + 20 * axis;

      assertThat(after.getFloat(80 + 4 * axis)).isEqualTo(before.getFloat(80 + 4 * axis) / 2);
      assertThat(after.getFloat(diagonal)).isEqualTo(before.getFloat(diagonal) / 2);
      assertThat(corner(after, axis)).isEqualTo(corner(before, axis));
    }
  }

  @Test
  void aGeoTiffKeepsItsTiePointAndScalesItsPixels() throws Exception {
    Path in = Cli.data("filters/map.tif");
    List<javax.imageio.plugins.tiff.TIFFDirectory> tags = new ArrayList<>();
    for (Path file : List.of(in, resized(in, "out.tif", "200%"))) {
      tags.add(
          javax.imageio.plugins.tiff.TIFFDirectory.createFromMetadata(
              FilterValuesTest.jdkTiffReader(file).getImageMetadata(0)));
    }
    assertThat(tags.get(1).getTIFFField(33922).getAsDoubles())
        .isEqualTo(tags.get(0).getTIFFField(33922).getAsDoubles());
    assertThat(tags.get(1).getTIFFField(33550).getAsDouble(1))
        .isEqualTo(tags.get(0).getTIFFField(33550).getAsDouble(1) / 2);
  }

  /** Returns one coordinate of the first voxel's outer corner, by the sform. */
  private static float corner(ByteBuffer header, int axis) {
    int row = 280 + 16 * axis;
    return header.getFloat(row + 12)
        - (header.getFloat(row) + header.getFloat(row + 4) + header.getFloat(row + 8)) / 2;
  }
}
