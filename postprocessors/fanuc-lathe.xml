<?xml version="1.0" encoding="UTF-8"?>
<post version="1" extends="fanuc">
  <description>Fanuc lathe, in G-code system A</description>

  <set name="output.diameter" value="on"/>
  <set name="tool.length-with-move" value="off"/>
  <set name="arc.helix" value="off"/>

  <number name="tool" least-digits="2" most-digits="2"/>
  <number name="offset" least-digits="2" most-digits="2"/>
  <number name="feed-per-turn" units="mm" decimals="4"/>
  <number name="surface-speed" decimals="0" most-digits="5"/>

  <!-- U and W are the increments; G90 and G94 are cutting cycles here. -->
  <code name="distance.absolute"/>
  <code name="distance.incremental"/>
  <code name="feed-mode.per-minute">G98</code>
  <code name="feed-mode.per-turn">G99</code>
  <code name="feed-mode.inverse-time"/>
  <code name="return.start"/>
  <code name="return.clearance"/>
  <code name="coolant.mist"/>

  <on event="preamble">
    <line>{units}</line>
    <line>G18 G40 G80 G99</line>
    <line unless="returns">G54</line>
  </on>
  <on event="rapid">
    <line>{motion} {compensation} {!incremental}X{x} {?incremental}U{x} {!incremental}Z{z} {?incremental}W{z}
      T{tool}{length-register} {!length-register}T{tool}00</line>
  </on>
  <on event="line">
    <line>{feed-mode} {motion} {compensation} {!incremental}X{x} {?incremental}U{x} {!incremental}Z{z} {?incremental}W{z} F{feed}
      T{tool}{length-register} {!length-register}T{tool}00</line>
  </on>
  <on event="arc">
    <line>{feed-mode} {motion} {!incremental}X{x} {?incremental}U{x} {!incremental}Z{z} {?incremental}W{z} I{i} K{k} R{radius} F{feed}</line>
  </on>
  <on event="thread">
    <line>G32 {!incremental}X{x} {?incremental}U{x} {!incremental}Z{z} {?incremental}W{z} F{pitch}</line>
  </on>
  <on event="compensation"><line>{compensation}</line></on>
  <on event="spindle">
    <line if="cap">G50 S{cap}</line>
    <line>{?surface-speed}G96 S{surface-speed} {?speed}G97 S{speed} {spindle}</line>
  </on>

  <!-- A parameter decides what R means in a lathe's canned cycles, so holes are written as moves, and taps have no R. -->
  <on event="hole"/>
  <on event="rigid-tap">
    <line>M29 S{speed}</line>
    <line>G99 G84 {!incremental}Z{bottom} {?incremental}W{bottom} F{pitch}</line>
    <line>G80</line>
    <line>G97 S{speed} {spindle}</line>
  </on>

  <!-- A T word indexes the turret at once. -->
  <on event="tool-select"/>
  <on event="tool-change">
    <line unless="at-home">G28 U0.</line>
    <line unless="at-home">G28 W0.</line>
    <line if="spindle-on">M5</line>
    <line if="coolant-on">M9</line>
    <line>T{tool}{length-register}</line>
  </on>
  <on event="length"><line>T{tool}{length-register} {!length-register}T{tool}00</line></on>

  <on event="home"><line>{!second}G28 {?second}G30 {?x}U0. {?z}W0.</line></on>
  <on event="machine-rapid"><line>G53 G0 X{x} Z{z}</line></on>
  <on event="set-position"><line>G50 X{x} Z{z}</line></on>
  <on event="clear-position"><line if="any-axis">G50.3 {?x}U0. {?z}W0.</line></on>
  <on event="tip-control"/>
  <on event="tilt"/>
</post>
