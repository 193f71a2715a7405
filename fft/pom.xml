<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.faltung</groupId>
    <artifactId>faltung-parent</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>faltung-fft</artifactId>
  <description>Convolution by transform, spectra, and the check of the convolution theorem.</description>

  <dependencies>
    <dependency>
      <groupId>io.faltung</groupId>
      <artifactId>faltung-simd</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.github.wendykierp</groupId>
      <artifactId>JTransforms</artifactId>
      <version>3.2</version>
      <scope>test</scope>
      <exclusions>
        <!-- JLargeArrays declares it for compilation, and uses it only in its tests. -->
        <exclusion>
          <groupId>junit</groupId>
          <artifactId>junit</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>
</project>
