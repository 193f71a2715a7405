<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.faltung</groupId>
    <artifactId>faltung-parent</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>faltung-fft</artifactId>
  <description>Convolution by transform, spectra, and the check of the convolution theorem.</description>

  <dependencies>
    <dependency>
      <groupId>io.faltung</groupId>
      <artifactId>faltung-simd</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
