<?xml version="1.0" encoding="UTF-8"?>
<machine version="1" extends="trunnion-fanuc">
  <description>Trunnion mill whose table, cradle and head have bodies; the sizes are made up</description>
  <!-- The face of the table lies on the A axis, 50 mm below the work origin. -->
  <body name="table" on="C" cylinder="250,-40,0"/>
  <body name="cradle" on="A" box="-200,-110,-130,200,110,-41"/>
  <body name="cradle's left arm" on="A" cylinder="200,-240,-200" along="X"/>
  <body name="cradle's right arm" on="A" cylinder="200,200,240" along="X"/>
  <body name="left bearing" on="base" box="-340,-130,-300,-241,130,120"/>
  <body name="right bearing" on="base" box="241,-130,-300,340,130,120"/>
  <body name="bed" on="base" box="-340,-300,-340,340,300,-300"/>
  <!-- These count from the spindle's gauge point. -->
  <body name="spindle nose" on="spindle" cylinder="130,0,90"/>
  <body name="head" on="spindle" box="-130,-130,90,130,300,500"/>
</machine>
