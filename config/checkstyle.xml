<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN"
  "https://checkstyle.org/dtds/configuration_1_3.dtd">
<!-- Spotless owns the layout; these are the rules that a formatter cannot apply. -->
<module name="Checker">
  <module name="FileLength"><property name="max" value="350"/></module>
  <module name="SuppressWarningsFilter"/>
  <module name="SuppressionSingleFilter">
    <property name="id" value="internals"/>
    <property name="files" value="ruby[\\/](internals|interrupt)[\\/]"/>
  </module>
  <module name="TreeWalker">
    <module name="SuppressWarningsHolder"/>
    <module name="ImportControl">
      <property name="file" value="config/import-control.xml"/>
      <!-- A test may use a later package to drive an earlier one. -->
      <property name="path" value="[\\/]ext[\\/]jfuture[\\/]"/>
    </module>
    <module name="RegexpSinglelineJava">
      <property name="id" value="internals"/>
      <property name="format" value="getStackTrace|getDeclaredField|setAccessible"/>
      <property name="message" value="Only the packages internals and interrupt read stacks and private fields."/>
    </module>
    <module name="AvoidStarImport"/>
    <module name="UnusedImports"/>
    <module name="UnusedLocalVariable"/>
    <module name="OneTopLevelClass"/>
    <module name="NeedBraces"/>
    <module name="EmptyCatchBlock"/>
    <module name="EqualsHashCode"/>
    <module name="FallThrough"/>
    <module name="StringLiteralEquality"/>
    <module name="SimplifyBooleanExpression"/>
    <module name="SimplifyBooleanReturn"/>
    <module name="ModifierOrder"/>
    <module name="TypeName"/>
    <module name="MethodName"/>
    <module name="ConstantName"/>
    <module name="MemberName"/>
    <module name="ParameterName"/>
    <module name="LocalVariableName"/>
    <module name="MethodLength"><property name="max" value="60"/></module>
    <module name="CyclomaticComplexity"><property name="max" value="14"/></module>
  </module>
</module>
