<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.headroom</groupId>
    <artifactId>headroom</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>headroom-example-ice-bank</artifactId>
  <description>An example of a kind of plant in a jar of its own. It is not part of the product.</description>

  <dependencies>
    <dependency>
      <!-- For the package io.headroom.plant, which Headroom provides when it loads the jar. -->
      <groupId>io.headroom</groupId>
      <artifactId>headroom-domain</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>ice-bank</finalName>
  </build>
</project>
