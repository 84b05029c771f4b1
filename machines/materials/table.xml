<?xml version="1.0" encoding="UTF-8"?>
<materials version="1">
  <material name="steel-1045">
    <source>Medium-carbon steel, such as C45; near ISCAR's kc 1675, mc 0.24 (VDI 3323 group 3). Radial share assumed. Needs calibrating</source>
    <kienzle kc="1700" mc="0.24" radial="0.4"/>
  </material>
  <material name="low-alloy-steel">
    <source>Tempered steel, such as 42CrMo4; between ISCAR's kc 1725 (VDI 3323 group 8) and Tabellenbuch Zerspantechnik's 2200, both at mc 0.24. Radial share assumed. Needs calibrating</source>
    <kienzle kc="2100" mc="0.25" radial="0.45"/>
  </material>
  <material name="tool-steel">
    <source>Annealed tool steel, 200 HB; ISCAR's kc and mc (VDI 3323 group 10). Radial share assumed. Needs calibrating</source>
    <kienzle kc="2450" mc="0.23" radial="0.45"/>
  </material>
  <material name="hardened-steel">
    <source>Hardened steel, 55 HRC; ISCAR's kc (VDI 3323 group 38). Its mc and radial share are assumed. Needs calibrating</source>
    <kienzle kc="4600" mc="0.25" radial="0.7"/>
  </material>
  <material name="stainless-steel" modulus="193">
    <source>Austenitic steel, such as 304; ISCAR's kc, whose mc is 0.20 (VDI 3323 group 14). Radial share assumed. Needs calibrating</source>
    <kienzle kc="2150" mc="0.21" radial="0.5"/>
  </material>
  <material name="cast-iron" modulus="110">
    <source>Grey iron, such as GJL-250; within ISCAR's kc 1150 to 1350, mc 0.20 to 0.28 (VDI 3323 groups 15, 16). Radial share assumed. Needs calibrating</source>
    <kienzle kc="1160" mc="0.26" radial="0.4"/>
  </material>
  <material name="nodular-iron" modulus="170">
    <source>Ferritic nodular iron, 160 HB; ISCAR's kc and mc (VDI 3323 group 17). Radial share assumed. Needs calibrating</source>
    <kienzle kc="1225" mc="0.25" radial="0.4"/>
  </material>
  <material name="chilled-iron" modulus="180">
    <source>Chilled cast iron, 400 HB; ISCAR's kc (VDI 3323 group 40). Its mc and radial share are assumed. Needs calibrating</source>
    <kienzle kc="4600" mc="0.25" radial="0.7"/>
  </material>
  <material name="brass" modulus="100">
    <source>Free-cutting brass; typical values, where ISCAR has kc 700, mc 0.27 (VDI 3323 group 26). Radial share assumed. Needs calibrating</source>
    <kienzle kc="780" mc="0.18" radial="0.3"/>
  </material>
  <material name="aluminium" modulus="71">
    <source>Wrought alloy, such as 7075; near Ktc 767, Kte 27.7, Krc 169, Kre 26.6 for 7075-T6 in Chin. J. Mech. Eng., doi 10.1186/s10033-021-00536-9, table 5. Needs calibrating</source>
    <linear ktc="800" kte="28" krc="170" kre="30" kac="-220" kae="-1.5"/>
  </material>
  <material name="aluminium-6061" modulus="69">
    <source>6061-T6, assumed equal to the similar 6082-T6 in Chin. J. Mech. Eng., doi 10.1186/s10033-021-00536-9, table 5, whose Ktc of 244 for 6061 is implausibly low. Needs calibrating</source>
    <linear ktc="631" kte="13" krc="99" kre="10" kac="-273" kae="-2.8"/>
  </material>
  <material name="titanium" modulus="114">
    <source>Ti-6Al-4V; typical values, between ISCAR's kc 1245 (2022) and 2110 (2017) for VDI 3323 group 37. Radial and axial values assumed. Needs calibrating</source>
    <linear ktc="1750" kte="23" krc="320" kre="45" kac="-620" kae="-2.5"/>
  </material>
  <material name="nickel-alloy" modulus="200">
    <source>Nickel-based alloy, such as Inconel 718; ISCAR's kc and mc (VDI 3323 groups 33 to 35). Radial share assumed. Needs calibrating</source>
    <kienzle kc="3300" mc="0.24" radial="0.5"/>
  </material>
  <material name="steel-35">
    <source>Steel 35 after Leshchenko (2021), but with a sharp edge and little wear, both assumed. Needs calibrating</source>
    <shear stress="480" yield="315" strain="2.5" edge-radius="0.02" wear="0.05" friction="0.22" action="30"/>
  </material>
</materials>
