<?xml version="1.0"?>
<!DOCTYPE import-control PUBLIC "-//Checkstyle//DTD ImportControl Configuration 1.4//EN"
  "https://checkstyle.org/dtds/import_control_1_4.dtd">
<!-- A package may import only packages that stand before it here. What no rule allows is refused. -->
<import-control pkg="jfuture">
  <disallow pkg="java.lang.reflect"/>
  <disallow pkg="java.lang.management"/>
  <allow pkg="java"/>

  <subpackage name="core">
    <allow pkg="jfuture.core.util"/>
    <subpackage name="util"/>
    <subpackage name="cell">
      <allow class="java.lang.management.ManagementFactory"/>
    </subpackage>
    <subpackage name="permit"/>
    <subpackage name="task">
      <allow pkg="jfuture\.core\.(cell|permit)" regex="true"/>
    </subpackage>
    <subpackage name="waiting">
      <allow pkg="jfuture\.core\.(cell|permit|task)" regex="true"/>
    </subpackage>
    <subpackage name="lane">
      <allow pkg="jfuture\.core\.(cell|permit|task|waiting)" regex="true"/>
    </subpackage>
    <subpackage name="pool">
      <allow pkg="jfuture\.core\.(cell|permit|task|waiting|lane)" regex="true"/>
    </subpackage>
    <subpackage name="compose">
      <allow pkg="jfuture\.core\.(cell|task|waiting|lane|pool)" regex="true"/>
    </subpackage>
    <subpackage name="scope">
      <allow pkg="jfuture\.core\.(cell|task|waiting|pool|compose)" regex="true"/>
    </subpackage>
    <subpackage name="sql"/>
    <subpackage name="lock">
      <allow pkg="jfuture\.core\.(cell|task|waiting)" regex="true"/>
    </subpackage>
    <subpackage name="database">
      <allow pkg="jfuture\.core\.(cell|permit|task|waiting|compose|sql|lock)" regex="true"/>
    </subpackage>
    <subpackage name="job">
      <allow pkg="jfuture\.core\.(task|sql|database)" regex="true"/>
    </subpackage>
    <subpackage name="audit">
      <allow pkg="jfuture\.core\.(cell|task|waiting|compose)" regex="true"/>
    </subpackage>
    <subpackage name="debug">
      <allow pkg="jfuture\.core\.(cell|task|lane|pool)" regex="true"/>
      <allow pkg="java.lang.management"/>
      <allow pkg="javax.management"/>
    </subpackage>
    <subpackage name="timeline">
      <allow pkg="jfuture.core.task"/>
    </subpackage>
    <subpackage name="channel">
      <allow pkg="jfuture\.core\.(cell|waiting)" regex="true"/>
    </subpackage>
  </subpackage>

  <subpackage name="ruby">
    <disallow pkg="org\.jruby\.(ast|lexer|parser|runtime\.backtrace)" regex="true"/>
    <allow pkg="org.jruby"/>
    <allow pkg="jfuture.core"/>
    <allow pkg="jfuture.ruby.support"/>
    <subpackage name="support"/>
    <!-- These two may read private fields and stacks. -->
    <subpackage name="internals">
      <allow pkg="java.lang"/>
      <allow pkg="org.jruby"/>
      <allow pkg="org.jcodings"/>
    </subpackage>
    <subpackage name="interrupt">
      <allow pkg="jfuture.ruby.internals"/>
      <allow pkg="java.lang"/>
      <allow pkg="org.jruby"/>
    </subpackage>
    <subpackage name="request"/>
    <subpackage name="context">
      <allow pkg="jfuture.ruby.internals"/>
    </subpackage>
    <subpackage name="host">
      <allow pkg="jfuture\.ruby\.(internals|interrupt|request|context)" regex="true"/>
    </subpackage>
    <subpackage name="proxy">
      <allow pkg="jfuture\.ruby\.(request|host)" regex="true"/>
    </subpackage>
    <subpackage name="natives">
      <allow pkg="jfuture\.ruby\.(proxy|natives)" regex="true"/>
      <allow class="org.jruby.parser.StaticScope"/>
    </subpackage>
    <subpackage name="compiler">
      <allow pkg="jfuture\.ruby\.(internals|proxy|natives)" regex="true"/>
      <allow pkg="java.lang"/>
      <allow pkg="org.jruby"/>
      <allow pkg="org.jcodings"/>
    </subpackage>
    <subpackage name="binding">
      <allow pkg="jfuture\.ruby\.(internals|interrupt|context|host|proxy)" regex="true"/>
    </subpackage>
    <subpackage name="race">
      <allow pkg="jfuture\.ruby\.(internals|context|proxy|compiler|binding)" regex="true"/>
      <allow class="org.jruby.parser.StaticScope"/>
    </subpackage>
    <subpackage name="hooks">
      <allow pkg="jfuture\.ruby\.(request|context|host|proxy|binding)" regex="true"/>
      <allow class="jfuture.ruby.race.RaceHooks"/>
    </subpackage>
    <subpackage name="api">
      <allow pkg="jfuture\.ruby\.(request|context|host|proxy|binding|hooks|compiler)" regex="true"/>
      <allow class="jfuture\.ruby\.internals\.(BuiltCode|JrubyFields)" regex="true"/>
    </subpackage>
  </subpackage>
</import-control>
