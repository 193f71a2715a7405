<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.faltung</groupId>
    <artifactId>faltung-parent</artifactId>
    <version>0.4.0</version>
  </parent>
  <artifactId>faltung-batch</artifactId>
  <description>File formats, filter jobs and the command line.</description>

  <dependencies>
    <dependency>
      <groupId>io.faltung</groupId>
      <artifactId>faltung</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>com.twelvemonkeys.imageio</groupId>
      <artifactId>imageio-tiff</artifactId>
      <version>3.15.0</version>
    </dependency>
    <dependency>
      <groupId>com.twelvemonkeys.imageio</groupId>
      <artifactId>imageio-webp</artifactId>
      <version>3.15.0</version>
    </dependency>
    <dependency>
      <groupId>io.airlift</groupId>
      <artifactId>aircompressor</artifactId>
      <version>2.0.2</version>
    </dependency>
    <dependency>
      <groupId>org.tukaani</groupId>
      <artifactId>xz</artifactId>
      <version>1.10</version>
    </dependency>
        <dependency>
      <groupId>gov.nasa.gsfc.heasarc</groupId>
      <artifactId>nom-tam-fits</artifactId>
      <version>1.21.1</version>
    </dependency>
    <dependency>
      <groupId>org.jflac</groupId>
      <artifactId>jflac-codec</artifactId>
      <version>1.5.2</version>
      <exclusions>
        <exclusion>
          <groupId>junit</groupId>
          <artifactId>junit</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>ch.randelshofer</groupId>
      <artifactId>fastdoubleparser</artifactId>
      <version>2.0.1</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-csv</artifactId>
      <version>1.14.1</version>
    </dependency>
    <dependency>
      <groupId>com.ibm.icu</groupId>
      <artifactId>icu4j</artifactId>
      <version>79.1</version>
    </dependency>
    <dependency>
      <groupId>me.tongfei</groupId>
      <artifactId>progressbar</artifactId>
      <version>0.10.2</version>
    </dependency>
    <dependency>
      <groupId>com.code-intelligence</groupId>
      <artifactId>jazzer-junit</artifactId>
      <version>0.30.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifestEntries>
              <Automatic-Module-Name>io.faltung.batch</Automatic-Module-Name>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/faltung-cli.jar</outputFile>
              <!-- faltung-fft holds what it needs of these. -->
              <artifactSet>
                <excludes>
                  <exclude>com.github.wendykierp:*</exclude>
                  <exclude>org.visnow:*</exclude>
                  <exclude>org.apache.commons:commons-math3</exclude>
                </excludes>
              </artifactSet>
              <transformers combine.children="append">
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>io.faltung.batch.cli.Main</mainClass>
                  <manifestEntries>
                    <Implementation-Version>${project.version}</Implementation-Version>
                    <!-- The codecs can then be made without filling the registry of ImageIO. -->
                    <Add-Exports>java.desktop/com.sun.imageio.plugins.jpeg java.desktop/com.sun.imageio.plugins.png</Add-Exports>
                    <Add-Opens>java.base/java.io</Add-Opens>
                  </manifestEntries>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- The command line as an archive, for a machine with no checkout and no Maven. -->
    <profile>
      <id>archive</id>
      <activation>
        <property>
          <name>!launcher</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-dependency-plugin</artifactId>
            <executions>
              <execution>
                <phase>process-classes</phase>
                <goals>
                  <goal>unpack-dependencies</goal>
                  <goal>list</goal>
                </goals>
                <configuration>
                  <includeScope>runtime</includeScope>
                  <excludeGroupIds>io.faltung</excludeGroupIds>
                  <includes>META-INF/*LICENSE*,META-INF/NOTICE*</includes>
                  <useSubDirectoryPerArtifact>true</useSubDirectoryPerArtifact>
                  <outputDirectory>${project.build.directory}/notices</outputDirectory>
                  <outputFile>${project.build.directory}/libraries.txt</outputFile>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <executions>
              <!-- The notices that the bundled libraries carry, and from src/main/notices those that their jars lack. -->
              <execution>
                <id>notices</id>
                <phase>prepare-package</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <target>
                    <concat destfile="${project.build.directory}/libraries-listed.txt" encoding="UTF-8">
                      <header filtering="no" trim="no">The jars for the command line and for Spark bundle these libraries. Their notices follow.${line.separator}${line.separator}</header>
                      <fileset file="${project.build.directory}/libraries.txt"/>
                      <filterchain>
                        <containsregex pattern="^ *([^: ]+:[^:]+):jar(:[^:]+).*" replace="\1\2"/>
                      </filterchain>
                    </concat>
                    <concat destfile="${project.build.outputDirectory}/META-INF/THIRD-PARTY-NOTICES.txt" encoding="UTF-8" fixlastline="true">
                      <fileset file="${project.build.directory}/libraries-listed.txt"/>
                      <fileset dir="${project.basedir}/src/main/notices"/>
                      <fileset dir="${project.basedir}/../fft/src/main/resources/META-INF"/>
                      <fileset dir="${project.build.directory}/notices"/>
                    </concat>
                  </target>
                </configuration>
              </execution>
              <execution>
                <phase>verify</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <target>
                    <java jar="${project.build.directory}/faltung-cli.jar" fork="true" failonerror="true" logError="true"
                          output="${project.build.directory}/faltung-completion.bash">
                      <arg value="completion"/>
                    </java>
                    <zip destfile="${project.build.directory}/faltung-${project.version}.zip">
                      <zipfileset file="${project.basedir}/../faltung" prefix="faltung-${project.version}" filemode="755"/>
                      <zipfileset file="${project.basedir}/src/main/archive/faltung.cmd" prefix="faltung-${project.version}"/>
                      <zipfileset file="${project.build.directory}/faltung-completion.bash" prefix="faltung-${project.version}"/>
                      <zipfileset file="${project.build.outputDirectory}/META-INF/THIRD-PARTY-NOTICES.txt" prefix="faltung-${project.version}"/>
                      <zipfileset file="${project.build.directory}/faltung-cli.jar" prefix="faltung-${project.version}/lib"/>
                    </zip>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
