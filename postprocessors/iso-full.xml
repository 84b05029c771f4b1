<?xml version="1.0" encoding="UTF-8"?>
<post version="1" extends="iso">
  <description>An ISO control with tool tables, compensation and canned cycles; for other posts to extend</description>

  <code name="feed-mode.per-turn">G95</code>
  <code name="length.register">G43</code>
  <code name="compensation.off">G40</code>
  <code name="compensation.left">G41</code>
  <code name="compensation.right">G42</code>
  <code name="coolant.mist">M7</code>
  <code name="path.blend">G64</code>
  <code name="path.exact">G61</code>

  <code name="return.start">G98</code>
  <code name="return.clearance">G99</code>
  <code name="hole.chip-break">G73</code>
  <code name="hole.left-tap">G74</code>
  <code name="hole.drill">G81</code>
  <code name="hole.dwell-drill">G82</code>
  <code name="hole.peck">G83</code>
  <code name="hole.tap">G84</code>
  <code name="hole.ream">G85</code>
  <code name="hole.bore-stop">G86</code>
  <code name="hole.dwell-ream">G89</code>

  <on event="hole-end"><line>G80</line></on>
  <on event="compensation"><line>{plane} {compensation} D{radius-register} D{diameter}</line></on>
  <on event="tool-select"><line>T{tool}</line></on>
  <on event="tool-change"><line>T{tool} M6</line></on>
  <on event="orient"><line>M19</line></on>
</post>
