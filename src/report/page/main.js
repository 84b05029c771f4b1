// Joins the controls to the view and the listing.
"use strict";

const FACTORS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10000];
/** @type {Record<Layer, string>} */
const LAYER_NAMES = { part: "part", blank: "blank", stock: "cut stock", fixtures: "fixtures", tool: "tool", rapids: "rapids" };

/** @type {(id: string) => HTMLInputElement} */
const control = id => /** @type {HTMLInputElement} */ (byId(id));
/** @type {(tool: Tool) => string} */
const toolName = tool => tool.number < 0 ? "the loaded tool" : `T${tool.number}`;

/** @type {(colour: string, text: string) => HTMLElement} */
function legendRow(colour, text) {
  const swatch = element("i");
  swatch.style.background = colour;
  return element("div", swatch, text);
}

class Viewer {
  /** @param {Scenery} scenery @param {Listing} listing */
  constructor(scenery, listing) {
    const { path, original } = scenery;
    const none = { ends: [], colours: [], indices: [] };
    const findings = listing.data.findings;
    this.scenery = scenery;
    this.listing = listing;
    this.measures = measures(scenery);
    this.mileage = mileage(path);
    this.size = bounds(scenery).size;
    /** @type {Picture} */
    this.picture = {
      cuts: none,
      rapids: none,
      original: original ? legsOf(original, FEED, i => tipAt(original, i), () => ORIGINAL_COLOUR) : none,
      stand: standAt(scenery, path.count - 1, 1),
      // The cut stock would hide a part, and be hidden by it.
      hidden: new Set(scenery.part && !scenery.is_lathe ? ["stock"] : []),
      marks: findings.filter(one => one.at).map(one => /** @type {Triple} */ ((one.at || []).slice(0, 3))),
    };
    const [canvas, overlay] = ["view", "overlay"].map(id => /** @type {HTMLCanvasElement} */ (byId(id)));
    byId("hint").textContent = `${scenery.is_lathe ? "Drag" : "Drag to turn, drag with the right button"} to move, and scroll to zoom.`;
    this.view = (scenery.is_lathe ? flatView : solidView)(canvas, overlay, scenery, this.picture);
  }

  start() {
    const { scenery, picture, view } = this;
    const deviation = this.measures.find(measure => measure.name === "deviation");
    for (const name of view.names)
      byId("views").append(Object.assign(element("button", name), {
        onclick() {
          view.standard(name);
          view.draw();
        },
      }));
    for (const layer of /** @type {Layer[]} */ (Object.keys(LAYER_NAMES)))
      if (layer === "tool" || layer === "rapids" || scenery[layer])
        this.addSwitch(layer);
    byId("colour").append(...["tool", ...this.measures.map(measure => measure.name)].map(name => element("option", name)));
    const first = scenery.original && deviation || this.measures.find(measure => measure.name === "force");
    control("colour").value = first ? first.name : "tool";
    byId("magnifier").hidden = !scenery.original;
    if (scenery.original && deviation)
      control("magnify").value = String(FACTORS.filter(factor => factor * deviation.most / 1000 < this.size / 25).length - 1);
    control("colour").onchange = control("magnify").oninput = () => this.paint();
    control("progress").oninput = () => this.slide();
    addEventListener("resize", view.draw);
    byId("remarks").textContent = this.remarks().join(" ");
    view.standard(view.names[0]);
    this.paint();
    this.place(picture.stand);
  }

  /** @param {Layer} layer */
  addSwitch(layer) {
    const hidden = this.picture.hidden;
    const box = Object.assign(element("input"), { type: "checkbox", id: `show-${layer}`, checked: !hidden.has(layer) });
    box.onchange = () => {
      hidden[box.checked ? "delete" : "add"](layer);
      this.view.draw();
    };
    byId("layers").append(element("label", box, LAYER_NAMES[layer]));
  }

  remarks() {
    const { path, undrawn, is_lathe: isLathe, has_contours: hasContours, stock } = this.scenery;
    return [
      path.given > path.count
        ? `The path is thinned from ${path.given} points to ${path.count}, within ${brief(path.stray)} mm; findings are not.` : "",
      this.scenery.is_cut_short ? "The path ends before the first block that could not be read." : "",
      undrawn ? `Not drawn, since their place is not known: ${undrawn} of the cuts.` : "",
      hasContours ? "Under the control's cutter compensation, the contour is drawn and not the tool's centre." : "",
      stock ? `The cut stock is simulated, as it is at the end${isLathe ? "" : ", without undercuts"}.` : "",
    ];
  }

