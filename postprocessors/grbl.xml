<?xml version="1.0" encoding="UTF-8"?>
<post version="1" extends="iso" dialect="grbl">
  <description>GRBL 1.1</description>

  <set name="output.line-length" value="79"/>
  <!-- GRBL acts on ! ? ~ and on any byte beyond ASCII, even in a comment. Senders act on % ; $ and braces. -->
  <set name="comment.punctuation" value="&quot;#&amp;'*+,-./:&lt;=&gt;@^_"/>
  <set name="comment.active" value="MSG,"/>
  <!-- In single precision a full circle can come out as no move at all. -->
  <set name="arc.full-circles" value="off"/>
  <!-- Error 33 comes at 0.005. -->
  <set name="arc.radius-error" value="0.004"/>
  <set name="rapid.dog-leg" value="off"/>
  <set name="tool.manual-change" value="on"/>

  <!-- Only the first eight digits of a number count. -->
  <number name="length" most-digits="8"/>

  <code name="length.value">G43.1</code>

  <!-- No G80: after it GRBL refuses the axis words of G28. -->
  <on event="preamble">
    <line>{units}</line>
    <line>G17 G90 G94 G54</line>
  </on>
  <on event="message"><line numbered="off">(MSG, {text})</line></on>

  <!-- No retract: machine positions are safe only on a router that has been homed. -->
  <on event="tool-change">
    <line>M5</line>
    <line if="coolant-on">M9</line>
    <line numbered="off">(MSG, Change to tool {tool})</line>
    <line>M0</line>
  </on>

  <on event="touch-off"><line>{distance} G10 L20 P{number} X{x} Y{y} Z{z}</line></on>
  <on event="clear-position"><line>G92.1</line></on>
  <on event="store-home"><line>{!second}G28.1 {?second}G30.1</line></on>
  <on event="machine-line"><line>{distance} {feed-mode} G53 G1 X{x} Y{y} Z{z} F{feed}</line></on>
</post>
