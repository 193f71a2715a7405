<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.faltung</groupId>
    <artifactId>faltung-parent</artifactId>
    <version>0.4.0</version>
  </parent>
  <artifactId>faltung</artifactId>
  <description>Convolution in any semiring: the front door, the planner, kernels and morphology.</description>

  <dependencies>
    <dependency>
      <groupId>io.faltung</groupId>
      <artifactId>faltung-fft</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