  paint() {
    const { path, tools, original } = this.scenery;
    const factor = FACTORS[Number(control("magnify").value)];
    const measure = this.measures.find(one => one.name === control("colour").value);
    /** @type {Colouring} */
    let colour = index => TOOL_COLOURS[cell(path.tool, index) % TOOL_COLOURS.length];
    let rows = [...new Set(path.tool)].slice(0, 16).map(i => legendRow(TOOL_COLOURS[i % TOOL_COLOURS.length], toolName(tools[i])));
    if (measure) {
      const range = measure.most - measure.least;
      const ramp = range > 0 ? RAMP : [RAMP[1]];
      const width = range / (ramp.length - 1) || 1;
      colour = (index, share) => {
        const value = measure.of(index) + (measure.isOfPoints ? (1 - share) * (measure.of(index - 1) - measure.of(index)) : 0);
        return ramp[Math.min(Math.max(Math.round((value - measure.least) / width), 0), ramp.length - 1)];
      };
      rows = [element("div", measure.unit), ...ramp.map((ink, i) => legendRow(ink, brief(measure.least + i * width))).reverse()];
    }
    rows.push(legendRow(RAPID_COLOUR, "rapid"), ...original ? [legendRow(ORIGINAL_COLOUR, "as programmed")] : []);
    refill(byId("legend"), ...rows, ...factor > 1 ? [element("b", `correction × ${factor}`)] : []);
    byId("factor").textContent = `× ${factor}`;
    this.picture.cuts = legsOf(path, FEED, i => magnified(path, i, factor), colour);
    this.picture.rapids = legsOf(path, RAPID, i => magnified(path, i, factor), () => RAPID_COLOUR);
    this.view.draw();
  }

  /** @param {Stand} stand */
  place(stand) {
    const { path, is_lathe: isLathe } = this.scenery;
    
    const rate = `${Number(cell(path.feed, stand.index).toPrecision(4))} ${isLathe ? "mm/rev" : "mm/min"}`;
    const feed = cell(path.way, stand.index) === FEED ? rate : "rapid";
    this.picture.stand = stand;
    const tip = placeName(stand.tip, isLathe, this.listing.data.in_inches);
    refill(byId("position"), ...withWholeNumbers([toolName(stand.tool), tip, feed].join(" · ")));
    this.listing.showSource(cell(path.file, stand.index), cell(path.line, stand.index), false);
    this.view.draw();
  }

  slide() {
    const sums = this.mileage;
    const reached = sums[sums.length - 1] * (Number(control("progress").value) / Number(control("progress").max));
    const index = sums.findIndex(sum => sum >= reached);
    this.picture.chosen = undefined;
    this.place(standAt(this.scenery, index, index ? (reached - sums[index - 1]) / (sums[index] - sums[index - 1]) : 1));
  }

  /** @param {Finding} finding */
  goTo(finding) {
    const { scenery, mileage: sums } = this;
    const index = finding.line ? legOf(scenery.path, finding) : -1;
    const at = finding.at;
    if (index < 0 && !at)
      return;
    const stand = standAt(scenery, Math.max(index, 0), 1);
    if (at)
      Object.assign(stand, { tip: at.slice(3, 6), axis: at.slice(6, 9), tool: scenery.tools.find(tool => tool.number === at[9]) || stand.tool });
    const spot = at ? /** @type {Triple} */ (at.slice(0, 3)) : stand.tip;
    const widest = Math.max(3, ...(stand.tool.cutter || []).filter((_, i) => i % 2 === 0).map(Math.abs));
    const come = sums[stand.index] - distance(stand.tip, tipAt(scenery.path, stand.index));
    control("progress").value = String(Number(control("progress").max) * come / sums[sums.length - 1]);
    if (scenery.stock && (finding.kind === "rapid" || finding.text.includes("stock")) && !control("show-stock").checked)
      control("show-stock").click();
    this.picture.chosen = spot;
    this.view.goTo(spot, Math.max(Math.min(scenery.is_lathe ? 24 : 14 * widest, this.size), 3 * distance(spot, stand.tip)));
    this.place(stand);
  }
}

function main() {
  /** @type {PageData} */
  const data = JSON.parse(byId("data").textContent || "");
  const listing = new Listing(data);
  /** @type {Viewer | undefined} */
  let viewer;
  byId("program").hidden = !data.view && data.findings.length === 0;
  if (data.view && (data.view.is_lathe || element("canvas").getContext("webgl"))) {
    byId("viewer").hidden = false;
    viewer = new Viewer(data.view, listing);
    viewer.start();
  } else if (data.view) {
    byId("side").prepend(element("p", "This browser has no WebGL, so the path is not drawn."));
  }
  listing.showFindings(finding => viewer && viewer.goTo(finding));
}

main();
