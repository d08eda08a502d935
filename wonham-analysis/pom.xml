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

  <artifactId>wonham-analysis</artifactId>
  <description>The model search and the report.</description>

  <dependencies>
    <dependency>
      <groupId>org.wonham</groupId>
      <artifactId>wonham-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.wonham</groupId>
      <artifactId>wonham-io</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-ddense</artifactId>
    </dependency>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>uplot</artifactId>
      <version>1.6.30</version>
    </dependency>
  </dependencies>
</project>
