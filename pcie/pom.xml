<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>drowse</groupId>
    <artifactId>drowse</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>pcie</artifactId>
  <description>A PCI Express function and the ports it needs from a host</description>

</project>
