<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.faltung</groupId>
    <artifactId>faltung-parent</artifactId>
    <version>0.4.0</version>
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
      <exclusions>
        <!-- JLargeArrays declares it for compilation, and uses it only in its tests. -->
        <exclusion>
          <groupId>junit</groupId>
          <artifactId>junit</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <forceCreation>true</forceCreation>
        </configuration>
      </plugin>
      <!-- JTransforms is no module, so jlink would refuse it. The classes that we use go into our jar, renamed. -->
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <createDependencyReducedPom>true</createDependencyReducedPom>
              <minimizeJar>true</minimizeJar>
              <artifactSet>
                <excludes>
                  <exclude>io.faltung:faltung-core</exclude>
                  <exclude>io.faltung:faltung-simd</exclude>
                </excludes>
              </artifactSet>
              <filters combine.children="append">
                <filter>
                  <artifact>org.apache.commons:commons-math3</artifact>
                  <excludes>
                    <exclude>assets/**</exclude>
                  </excludes>
                </filter>
              </filters>
              <relocations>
                <relocation>
                  <pattern>org.jtransforms</pattern>
                  <shadedPattern>io.faltung.fft.shaded.jtransforms</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.visnow</pattern>
                  <shadedPattern>io.faltung.fft.shaded.visnow</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.apache.commons.math3</pattern>
                  <shadedPattern>io.faltung.fft.shaded.math3</shadedPattern>
                </relocation>
              </relocations>
              <transformers combine.children="append">
                <!-- The compiler's descriptor lists no packages, so it also covers those that are added here. -->
                <transformer implementation="org.apache.maven.plugins.shade.resource.IncludeResourceTransformer">
                  <resource>module-info.class</resource>
                  <file>${project.build.outputDirectory}/module-info.class</file>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
