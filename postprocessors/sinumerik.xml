<?xml version="1.0" encoding="UTF-8"?>
<post version="1" extends="iso-full" dialect="sinumerik">
  <description>Siemens Sinumerik 840D mill</description>

  <set name="output.line-length" value="250"/>
  <set name="output.block-numbers" value="on"/>
  <set name="output.block-max" value="99999999"/>
  <!-- A quotation mark would end a message, and $PATH in a comment files the program elsewhere. -->
  <set name="comment.punctuation" value="!#&amp;()*+,-./:&lt;=&gt;?@[]^_"/>
  <set name="arc.turns" value="1000"/>
  <set name="compensation.square-entry" value="on"/>
  <set name="tool.retracts" value="on"/>
  <set name="tool.own-offsets" value="on"/>
  <set name="offset.count" value="99"/>

  <number name="offset" least-digits="2"/>

  <!-- G70 and G71 would leave feeds in the machine's own unit. -->
  <code name="units.inch">G700</code>
  <code name="units.mm">G710</code>
  <code name="offset.5"/>
  <code name="offset.6"/>
  <code name="path.exact"/>
  <code name="path.exact-stop">G60</code>
  <code name="hole.drill">CYCLE81</code>
  <code name="hole.dwell-drill">CYCLE82</code>
  <code name="hole.peck">CYCLE83</code>
  <code name="hole.chip-break">CYCLE83</code>
  <code name="hole.rigid-tap">CYCLE84</code>
  <code name="hole.left-rigid-tap">CYCLE84</code>
  <code name="hole.tap">CYCLE840</code>
  <code name="hole.left-tap">CYCLE840</code>
  <code name="hole.ream">CYCLE85</code>
  <code name="hole.dwell-ream">CYCLE85</code>
  <code name="hole.bore-shift">CYCLE86</code>
  <code name="hole.bore-stop"/>

  <on event="start"><line numbered="off">; {!returns}%_N_{name}_MPF {?returns}%_N_{name}_SPF</line></on>
  <on event="return">
    <line>{distance}</line>
    <line>M17</line>
  </on>
  <on event="preamble">
    <line>G17 G40 {units} G90 G94</line>
    <line>{!returns}G54 G64</line>
  </on>
  <on event="comment"><line numbered="off">; {text}</line></on>
  <on event="message"><line>MSG("{text}")</line></on>

  <on event="rapid"><line>{plane} {distance} {motion} {compensation} X{x} Y{y} Z{z} A{a} B{b} C{c}</line></on>
  <on event="line">
    <line>{plane} {distance} {feed-mode} {motion} {compensation} X{x} Y{y} Z{z} A{a} B{b} C{c} F{feed}</line>
  </on>
  <on event="arc">
    <line>{plane} {distance} {feed-mode} {motion} X{x} Y{y} Z{z} A{a} B{b} C{c} I{i} J{j} K{k} CR={radius} TURN={extra-turns} F{feed}</line>
  </on>
  <on event="thread"><line>{distance} G33 X{x} Y{y} Z{z} {?across}I{pitch} {!across}K{pitch}</line></on>
  <on event="compensation"><line>{plane} {compensation}</line></on>
  <on event="spindle">
    <line if="limit">G26 S{limit}</line>
    <inherited/>
  </on>
  <on event="dwell"><line>G4 F{seconds}</line></on>
  <on event="path-mode"><line>{path}</line></on>
  <on event="orient"><line>SPOS={angle} {!angle}SPOS=0</line></on>

  <on event="hole">
    <line if="opens">{plane} {distance} {feed-mode} F{feed}</line>
    <line holes="drill">MCALL {motion}({top},{surface},{safety},{bottom})</line>
    <line holes="dwell-drill">MCALL {motion}({top},{surface},{safety},{bottom},,{seconds})</line>
    <line holes="peck">MCALL {motion}({top},{surface},{safety},{bottom},,{first-depth},,0,0,0,1,1,,0,0,{seconds},{gap})</line>
    <line holes="chip-break">MCALL {motion}({top},{surface},{safety},{bottom},,{first-depth},,0,0,0,1,0,,0,{gap},{seconds},0)</line>
    <line holes="rigid-tap left-rigid-tap">MCALL {motion}({top},{surface},{safety},{bottom},,{seconds},5,,{pitch},0,{speed},{speed})</line>
    <line holes="tap">MCALL {motion}({top},{surface},{safety},{bottom},,{seconds},4,3,1)</line>
    <line holes="left-tap">MCALL {motion}({top},{surface},{safety},{bottom},,{seconds},3,4,1)</line>
    <line holes="ream dwell-ream">MCALL {motion}({top},{surface},{safety},{bottom},,{seconds},{feed},{out-feed})</line>
    <line holes="bore-shift" unless="left-hand">MCALL {motion}({top},{surface},{safety},{bottom},,{seconds},3,{aside-x},{aside-y},{lift},{angle})</line>
    <line holes="bore-shift" if="left-hand">MCALL {motion}({top},{surface},{safety},{bottom},,{seconds},4,{aside-x},{aside-y},{lift},{angle})</line>
    <line>G0 X{x} Y{y}</line>
  </on>
  <on event="hole-end"><line>MCALL</line></on>

  <on event="tool-change">
    <line unless="at-home">G90 G0 SUPA Z{z} D0</line>
    <line if="spindle-on">M5</line>
    <line if="coolant-on">M9</line>
    <line>T{tool} T="{name}"</line>
    <line>M6</line>
    <line>D1</line>
  </on>
  <on event="length"><line>D{edge} {!edge}D0</line></on>

  <on event="work-offset"><line>{offset} {!offset}G5{index}</line></on>
  <on event="set-offset"/>
  <on event="set-position"/>
  <on event="home"/>
  <!-- SUPA keeps the tool's length, so that is taken off for the block and put back. -->
  <on event="machine-rapid">
    <line>{distance} G0 SUPA X{x} Y{y} Z{z} A{a} B{b} C{c} {?z}{!at-tip}D0</line>
    <line if="z" unless="at-tip">D{edge}</line>
  </on>
  <on event="machine-line">
    <line>{distance} {feed-mode} G1 SUPA X{x} Y{y} Z{z} A{a} B{b} C{c} {?z}{!at-tip}D0 F{feed}</line>
    <line if="z" unless="at-tip">D{edge}</line>
  </on>

  <on event="tip-control"><line>TRAORI</line></on>
  <on event="tip-control-end"><line>TRAFOOF</line></on>
  <!-- Mode 27 turns about Z, then Y, then X. Put the name of the machine's swivel data between the quotation marks. -->
  <on event="tilt">
    <line unless="negative">CYCLE800(0,"",0,27,{x},{y},{z},{spatial-c},{spatial-b},{spatial-a},0,0,0,1)</line>
    <line if="negative">CYCLE800(0,"",0,27,{x},{y},{z},{spatial-c},{spatial-b},{spatial-a},0,0,0,-1)</line>
  </on>
  <on event="tilt-end"><line>CYCLE800()</line></on>

  <!-- A file holds one program, so the subprogram is a section of it, after the end. -->
  <set name="macro.first-variable" value="50"/>
  <set name="macro.last-variable" value="99"/>
  <code name="variable.global">R{number}</code>
  <code name="variable.in-word">={value}</code>
  <code name="formula.brackets">({value})</code>
  <code name="formula.sqrt">SQRT({value})</code>
  <code name="formula.abs">ABS({value})</code>
  <code name="formula.sin">SIN({value})</code>
  <code name="formula.cos">COS({value})</code>
  <code name="formula.tan">TAN({value})</code>
  <code name="formula.atan">ATAN2({value},1)</code>
  <on event="assign"><line>{variable}={value}</line></on>
  <on event="assign-if">
    <line>IF ({greater}) > ({lesser})</line>
    <line>{variable}={value}</line>
    <line>ENDIF</line>
  </on>
  <!-- SETAL need not stop the program, so it is held until the value is mended. -->
  <on event="alarm-if">
    <line>WHILE ({greater}) > ({lesser})</line>
    <line>SETAL(65000,"{text}")</line>
    <line>M0</line>
    <line>ENDWHILE</line>
  </on>
  <on event="loop"><line>WHILE {greater} > {lesser}</line></on>
  <on event="loop-end"><line>ENDWHILE</line></on>
  <on event="call">
    <line unless="alone">REPEAT TRAM_{capitals} TRAM_{capitals}_END</line>
    <line if="alone">{capitals}</line>
  </on>
  <on event="macro-start">
    <line unless="alone">TRAM_{capitals}:</line>
    <line numbered="off" if="alone">PROC {capitals}</line>
    <line numbered="off" if="alone">; Keep this as {capitals}.SPF. For each point: {x}=X {y}=Y {z}=Z, then {capitals}, and then G1 X={x} Y={y} Z={z}</line>
  </on>
  <on event="macro-end"><line>{!alone}TRAM_{capitals}_END: {?alone}RET</line></on>
</post>
