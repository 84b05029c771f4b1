# Writes a dynamometer's recording of a full slot, 2 mm deep, from the force on each tooth. Ktc 1800, Kte 25, Krc 700,
# Kre 30, Kac -200, Kae -2, unless set. Each variable below may be set with -v; `feed` must be.
function otherwise(value, usual) { return value == "" ? usual : value }

# Tooth i stands out by (runout/2)·cos(2πi/N), and cuts what the nearest earlier tooth has left.
function chip(tooth, sine,    back, h, least) {
    for (back = 1; back <= flutes; back++) {
        h = back * feed * sine + runout / 2 * (cos(turn * tooth / flutes) - cos(turn * (tooth - back) / flutes))
        if (back == 1 || h < least) least = h
    }
    return least
}

# Into force[], in Tram's axes. At the entry the cut widens from the front of the cutter, and at the exit it opens there.
function cut(t,    tooth, slice, phi, h, ft, fr) {
    force["x"] = force["y"] = force["z"] = 0
    for (tooth = 0; tooth < flutes; tooth++)
        for (slice = 0; slice < slices; slice++) {
            phi = turn * (t * speed / 60 - tooth / flutes) - lag * (slice + 0.5) / slices + 0.1
            if (sin(phi) <= 0 || (h = chip(tooth, sin(phi))) <= 0) continue
            if (before && sin(phi) < 1 - (t - before) / ramp) continue
            if (after && sin(phi) > (seconds - after - t) / ramp) continue
            ft = 2 / slices * (ktc * h + 25); fr = 2 / slices * (krc * h + 30)
            force["x"] += -ft * cos(phi) - fr * sin(phi)
            force["y"] += ft * sin(phi) - fr * cos(phi)
            force["z"] += 2 / slices * (-200 * h - 2)
        }
}

BEGIN {
    turn = 8 * atan2(1, 1)
    flutes = otherwise(flutes, 2); speed = otherwise(speed, 3011); ktc = otherwise(ktc, 1800); krc = otherwise(krc, 700)
    seconds = otherwise(seconds, 1.2); ramp = 0.1; slices = lag ? 6 : 1   # lag: of the helix over the depth, in radians
    before = otherwise(before, 0.2); after = otherwise(after, 0.2)        # seconds in the air
    unit = otherwise(unit, 1)                                             # in N
    split(otherwise(axes, "x y z"), channels, " ")                        # what Fx, Fy and Fz read, as in "y x -z"
    print otherwise(header, "time,fx,fy,fz")
    for (i = 0; i < 5000 * seconds; i++) {
        cut(t = i / 5000)
        row = sprintf("%.4f", t)
        for (c = 1; c <= 3; c++) {
            value = (channels[c] ~ /-/ ? -1 : 1) * force[substr(channels[c], length(channels[c]))]
            seed = (seed * 16807 + 1) % 2147483647
            row = row sprintf(",%.6f", (value + c * (offset + drift * t) + noise * (seed / 1073741823 - 1)) / unit)
        }
        print row
    }
}
