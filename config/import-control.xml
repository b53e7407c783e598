<?xml version="1.0"?>
<!DOCTYPE import-control PUBLIC "-//Checkstyle//DTD ImportControl Configuration 1.4//EN"
  "https://checkstyle.org/dtds/import_control_1_4.dtd">
<import-control pkg="jfuture" strategyOnMismatch="allowed">
  <subpackage name="core">
    <disallow pkg="org.jruby"/>
    <disallow pkg="jfuture.ruby"/>
  </subpackage>
</import-control>
