package io.faltung.batch.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserDefinedFileAttributeView;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What an output keeps when it replaces its input, and how sidecars arrive. */
class InPlaceTest {
  private static final String WORLD = "30\n0\n0\n-20\n1000\n5000\n";
  private static final String MOVED = "30\n0\n0\n-20\n1030\n4980\n";
  private static final String CUT = "--kernel box:3 --mode valid --overwrite";

  @TempDir Path folder;

  private Path picture(String name) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.copy(Cli.data(name.endsWith("png") ? "sample.png" : "sample.jpg"), file);
  }

  private Path text(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content);
  }

  /** Returns the bodies of a JPEG's segments with one marker, one after another. */
  private static String segments(Path jpeg, int marker) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(jpeg));
    StringBuilder found = new StringBuilder();
    for (int at = 2; bytes.getChar(at) != 0xffda; at += 2 + bytes.getChar(at + 2)) {
      if (bytes.getChar(at) == marker) {
        found.append(ISO_8859_1.decode(bytes.slice(at + 4, bytes.getChar(at + 2) - 2)));
      }
    }
    return found.toString();
  }

  @ParameterizedTest
  @ValueSource(ints = {40, 97})
  void aJpegKeepsItsTablesAndSampling(int quality) throws IOException {
    Path photo = folder.resolve("photo.jpg");
    Cli.filter(Cli.data("sample.png"), photo, "--kernel identity --quality " + quality).ok();
    String before = segments(photo, 0xffdb) + segments(photo, 0xffc0);
    Cli.filter(photo, photo, "--kernel gaussian:1 --overwrite").ok();
    assertThat(segments(photo, 0xffdb) + segments(photo, 0xffc0)).isEqualTo(before);
  }

  @Test
  void aPhotoKeepsItsExifAndAMicrographItsPixelSize() throws IOException {
    Path photo = Files.copy(Cli.fault("defaults/photo.jpg"), folder.resolve("photo.jpg"));
    String exif = segments(photo, 0xffe1);
    Cli.filter(photo, photo, "--kernel gaussian:1 --overwrite").ok();
    assertThat(segments(photo, 0xffe1)).isNotEmpty().isEqualTo(exif);
    Path micrograph = Files.copy(Cli.fault("defaults/sem.tif"), folder.resolve("sem.tif"));
    Cli.filter(micrograph, micrograph, "--kernel gaussian:1 --overwrite").ok();
    assertThat(Files.readString(micrograph, ISO_8859_1)).containsIgnoringCase("pixel");
  }

  @Test
  void whatCannotBeKeptStopsTheFile() throws IOException {
    Path original = Cli.fault("images/jpeg-motion-photo.jpg");
    Path photo = Files.copy(original, folder.resolve("photo.jpg"));
    Cli.filter(photo, photo, "--kernel gaussian:1 --overwrite").fails(1, "in place", "video");
    assertThat(photo).hasSameBinaryContentAs(original);
  }

  @Test
  void rightsAndExtendedAttributesStay() throws IOException {
    Path file = picture("a.png");
    Assumptions.assumeTrue(
        Files.getFileStore(file).supportsFileAttributeView(UserDefinedFileAttributeView.class),
        "no extended attributes here");
    Files.setAttribute(file, "user:origin", "scan".getBytes(UTF_8));
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("r--r-----"));
    Cli.filter(file, file, CUT).ok();
    assertThat((byte[]) Files.getAttribute(file, "user:origin")).asString(UTF_8).isEqualTo("scan");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("r--r-----");
  }

  @Test
  void aSharedWorldFileIsNeverChanged() throws IOException {
    Path png = picture("map.png");
    Path shared = text("map.wld", WORLD);
    for (int run = 0; run < 2; run++) {
      Cli.filter(png, folder.resolve("map.tif"), CUT).ok();
      assertThat(folder.resolve("map.tfw")).hasContent(MOVED);
    }
    Path jpeg = picture("map.jpg");
    Cli.filter(png, png, CUT).ok();
    Cli.filter(jpeg, jpeg, CUT).ok();
    assertThat(shared).hasContent(WORLD);
    assertThat(folder.resolve("map.pgw")).hasContent(MOVED);
    assertThat(folder.resolve("map.jgw")).hasContent(MOVED);
  }

  @Test
  void anotherFilesProjectionStopsTheJob() throws IOException {
    text("a.prj", "ours");
    text("b.shp", "");
    text("b.prj", "theirs");
    Cli.filter(picture("a.png"), folder.resolve("b.png"), CUT).fails(1, "b.prj belongs to b.shp");
    assertThat(folder.resolve("b.prj")).hasContent("theirs");
    assertThat(folder.resolve("b.png")).doesNotExist();
  }

  @Test
  void aPictureBehindALinkIsPlacedRightly() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("link.png"), picture("real/a.png"));
    text("real/a.PGW", WORLD);
    Cli.filter(link, link, CUT).ok();
    assertThat(folder.resolve("real/a.PGW")).hasContent(MOVED);
  }

  @Test
  void aCamerasModelAndControlPointsMove() throws IOException {
    text("a.RPB", "lineOffset = 10;\nsampOffset = 20.5;\nlineScale = 10;\n");
    text(
        "a.png.aux.xml",
        "<PAMDataset>"
            + " ".repeat(80_000)
            + "<GCPList><GCP Pixel='5' Line='7' X='1' Y='2'/></GCPList></PAMDataset>");
    Cli.filter(picture("a.png"), folder.resolve("b.png"), "--kernel box:3,5 --mode valid").ok();
    assertThat(folder.resolve("b.RPB"))
        .hasContent("lineOffset = 9;\nsampOffset = 18.5;\nlineScale = 10;\n");
    assertThat(Files.readString(folder.resolve("b.png.aux.xml")))
        .contains("Pixel=\"3\"", "Line=\"6\"");
  }

  @Test
  void aPictureDoesNotArriveWithoutItsSidecar() throws IOException {
    text("a.pgw", WORLD);
    text("a.prj", "projection");
    Files.createDirectories(folder.resolve("out/a.prj"));
    Cli.filter(picture("a.png"), folder.resolve("out/a.png"), CUT).fails(1, "a.prj");
    assertThat(folder.resolve("out").toFile().list()).containsExactly("a.prj");
  }

  /** The dead job had set the old world file aside, and renamed the new one. */
  @Test
  void theNextJobFinishesWhatAKillInterrupted() throws IOException {
    Files.createDirectory(folder.resolve("out"));
    text("out/a.png", "old picture");
    text("out/.faltung-1.part", "old world");
    text("out/a.pgw", "new world");
    text("out/.faltung-3.part", "new picture");
    text(
        "out/.faltung-4.part.renames",
        String.join(
            "\0",
            "a.pgw",
            ".faltung-1.part",
            ".faltung-2.part",
            "a.pgw",
            ".faltung-3.part",
            "a.png",
            "",
            ""));
    Cli.filter(picture("a.png"), folder.resolve("out"), "--kernel box:3 --skip-existing").ok();
    assertThat(folder.resolve("out").toFile().list()).containsExactlyInAnyOrder("a.png", "a.pgw");
    assertThat(folder.resolve("out/a.png")).hasContent("new picture");
    assertThat(folder.resolve("out/a.pgw")).hasContent("new world");
  }
}
