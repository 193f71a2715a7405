<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.faltung</groupId>
    <artifactId>faltung-parent</artifactId>
    <version>0.4.0</version>
  </parent>
  <artifactId>faltung-algebra</artifactId>
  <description>Polynomials, power series, matrices and weighted languages, over any semiring.</description>

  <dependencies>
    <dependency>
      <groupId>io.faltung</groupId>
      <artifactId>faltung</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-numbers-fraction</artifactId>
      <version>1.2</version>
    </dependency>
    <dependency>
      <groupId>io.faltung</groupId>
      <artifactId>faltung-core</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
      <type>test-jar</type>
    </dependency>
  </dependencies>
</project>
