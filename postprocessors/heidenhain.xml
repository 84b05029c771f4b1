<?xml version="1.0" encoding="UTF-8"?>
<post version="1" dialect="heidenhain">
  <description>Heidenhain TNC, in Klartext</description>

  <set name="output.line-length" value="200"/>
  <set name="output.block-numbers" value="on"/>
  <set name="output.block-prefix" value=""/>
  <set name="output.block-from-zero" value="on"/>
  <set name="output.block-step" value="1"/>
  <set name="output.block-max" value="99999999"/>
  <!-- A ~ would continue the block. -->
  <set name="comment.punctuation" value="!#$%&amp;'()*+,-./:&lt;=&gt;?@[]^_"/>
  <set name="arc.turns" value="15"/>
  <set name="compensation.square-entry" value="on"/>
  <set name="rapid.dog-leg" value="off"/>
  <set name="tool.retracts" value="on"/>
  <set name="tool.own-offsets" value="on"/>
  <set name="offset.count" value="99"/>
  <!-- A program that names no work offset runs in the preset that the operator has chosen. -->
  <set name="offset.in-preamble" value="off"/>

  <number name="length" plus="on" most-digits="9"/>
  <number name="length" units="mm" decimals="4"/>
  <number name="length" units="inch" decimals="5"/>
  <number name="angle" decimals="4" plus="on" most-digits="9"/>
  <number name="feed" decimals="3" most-digits="9"/>
  <number name="feed" units="inch" tenths="on"/>
  <number name="feed-per-turn" decimals="5" plus="on"/>
  <number name="angular-feed" decimals="3" most-digits="9"/>
  <number name="inverse-time" decimals="4"/>
  <number name="speed" decimals="2"/>
  <number name="seconds" decimals="3"/>

  <code name="motion.rapid">L</code>
  <code name="motion.line">L</code>
  <code name="motion.clockwise">DR-</code>
  <code name="motion.counter">DR+</code>
  <code name="plane.xy">Z</code>
  <code name="units.inch">INCH</code>
  <code name="units.mm">MM</code>
  <code name="compensation.off">R0</code>
  <code name="compensation.left">RL</code>
  <code name="compensation.right">RR</code>
  <code name="spindle.clockwise">M3</code>
  <code name="spindle.counter">M4</code>
  <code name="spindle.off">M5</code>
  <code name="coolant.flood">M8</code>
  <code name="coolant.off">M9</code>
  <code name="path.blend">32</code>
  <code name="hole.drill">200</code>
  <code name="hole.dwell-drill">200</code>
  <code name="hole.peck">200</code>
  <code name="hole.chip-break">203</code>
  <code name="hole.ream">201</code>
  <code name="hole.dwell-ream">201</code>
  <code name="hole.tap">206</code>
  <code name="hole.left-tap">206</code>
  <code name="hole.rigid-tap">207</code>
  <code name="hole.left-rigid-tap">207</code>

  <on event="start"><line>BEGIN PGM {name} {units}</line></on>
  <on event="stock">
    <line>BLK FORM 0.1 Z X{x} Y{y} Z{z}</line>
    <line>BLK FORM 0.2 X{far-x} Y{far-y} Z{far-z}</line>
  </on>
  <on event="end">
    <line if="spindle-on">M5</line>
    <line if="coolant-on">M9</line>
    <line>M30</line>
  </on>
  <!-- A program that another may call has nothing before its END PGM, and Klartext has no code for {distance}. -->
  <on event="return"><line>{distance}</line></on>
  <on event="close"><line verified="off">END PGM {name} {units}</line></on>
  <on event="comment"><line>; {text}</line></on>

  <on event="rapid">
    <line unless="incremental">L X{x} Y{y} Z{z} A{a} B{b} C{c} {compensation} {!compensation}{!compensating}R0 FMAX</line>
    <line if="incremental">L IX{x} IY{y} IZ{z} IA{a} IB{b} IC{c} {compensation} {!compensation}{!compensating}R0 FMAX</line>
  </on>
  <on event="line">
    <line unless="incremental">L X{x} Y{y} Z{z} A{a} B{b} C{c} {compensation} F{feed}</line>
    <line if="incremental">L IX{x} IY{y} IZ{z} IA{a} IB{b} IC{c} {compensation} F{feed}</line>
  </on>
  <on event="arc">
    <line unless="relative">CC X{centre-x} Y{centre-y}</line>
    <line if="relative" unless="radius">CC IX{i} IY{j}</line>
    <line unless="helix">{!radius}C {?radius}CR {!incremental}X{x} {!incremental}Y{y} {?incremental}IX{x} {?incremental}IY{y}
          R{radius} {motion} F{feed}</line>
    <line if="helix">CP IPA{sweep} {!incremental}Z{z} {?incremental}IZ{z} {motion} F{feed}</line>
  </on>
  <on event="compensation"><line>L {compensation}</line></on>
  <on event="dwell">
    <line>CYCL DEF 9.0 DWELL TIME</line>
    <line>CYCL DEF 9.1 DWELL {seconds}</line>
  </on>
  <on event="path-mode">
    <line>CYCL DEF {path}.0 TOLERANCE</line>
    <line>CYCL DEF {path}.1 T{tolerance}</line>
  </on>
  <on event="stop"><line>M0</line></on>
  <on event="pause"><line>STOP</line></on>
  <on event="optional-stop"><line>M1</line></on>
  <on event="m-code"><line>M{number} {words}</line></on>
  <on event="orient"><line>M19</line></on>
  <on event="coolant"><line>{coolant}</line></on>
  <on event="spindle">
    <line if="new-speed">TOOL CALL S{speed}</line>
    <line>{spindle}</line>
  </on>

  <on event="tool-again"><line>TOOL CALL {tool} Z</line></on>
  <on event="tool-select"><line>TOOL DEF {tool}</line></on>
  <on event="tool-change">
    <line unless="at-home">L Z{z} R0 FMAX M91</line>
    <line if="spindle-on">M5</line>
    <line if="coolant-on">M9</line>
    <line>TOOL CALL {tool} "{name}" Z S{speed}</line>
  </on>

  <on event="work-offset">
    <line>CYCL DEF 247 DATUM SETTING ~</line>
    <line numbered="off" indented="on">Q339={index} ;DATUM NUMBER</line>
  </on>
  <on event="machine-rapid"><line>L X{x} Y{y} Z{z} A{a} B{b} C{c} R0 FMAX M91</line></on>
  <on event="machine-line"><line>L X{x} Y{y} Z{z} A{a} B{b} C{c} R0 F{feed} M91</line></on>

  <on event="tip-control"><line>M128</line></on>
  <on event="tip-control-end"><line>M129</line></on>
  <on event="tilt">
    <line>PLANE SPATIAL SPA{spatial-a} SPB{spatial-b} SPC{spatial-c} TURN FMAX {?negative}SEQ- {!negative}SEQ+</line>
  </on>
  <on event="tilt-end"><line>PLANE RESET STAY</line></on>

  <on event="hole">
    <line holes="drill dwell-drill peck">CYCL DEF {motion} DRILLING ~</line>
    <line holes="drill dwell-drill peck" numbered="off" indented="on">Q200={safety} ;SET-UP CLEARANCE ~</line>
    <line holes="drill dwell-drill peck" numbered="off" indented="on">Q201={depth} ;DEPTH ~</line>
    <line holes="drill dwell-drill peck" numbered="off" indented="on">Q206={feed} ;FEED RATE FOR PLNGNG ~</line>
    <line holes="drill dwell-drill peck" numbered="off" indented="on">Q202={step} ;PLUNGING DEPTH ~</line>
    <line holes="drill dwell-drill peck" numbered="off" indented="on">Q210=0 ;DWELL TIME AT TOP ~</line>
    <line holes="drill dwell-drill peck" numbered="off" indented="on">Q203={surface} ;SURFACE COORDINATE ~</line>
    <line holes="drill dwell-drill peck" numbered="off" indented="on">Q204={rise} ;2ND SET-UP CLEARANCE ~</line>
    <line holes="drill dwell-drill peck" numbered="off" indented="on">Q211={seconds} ;DWELL TIME AT DEPTH</line>
    <line holes="ream dwell-ream">CYCL DEF {motion} REAMING ~</line>
    <line holes="ream dwell-ream" numbered="off" indented="on">Q200={safety} ;SET-UP CLEARANCE ~</line>
    <line holes="ream dwell-ream" numbered="off" indented="on">Q201={depth} ;DEPTH ~</line>
    <line holes="ream dwell-ream" numbered="off" indented="on">Q206={feed} ;FEED RATE FOR PLNGNG ~</line>
    <line holes="ream dwell-ream" numbered="off" indented="on">Q211={seconds} ;DWELL TIME AT DEPTH ~</line>
    <line holes="ream dwell-ream" numbered="off" indented="on">Q208={out-feed} ;RETRACTION FEED RATE ~</line>
    <line holes="ream dwell-ream" numbered="off" indented="on">Q203={surface} ;SURFACE COORDINATE ~</line>
    <line holes="ream dwell-ream" numbered="off" indented="on">Q204={rise} ;2ND SET-UP CLEARANCE</line>
    <line holes="chip-break">CYCL DEF {motion} UNIVERSAL DRILLING ~</line>
    <line holes="chip-break" numbered="off" indented="on">Q200={safety} ;SET-UP CLEARANCE ~</line>
    <line holes="chip-break" numbered="off" indented="on">Q201={depth} ;DEPTH ~</line>
    <line holes="chip-break" numbered="off" indented="on">Q206={feed} ;FEED RATE FOR PLNGNG ~</line>
    <line holes="chip-break" numbered="off" indented="on">Q202={step} ;PLUNGING DEPTH ~</line>
    <line holes="chip-break" numbered="off" indented="on">Q210=0 ;DWELL TIME AT TOP ~</line>
    <line holes="chip-break" numbered="off" indented="on">Q203={surface} ;SURFACE COORDINATE ~</line>
    <line holes="chip-break" numbered="off" indented="on">Q204={rise} ;2ND SET-UP CLEARANCE ~</line>
    <line holes="chip-break" numbered="off" indented="on">Q212=0 ;DECREMENT ~</line>
    <line holes="chip-break" numbered="off" indented="on">Q213={pecks} ;NR OF BREAKS ~</line>
    <line holes="chip-break" numbered="off" indented="on">Q205=0 ;MIN. PLUNGING DEPTH ~</line>
    <line holes="chip-break" numbered="off" indented="on">Q211={seconds} ;DWELL TIME AT DEPTH ~</line>
    <line holes="chip-break" numbered="off" indented="on">Q208=99999 ;RETRACTION FEED RATE ~</line>
    <line holes="chip-break" numbered="off" indented="on">Q256={gap} ;DIST FOR CHIP BRKNG</line>
    <line holes="tap left-tap">CYCL DEF {motion} TAPPING ~</line>
    <line holes="tap left-tap" numbered="off" indented="on">Q200={safety} ;SET-UP CLEARANCE ~</line>
    <line holes="tap left-tap" numbered="off" indented="on">Q201={depth} ;DEPTH ~</line>
    <line holes="tap left-tap" numbered="off" indented="on">Q206={feed} ;FEED RATE FOR PLNGNG ~</line>
    <line holes="tap left-tap" numbered="off" indented="on">Q211={seconds} ;DWELL TIME AT DEPTH ~</line>
    <line holes="tap left-tap" numbered="off" indented="on">Q203={surface} ;SURFACE COORDINATE ~</line>
    <line holes="tap left-tap" numbered="off" indented="on">Q204={rise} ;2ND SET-UP CLEARANCE</line>
    <line holes="rigid-tap left-rigid-tap">CYCL DEF {motion} RIGID TAPPING ~</line>
    <line holes="rigid-tap left-rigid-tap" numbered="off" indented="on">Q200={safety} ;SET-UP CLEARANCE ~</line>
    <line holes="rigid-tap left-rigid-tap" numbered="off" indented="on">Q201={depth} ;DEPTH ~</line>
    <line holes="rigid-tap left-rigid-tap" numbered="off" indented="on">Q239={pitch} ;THREAD PITCH ~</line>
    <line holes="rigid-tap left-rigid-tap" numbered="off" indented="on">Q203={surface} ;SURFACE COORDINATE ~</line>
    <line holes="rigid-tap left-rigid-tap" numbered="off" indented="on">Q204={rise} ;2ND SET-UP CLEARANCE</line>
    <line>L X{x} Y{y} R0 FMAX M99</line>
  </on>

  <set name="macro.first-variable" value="1"/>
  <set name="macro.last-variable" value="99"/>
  <set name="macro.program-number" value="101"/>
  <code name="variable.global">Q{number}</code>
  <code name="variable.in-word">+{value}</code>
  <code name="formula.brackets">( {value} )</code>
  <code name="formula.sqrt">SQRT ( {value} )</code>
  <code name="formula.abs">ABS ( {value} )</code>
  <code name="formula.sin">SIN ( {value} )</code>
  <code name="formula.cos">COS ( {value} )</code>
  <code name="formula.tan">TAN ( {value} )</code>
  <code name="formula.atan">ATAN ( {value} )</code>
  <on event="assign"><line>{variable} = {value}</line></on>
  <on event="assign-if">
    <line>{spare} = {greater} - ( {lesser} )</line>
    <line>FN 12: IF +{spare} LT +0 GOTO LBL {label}</line>
    <line>FN 9: IF +{spare} EQU +0 GOTO LBL {label}</line>
    <line>{variable} = {value}</line>
    <line>LBL {label}</line>
  </on>
  <!-- Error 1004 is "range exceeded". -->
  <on event="alarm-if">
    <line>{spare} = {greater} - ( {lesser} )</line>
    <line>FN 12: IF +{spare} LT +0.0000001 GOTO LBL {label}</line>
    <line>FN 14: ERROR = 1004 ; {text}</line>
    <line>LBL {label}</line>
  </on>
  <on event="call"><line>CALL {!alone}LBL {!alone}{number} {?alone}PGM {?alone}{capitals}</line></on>
  <on event="macro-start">
    <line unless="alone">LBL {number}</line>
    <line if="alone">BEGIN PGM {capitals} {units}</line>
    <line if="alone">; Keep this as {capitals}.H. For each point: {x} = X, {y} = Y, {z} = Z, then CALL PGM {capitals}, and then L X+{x} Y+{y} Z+{z}</line>
  </on>
  <on event="macro-end">
    <line unless="alone">LBL 0</line>
    <line if="alone">END PGM {capitals} {units}</line>
  </on>
</post>
