<?xml version="1.0" encoding="UTF-8"?>
<post version="1">
  <description>What all ISO controls share; for other posts to extend</description>

  <number name="length" units="mm" decimals="3"/>
  <number name="length" units="inch" decimals="5"/>
  <number name="angle" decimals="4"/>
  <number name="feed" units="mm" decimals="3"/>
  <number name="feed" units="inch" decimals="4"/>
  <number name="feed-per-turn" units="mm" decimals="5"/>
  <number name="feed-per-turn" units="inch" decimals="6"/>
  <number name="angular-feed" decimals="3"/>
  <number name="inverse-time" decimals="4"/>
  <number name="speed" decimals="2"/>
  <number name="surface-speed" decimals="2"/>
  <number name="seconds" decimals="3"/>

  <code name="motion.rapid">G0</code>
  <code name="motion.line">G1</code>
  <code name="motion.clockwise">G2</code>
  <code name="motion.counter">G3</code>
  <code name="distance.absolute">G90</code>
  <code name="distance.incremental">G91</code>
  <code name="plane.xy">G17</code>
  <code name="plane.zx">G18</code>
  <code name="plane.yz">G19</code>
  <code name="feed-mode.inverse-time">G93</code>
  <code name="feed-mode.per-minute">G94</code>
  <code name="units.inch">G20</code>
  <code name="units.mm">G21</code>
  <code name="length.off">G49</code>
  <code name="spindle.clockwise">M3</code>
  <code name="spindle.counter">M4</code>
  <code name="spindle.off">M5</code>
  <code name="coolant.flood">M8</code>
  <code name="coolant.off">M9</code>
  <code name="offset.1">G54</code>
  <code name="offset.2">G55</code>
  <code name="offset.3">G56</code>
  <code name="offset.4">G57</code>
  <code name="offset.5">G58</code>
  <code name="offset.6">G59</code>

  <on event="comment"><line numbered="off">({text})</line></on>
  <on event="end">
    <line if="spindle-on">M5</line>
    <line if="coolant-on">M9</line>
    <line>{distance}</line>
    <line>M30</line>
  </on>

  <on event="rapid">
    <line>{plane} {distance} {motion} {length} {compensation} X{x} Y{y} Z{z} A{a} B{b} C{c}
          H{length-register} D{radius-register} D{diameter} S{speed}</line>
  </on>
  <on event="line">
    <line>{plane} {distance} {feed-mode} {motion} {length} {compensation} X{x} Y{y} Z{z} A{a} B{b} C{c}
          H{length-register} D{radius-register} D{diameter} F{feed} S{speed}</line>
  </on>
  <on event="arc">
    <line>{plane} {distance} {feed-mode} {motion} {compensation} X{x} Y{y} Z{z} A{a} B{b} C{c}
          I{i} J{j} K{k} R{radius} P{turns} D{radius-register} D{diameter} F{feed} S{speed}</line>
  </on>
  <on event="dwell"><line>G4 P{seconds}</line></on>
  <on event="stop"><line>M0</line></on>
  <on event="optional-stop"><line>M1</line></on>
  <on event="m-code"><line>M{number} {words}</line></on>

  <on event="spindle"><line>S{speed} {spindle}</line></on>
  <on event="coolant"><line>{coolant}</line></on>
  <on event="length"><line>{length} H{length-register} Z{z}</line></on>

  <on event="work-offset"><line>{offset}</line></on>
  <on event="set-offset"><line>{distance} G10 L2 P{number} X{x} Y{y} Z{z} A{a} B{b} C{c}</line></on>
  <on event="set-position"><line>{distance} G92 X{x} Y{y} Z{z} A{a} B{b} C{c}</line></on>
  <!-- Incremental zeros send these axes home with no move on the way. -->
  <on event="home">
    <line>G91 {!second}G28 {?second}G30 {?x}X0 {?y}Y0 {?z}Z0 {?a}A0 {?b}B0 {?c}C0</line>
    <line>G90</line>
  </on>
  <on event="machine-rapid"><line>{distance} G53 G0 {length} X{x} Y{y} Z{z} A{a} B{b} C{c}</line></on>
</post>
