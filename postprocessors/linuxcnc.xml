<?xml version="1.0" encoding="UTF-8"?>
<post version="1" extends="iso-full" dialect="linuxcnc">
  <description>LinuxCNC mill</description>

  <set name="output.line-length" value="250"/>
  <set name="comment.unicode" value="on"/>
  <set name="comment.punctuation" value="!&quot;#$%&amp;'*+,-./:;&lt;=&gt;?@[\]^_`{|}~"/>
  <set name="comment.active"
       value="MSG, DEBUG, PRINT, ABORT, LOG, LOGOPEN, LOGAPPEND, LOGCLOSE PROBEOPEN PROBECLOSE PY, PYRUN, PYRELOAD AXIS, PREVIEW, RPY"/>
  <set name="arc.turns" value="10000"/>
  <!-- LinuxCNC cuts a spiral between the two radii, and takes a difference of 0.028. -->
  <set name="arc.radius-error" value="0.02"/>
  <set name="hole.feeds-to-top" value="on"/>
  <set name="hole.stop-dwell" value="on"/>
  <set name="compensation.in-arc" value="on"/>
  <set name="compensation.by-tool" value="on"/>
  <set name="rapid.dog-leg" value="off"/>
  <set name="tool.implies-loaded" value="on"/>
  <set name="offset.count" value="9"/>

  <number name="length" units="mm" decimals="4"/>

  <code name="length.value">G43.1</code>
  <code name="compensation.left-by-diameter">G41.1</code>
  <code name="compensation.right-by-diameter">G42.1</code>
  <code name="path.exact-stop">G61.1</code>
  <code name="offset.7">G59.1</code>
  <code name="offset.8">G59.2</code>
  <code name="offset.9">G59.3</code>

  <!-- A bare G64 would round corners without limit. G49 is left out: it would drop the length of a tool
       that the operator has loaded and touched off. -->
  <on event="preamble">
    <line>G40 G80</line>
    <line>{units}</line>
    <line>G17 G90 G91.1 G94 G54</line>
    <line>G64 P{tolerance}</line>
  </on>
  <on event="message"><line numbered="off">(MSG, {text})</line></on>
  <on event="path-mode"><line>{path} P{tolerance}</line></on>

  <on event="hole">
    <line>{plane} {distance} {feed-mode} {return} {motion} X{x} Y{y} Z{bottom} R{clearance} Q{step} P{seconds}
          F{feed}</line>
  </on>
  <on event="orient"><line>M19 R{angle}</line></on>
  <on event="thread"><line>{distance} G33 X{x} Y{y} Z{z} K{lead}</line></on>
  <on event="rigid-tap"><line>{distance} G33.1 Z{bottom} K{pitch}</line></on>

  <on event="touch-off"><line>{distance} G10 L20 P{number} X{x} Y{y} Z{z} A{a} B{b} C{c}</line></on>
  <on event="clear-position"><line>G92.1</line></on>
  <on event="store-home"><line>{!second}G28.1 {?second}G30.1</line></on>
  <on event="machine-line"><line>{distance} {feed-mode} G53 G1 X{x} Y{y} Z{z} A{a} B{b} C{c} F{feed}</line></on>

  <set name="macro.before-use" value="on"/>
  <code name="variable.global">#&lt;_{name}></code>
  <code name="variable.local">#&lt;{name}></code>
  <code name="variable.x">#1</code>
  <code name="variable.y">#2</code>
  <code name="variable.z">#3</code>
  <code name="formula.brackets">[{value}]</code>
  <code name="formula.sqrt">SQRT[{value}]</code>
  <code name="formula.abs">ABS[{value}]</code>
  <code name="formula.sin">SIN[{value}]</code>
  <code name="formula.cos">COS[{value}]</code>
  <code name="formula.tan">TAN[{value}]</code>
  <code name="formula.atan">[ATAN[{value}]/[1]]</code>
  <on event="assign"><line>{variable} = {?plain}{value} {!plain}[{value}]</line></on>
  <on event="assign-if">
    <line numbered="off">o{label} if [{greater} GT {lesser}]</line>
    <line indented="on">{variable} = {?plain}{value} {!plain}[{value}]</line>
    <line numbered="off">o{label} endif</line>
  </on>
  <!-- Before version 2.9 ABORT is only a comment. -->
  <on event="alarm-if">
    <line numbered="off">o{label} if [{greater} GT {lesser}]</line>
    <line numbered="off" indented="on">(ABORT, {text})</line>
    <line indented="on">M2</line>
    <line numbered="off">o{label} endif</line>
  </on>
  <on event="loop"><line numbered="off">o{label} while [{greater} GT {lesser}]</line></on>
  <on event="loop-end"><line numbered="off">o{label} endwhile</line></on>
  <on event="call"><line numbered="off">o&lt;{name}> call [{x}] [{y}] [{z}]</line></on>
  <on event="macro-start">
    <line numbered="off" if="alone">(Keep this as {name}.ngc in a folder of SUBROUTINE_PATH. For each point, with every axis:)</line>
    <line numbered="off" if="alone">( o&lt;{name}> call [X] {?y}[Y] [Z] )</line>
    <line numbered="off" if="alone">( G1 X{x} Y{y} Z{z} )</line>
    <line numbered="off">o&lt;{name}> sub</line>
  </on>
  <on event="macro-end">
    <line numbered="off">o&lt;{name}> endsub</line>
    <line if="alone">M2</line>
  </on>
</post>
