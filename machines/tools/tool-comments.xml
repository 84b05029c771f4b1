<?xml version="1.0" encoding="UTF-8"?>
<!-- How CAM systems and machinists describe tools in comments. docs/tools.md gives the meaning.
     Of each kind of element the first that fits is taken. -->
<tool-comments version="1">
  <!-- Carbide Create's dummy. -->
  <skip pattern="^TOOL/MILL,0.1,0.05,"/>
  <!-- FreeCAD repeats a tool's name as it leaves it. -->
  <skip pattern="^FINISH OPERATION"/>

  <change pattern="^M6 T{number}"/>
  <change pattern="^M06 T{number}"/>
  <change pattern="^T{number} M6$"/>
  <change pattern="^CHANGE TOOL BIT TO"/>
  <change pattern="^CHANGE TOOL :"/>
  <change pattern="^CHANGE TOOL TO"/>
  <change pattern="^TOOL NAME"/>
  <change pattern="^CHANGE BIT TO"/>
  <change pattern="^CHANGE TO ~{}"/>

  <number pattern="^T{number}(*)"/>
  <number pattern="^T = {number}(*)"/>
  <number pattern="^T{number}"/>
  <number pattern="^T = {number}"/>
  <!-- With the letter typed for the zero. -->
  <number pattern="^TO{number} ="/>
  <number pattern="^T = &quot;{number}&quot;"/>
  <number pattern="| T{number} |"/>
  <number pattern="TOOL - {number} "/>
  <number pattern="^TOOL {number} "/>
  <number pattern="^TOOL #{number}"/>
  <number pattern="^TOOL NO. {number}"/>
  <number pattern="; T{number}$"/>
  <number pattern="^#{number}~ D="/>
  <number pattern="^{number}_=_"/>
  <number pattern="^{number}_-_"/>

  <!-- What a name may hold beside the tool's diameter. -->
  <ignore words="XY STOCK TO LEAVE - {:signed}, Z STOCK TO LEAVE - {:signed}, | H{} | D{}, | D{} | H{}, | H{}, FOR_* $, THRU COOLANT, THROUGH COOLANT,
                 LOC {}, {} LOC, {} OAL, OAL {}, L={}, LEN {}, LENGTH {}, {} LONG, STICKOUT {}, STICK OUT {}, {} STICKOUT, {} SHANK, SHANK {}"/>
  <!-- A comment that is not on a tool's own line, and has no number, may hold only these and a kind. -->
  <plain words="MM, IN, INCH, INCHES, DIA, DIAM, DIAMETER, DIAMETRE, DEG, DEGREE, DEGREES, RAD, RADIUS, CR, HSS, CARBIDE, CARB, CRB, COBALT,
                SOLID, VHM, TIN, TIALN, COATED, FLUTE, FLUTES, FL, TWIST, JOBBER, STUB, SCREW MACH, LONG, SHORT, ROUGHING, NOSE, END, BIT, TIP,
                UP CUT, DOWN CUT, SPIRAL, UNC, UNF, NO, LTR, LETTER, NC, TC, TOOL, NAME, WITH, CENTR, CHERN, CHIST, CHISTO, WORK STEP"/>

  <!-- A comment with one of these tells of the work, and its sizes are not the tool's. -->
  <operation words="HOLE, HOLES, DEEP, DEPTH, DP, THRU, THROUGH, PLACES, PLCS, PLS, POCKET, POCKETS, STEPOVER, PASS, PASSES,
                    ^STOCK, ^MATERIAL, ^MATL, FLAT BAR, JIG, TOP, TEXT, NEXT, OFF, TO Z, TROU, TROUS, OTV, TIEF, BOHRUNG, BOHRUNGEN"/>

  <kind shape="none" words="LOLLIPOP, LOLLI, DOVE TAIL, THREAD MILL, THREADMILL, THREAD-MILL, RADIUS MILL, CORNER ROUND, CORNER ROUNDING,
                            ROUND OVER, ^RADIUS$, ^RADIUS.FCSTD, FORM MILL, PROBE, BARREL, LENS, CIRCLE SEGMENT, UNDERCUT, BACK SPOT,
                            TURNING THREADING, TURNING GROOVING, TURNING GENERAL, TURNING BORING, LASER, PLASMA, WATERJET,
                            NPT, BSP, BSPT, -{} TAP DRILL, M{} TAP DRILL, TAP DRILL M{}, ^HOLDER$"/>
  <kind shape="t-slot" words="T-SLOT, T SLOT, SLOT MILL, SLITTING SAW, WOODRUFF, KEY SEAT, KEY CUTTER, SAW"/>
  <!-- Its pilot is not given. A slender cone lies within the real tool. -->
  <kind shape="spot" point="45" words="CENTER DRILL, CENTRE DRILL, CTR DRILL, C-DRILL, CENTROVKA, ZENTRIERBOHRER"/>
  <kind shape="spot" words="SPOT DRILL, SPOT, SPOTTING, SPOTTER, NC-ANBOHRER, ANBOHRER, SV. CENTR, SVERLO CENTR, SVERLO.CENTR"/>
  <kind shape="taper" words="TAPERED, TAPERED BALL NOSE, TAPER MILL, TAPER END MILL"/>
  <kind shape="taper" pattern="^TOOL/MILL, {}, {}, {}, {:positive}"/>
  <kind shape="ball" words="BALL, BALL NOSE, BALL END, BALL MILL, BALL END MILL, BEM, BM, BN, SPHERE, SPHERICAL, KUGELFRAESER"/>
  <kind shape="bull" words="BULL, BULL NOSE, HOG NOSE, TORUS, TORUSFRAESER"/>
  <kind shape="chamfer" words="CHAMFER, CHAMFER MILL, CHAMF, COUNTER SINK, CSINK, CSK, C'SINK, FASENFRAESER, FASEFRAESER, SENKER, KEGELSENKER,
                               ZENKOVKA, FREZA FAS, FREZA FASKA"/>
  <kind shape="v" words="V-BIT, V BIT, VEE, V-CUTTER, ENGRAVER, ENGRAVE, ENGRAVING"/>
  <kind shape="face" words="FACE MILL, SHELL MILL, FLY CUTTER, SURFACING, PLANFRAS, PLANFRAESER, MESSERKOPF"/>
  <kind shape="flat" words="SLOT DRILL"/>
  <kind shape="drill" words="DRILL, DRILL BIT, DRILLING, DRL, CHAMDRILL, BOHRER, SPIRALBOHRER, FORET, BORR, SVERLO"/>
  <kind shape="flat" words="END MILL, EM, E.M., FEM, FLAT, SQUARE, ROUGHER, MILL, CUTTER, ROUTER BIT, {}FL, REAM, REAMER, TAP, TAPRH, TAPLH,
                            COUNTER BORE, CBORE, BORING BAR, BORING HEAD, FRAISE, ALESOIR, TARAUD, FRAESER, SCHAFTFRAESER, HORNFRAS,
                            REIBAHLE, GEWINDEBOHRER, FRAS, FRESA, FREZA, RAZVERTKA, ZENKER, CEKOVKA, REZEC, MIKROBOR"/>

  <!-- Fusion and HSMWorks. -->
  <form fixed="on" pattern="^D={d} CR={corner}"/>
  <form fixed="on" pattern="^D={d} * ZMIN="/>
  <!-- hyperMILL. -->
  <form fixed="on" pattern="DM={d} CR={corner}"/>
  <!-- NX. -->
  <form fixed="on" pattern="^D={d} R={corner} F={cut} L={}"/>
  <form fixed="on" pattern="^D={d} R={corner}"/>
  <form fixed="on" pattern="^DIA OUTIL = {d}"/>
  <!-- Mastercam. -->
  <form fixed="on" pattern="TOOL DIA. - {d}"/>
  <form fixed="on" pattern="LEN. - {} * DIA. - {d}"/>
  <form fixed="on" pattern="| DIA {d}"/>
  <form fixed="on" pattern="| DIA. {d}"/>
  <!-- SolidWorks CAM. -->
  <form fixed="on" pattern="^ID={} DIA-{d}"/>
  <!-- PowerMill. -->
  <form fixed="on" pattern="^TOOL DIA.: {d}"/>
  <form fixed="on" pattern="^TOOL DIAMETER: {d}"/>
  <form fixed="on" pattern="^TIP RADIUS: {corner}"/>
  <!-- FreeCAD. -->
  <form fixed="on" pattern="COMPENSATED TOOL PATH. DIAMETER: {d:mm}"/>
  <!-- Carbide Create, and others that write for CutViewer. -->
  <form fixed="on" pattern="^TOOL/MILL, {d}, {corner}, {}, {point:twice}"/>
  <form fixed="on" pattern="^TOOL/DRILL, {d}, {point}"/>
  <!-- pcb2gcode. -->
  <form fixed="on" pattern="^MILL DIAMETER {d}"/>
  <form fixed="on" pattern="^CUTTER DIAMETER {d}"/>
  <form fixed="on" pattern="^DRILL SIZE {d}"/>
  <!-- A list of lengths and radii, as Klartext's TOOL DEF has them. -->
  <form fixed="on" pattern="^L{} R{d:twice}"/>
  <form fixed="on" shape="turn" pattern="NOSE RADIUS: {corner}, TOOL TIP: {tip}"/>

  <!-- Names, as in Mastercam, GibbsCAM and Estlcam, and as machinists type them. Each needs a kind beside it. -->
  <form pattern="#{d:centre} CENTER"/>
  <form pattern="NO. {d:centre} CENTER"/>
  <form pattern="#{d:screw}-{} * TAP"/>
  <form pattern="NO. {d:screw}-{}"/>
  <form pattern="^{d:screw}-{} * TAP"/>
  <form pattern="#{d:drill} * DRILL"/>
  <form pattern="NO. {d:drill} DRILL"/>
  <form pattern="LTR. {d:drill} * DRILL"/>
  <form pattern="LETTER {d:drill} * DRILL"/>
  <form pattern="TAP * M{d:mm}"/>
  <form pattern="M{d:mm} * TAP"/>
  <form pattern="M{d:mm} * TAPRH"/>
  <form pattern="^{d:marked}"/>
  <form pattern="^{d:decimal} "/>
  <form pattern="{d} DIA"/>
  <form pattern="DIA {d}"/>
  <form pattern="DIA. {d}"/>
  <form pattern="DIAMETER {d}"/>
  <form pattern="DIAMETER: {d}"/>
  <form pattern="DIAMETRE {d}"/>
  <form pattern="D = {d}"/>
  <form pattern="D{d}"/>
  <form pattern="^{d} EM"/>
  <form pattern="^{d} FLAT"/>
  <form pattern="^{d} BALL"/>
  <form pattern="^{d} END MILL"/>
  <form pattern="^{d} FACE MILL"/>
  <form pattern="^{d} DRILL"/>
  <form pattern="EM {d:decimal}"/>
  <form pattern="DRL {d:decimal}"/>
  <form pattern="DRILL {d:decimal}"/>
  <form pattern="END MILL {d:decimal}"/>
  <form pattern="MILL_-_{d}"/>
  <form pattern="DRILL_-_{d}"/>
  <form pattern="^CHAMFER MILL {d}/"/>
  <form pattern="^{d:mm} X {:marked}"/>
  <form pattern="{d:marked}"/>
  <form pattern="TIP {d:decimal}"/>
  <!-- Tools in NX are often named by their sizes alone. -->
  <form shape="flat" pattern="^D{d}$"/>
  <form shape="flat" pattern="^D{d}R{corner}$"/>
  <!-- FreeCAD's name may give only the shape. The diameter follows. -->
  <form pattern="^TC:"/>

  <detail pattern="XY STOCK TO LEAVE - {leave-xy:signed}"/>
  <detail pattern="Z STOCK TO LEAVE - {leave-z:signed}"/>
  <!-- Fusion gives a drill's whole angle, and half a cutter's. -->
  <detail shapes="drill spot" pattern="TAPER={point}DEG"/>
  <detail shapes="chamfer" pattern="TAPER={point}DEG * COUNTER SINK"/>
  <detail pattern="TAPER={point:twice}DEG"/>
  <detail shapes="chamfer" pattern="{point:side} DEG"/>
  <detail shapes="chamfer" pattern="{point:side} DEGREE"/>
  <detail shapes="chamfer" pattern="/{point:side}DEG"/>
  <detail shapes="taper" pattern="^TOOL/MILL, {}, {}, {cut},"/>
  <detail shapes="drill spot chamfer v" pattern="{point} DEG"/>
  <detail shapes="drill spot chamfer v" pattern="{point} DEGREE"/>
  <detail shapes="drill spot chamfer v" pattern="{point} DEGREES"/>
  <detail shapes="drill spot chamfer v" pattern="{point} POINT"/>
  <detail pattern="RAYON = {corner}"/>
  <detail shapes="flat bull" pattern="{corner:decimal} RAD"/>
  <detail shapes="flat bull" pattern="{corner:decimal} CR"/>
  <detail pattern="CR={corner}"/>
  <detail shapes="flat bull" pattern="R{corner}"/>
  <detail shapes="flat bull" pattern="{corner}R"/>
  <detail shapes="bull" pattern="{corner:decimal} R"/>
  <detail shapes="bull" pattern="X {corner:decimal}"/>

  <!-- In inches: number and letter drills, numbered screws, and the bodies of centre drills. -->
  <gauge name="drill" sizes="1=.228 2=.221 3=.213 4=.209 5=.2055 6=.204 7=.201 8=.199 9=.196 10=.1935 11=.191 12=.189 13=.185
    14=.182 15=.18 16=.177 17=.173 18=.1695 19=.166 20=.161 21=.159 22=.157 23=.154 24=.152 25=.1495 26=.147 27=.144 28=.1405
    29=.136 30=.1285 31=.12 32=.116 33=.113 34=.111 35=.11 36=.1065 37=.104 38=.1015 39=.0995 40=.098 41=.096 42=.0935 43=.089
    44=.086 45=.082 46=.081 47=.0785 48=.076 49=.073 50=.07 51=.067 52=.0635 53=.0595 54=.055 55=.052 56=.0465 57=.043 58=.042
    59=.041 60=.04 A=.234 B=.238 C=.242 D=.246 E=.25 F=.257 G=.261 H=.266 I=.272 J=.277 K=.281 L=.29 M=.295 N=.302 O=.316 P=.323
    Q=.332 R=.339 S=.348 T=.358 U=.368 V=.377 W=.386 X=.397 Y=.404 Z=.413"/>
  <gauge name="screw" sizes="0=.06 1=.073 2=.086 3=.099 4=.112 5=.125 6=.138 8=.164 10=.19 12=.216"/>
  <gauge name="centre" sizes="00=.125 0=.125 1=.125 2=.1875 3=.25 4=.3125 5=.4375 6=.5 7=.625 8=.75"/>
</tool-comments>
