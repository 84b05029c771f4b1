<?xml version="1.0" encoding="UTF-8"?>
<macro version="1" kind="lathe">
  <description>Feeds in by as much as a plain bar and the machine give under a steady finishing cut</description>

  <measured name="force" setting="springback.force" range="springback.range">radial force of the cut in N, minus in a bore</measured>
  <fixed name="holding" setting="work.holding" above="0">1 between centres, 2 in a chuck, 3 in a chuck with a tailstock</fixed>
  <fixed name="origin" setting="centres.origin">Z of the headstock centre or the jaws in mm</fixed>
  <fixed name="span" setting="work.span" above="0">length from the headstock to the far end in mm</fixed>
  <fixed name="diameter" setting="work.diameter" above="0">diameter of the bar in mm</fixed>
  <fixed name="modulus" setting="work.modulus">modulus of the bar in GPa</fixed>
  <fixed name="head" setting="headstock.compliance">give of the headstock in um per N</fixed>
  <fixed name="tail" setting="tailstock.compliance">give of the tailstock in um per N</fixed>
  <fixed name="carriage" setting="machine.compliance">give of the carriage in um per N</fixed>
  <move name="load" key="cutting">1 in a cut, 0 in a rapid</move>

  <let name="t">(z - origin) / span</let>
  <let name="t" if="0 > t">0</let>
  <let name="t" if="t > 1">1</let>
  <!-- L³ / (3·E·I) in µm/N, with I = π·D⁴ / 64. -->
  <let name="beam">span / diameter</let>
  <let name="beam">beam * beam * beam * 64 / (3 * 3.1415927 * modulus * diameter)</let>
  <let name="give">head * (1 - t) * (1 - t) + t * t * (tail + beam * (1 - t) * (1 - t))</let>
  <let name="give" if="holding > 1.5">head + beam * t * t * t</let>
  <!-- A tailstock takes back a part of that. t is now how far the far end would give without it. -->
  <let name="t">head + beam * t * t * (3 - t) / 2</let>
  <let name="give" if="holding > 2.5">give - t * t / (head + beam + tail)</let>
  <let name="give">load * force * (give + carriage) / 1000</let>
  <!-- A drill on the axis is pushed no way. -->
  <let name="give" if="0.001 > abs(x)">0</let>
  <let name="give" if="0 > x">-give</let>
  <let name="x">x - give</let>
</macro>
