<?xml version="1.0" encoding="UTF-8"?>
<!-- The libraries of each engine, by profile. build.js runs this, and compiles java/ against them. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>soundness</groupId>
  <artifactId>engines</artifactId>
  <version>0</version>

  <dependencies>
    <dependency><groupId>com.h2database</groupId><artifactId>h2</artifactId><version>2.3.232</version></dependency>
    <dependency><groupId>com.google.code.gson</groupId><artifactId>gson</artifactId><version>2.11.0</version></dependency>
    <dependency><groupId>org.slf4j</groupId><artifactId>slf4j-nop</artifactId><version>2.0.17</version></dependency>
    <dependency><groupId>org.slf4j</groupId><artifactId>slf4j-api</artifactId><version>2.0.17</version></dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>camunda</id>
      <dependencies>
        <dependency><groupId>org.camunda.bpm</groupId><artifactId>camunda-engine</artifactId><version>7.24.0</version></dependency>
      </dependencies>
    </profile>
    <profile>
      <id>operaton</id>
      <dependencies>
        <dependency><groupId>org.operaton.bpm</groupId><artifactId>operaton-engine</artifactId><version>1.0.0</version></dependency>
      </dependencies>
    </profile>
    <profile>
      <id>flowable</id>
      <dependencies>
        <dependency><groupId>org.flowable</groupId><artifactId>flowable-engine</artifactId><version>7.2.0</version></dependency>
      </dependencies>
    </profile>
  </profiles>

  <build>
    <plugins>
      <plugin><artifactId>maven-dependency-plugin</artifactId><version>3.8.1</version></plugin>
    </plugins>
  </build>
</project>
