<?xml version="1.0" encoding="UTF-8"?>
<post version="1" extends="linuxcnc">
  <description>LinuxCNC lathe</description>

  <set name="output.diameter" value="on"/>

  <code name="variable.z">#2</code>

  <on event="preamble">
    <line>G40 G80</line>
    <line>{units}</line>
    <line>G18 G90 G91.1 G54</line>
    <line if="output.diameter">G7</line>
    <line unless="output.diameter">G8</line>
    <line>G64 P{tolerance}</line>
  </on>
  <on event="spindle"><line>{?surface-speed}G96 D{cap} S{surface-speed} {?speed}G97 S{speed} {spindle}</line></on>
  <!-- Its canned cycles need the XY plane, so holes are written as moves. -->
  <on event="hole"/>
</post>
