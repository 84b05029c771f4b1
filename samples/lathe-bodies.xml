<?xml version="1.0" encoding="UTF-8"?>
<machine version="1" extends="lathe-fanuc">
  <description>Turret lathe whose headstock, chuck and turret have bodies; the sizes are made up</description>
  <!-- Where the face of the chuck is, in work coordinates. Set it for each job. -->
  <set name="table.centre" value="0,0,-100"/>
  <body name="chuck" on="base" cylinder="210,-90,0"/>
  <body name="headstock" on="base" box="-250,-250,-500,250,250,-130"/>
  <!-- These count from the point on the turret's rim from which the tools' lengths are measured. -->
  <body name="turret" on="turret" cylinder="340,0,80" at="170,0,0"/>
  <body name="turret's housing" on="turret" box="40,-130,80,340,130,400"/>
</machine>
