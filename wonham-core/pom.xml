<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.wonham</groupId>
    <artifactId>wonham-parent</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>wonham-core</artifactId>
  <description>Chains, sensors, inference, fitting and simulation.</description>

  <dependencies>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-rng-client-api</artifactId>
      <version>1.7</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-rng-sampling</artifactId>
      <version>1.7</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-statistics-distribution</artifactId>
      <version>1.1</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <excludes>
                <exclude>org/wonham/internal/vector/**</exclude>
              </excludes>
            </configuration>
          </execution>
          <!-- Compiled apart, because javac always warns of an incubating module and elsewhere a
               warning is an error. The module descriptor does not name it, so users see no warning. -->
          <execution>
            <id>vector</id>
            <phase>compile</phase>
            <goals>
              <goal>compile</goal>
            </goals>
            <configuration>
              <failOnWarning>false</failOnWarning>
              <includes>
                <include>module-info.java</include>
                <include>org/wonham/internal/vector/**</include>
              </includes>
              <compilerArgs combine.children="append">
                <arg>-implicit:none</arg>
                <arg>--add-modules=jdk.incubator.vector</arg>
                <arg>--add-reads=org.wonham.core=jdk.incubator.vector</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <id>default-test</id>
            <configuration>
              <!-- Tests with this tag hold for the scalar kernels alone, and run with them below. -->
              <excludedGroups>scalar</excludedGroups>
              <environmentVariables>
                <WONHAM_KERNELS>vector</WONHAM_KERNELS>
              </environmentVariables>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Tests in a JVM without the vector module: those of scalar.groups, or all if that is empty. -->
    <profile>
      <id>scalar-tests</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <executions>
              <execution>
                <id>scalar</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <argLine>-ea</argLine>
                  <groups>${scalar.groups}</groups>
                  <reportNameSuffix>scalar</reportNameSuffix>
                  <environmentVariables>
                    <WONHAM_KERNELS>scalar</WONHAM_KERNELS>
                  </environmentVariables>
                </configuration>
              </execution>
              <!-- Some kernels have a form for AVX2 and another for AVX-512. Any machine can test both. -->
              <execution>
                <id>lanes-4</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <argLine>${test.jvm} -Dwonham.lanes=4</argLine>
                  <reportNameSuffix>lanes-4</reportNameSuffix>
                  <includes>KernelsTest</includes>
                  <environmentVariables>
                    <WONHAM_KERNELS>vector</WONHAM_KERNELS>
                  </environmentVariables>
                </configuration>
              </execution>
              <execution>
                <id>lanes-8</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <argLine>${test.jvm} -Dwonham.lanes=8</argLine>
                  <reportNameSuffix>lanes-8</reportNameSuffix>
                  <includes>KernelsTest</includes>
                  <environmentVariables>
                    <WONHAM_KERNELS>vector</WONHAM_KERNELS>
                  </environmentVariables>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
