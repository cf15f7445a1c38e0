<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.example</groupId>
  <artifactId>study</artifactId>
  <version>1</version>
  <description>The least program that uses an installed Quartet</description>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.quartet</groupId>
      <artifactId>quartet-cli</artifactId>
      <version>0.1.0</version>
    </dependency>
  </dependencies>
</project>
