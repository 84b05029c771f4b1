// The findings and the program's lines. The user's text enters the page only as text nodes.
"use strict";

const FINDINGS_AT_ONCE = 200;
const LINES_AROUND = 4;

/** @type {(id: string) => HTMLElement} */
const byId = id => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, ...inside: (Node | string)[]) => HTMLElementTagNameMap[Tag]} */
function element(tag, ...inside) {
  const made = document.createElement(tag);
  made.append(...inside);
  return made;
}

/** @type {(parent: HTMLElement, ...inside: (Node | string)[]) => void} */
function refill(parent, ...inside) {
  parent.textContent = "";
  parent.append(...inside);
}

/** A browser would break a line within Y-0.5, and leave the number without its sign.
 * @type {(text: string) => (Node | string)[]} */
const withWholeNumbers = text => text.split(/(\S-\d[\d.]*)/).map((part, i) => i % 2 ? element("data", part) : part);

/** @type {(point: number[], isLathe: boolean, inInches: boolean) => string} */
function placeName(point, isLathe, inInches) {
  const [unit, decimals] = inInches ? [25.4, 4] : [1, 3];
  const [x, y, z] = point.map((value, axis) => ((isLathe && axis === 0 ? 2 : 1) * value / unit).toFixed(decimals));
  return isLathe ? `Ø${x} Z${z}` : `X${x} Y${y} Z${z}`;
}

class Listing {
  /** @param {PageData} data */
  constructor(data) {
    this.data = data;
    this.lines = data.sources.map(source => {
      /** @type {Map<number, string>} */
      const lines = new Map();
      let next = 1;
      for (const entry of source.lines)
        if (typeof entry === "number")
          next = entry;
        else
          lines.set(next++, entry);
      return lines;
    });
  }

  /** @param {number} file @param {number} line @param {boolean} isFaulty */
  showSource(file, line, isFaulty) {
    const rows = [];
    for (let i = line - LINES_AROUND; file >= 0 && line > 0 && i <= line + LINES_AROUND; i++) {
      const text = this.lines[file].get(i);
      if (text !== undefined)
        rows.push(element(i === line ? "b" : "span", `${String(i).padStart(5)}  ${text}`));
    }
    byId("source").className = isFaulty ? "faulty" : "";
    byId("source-title").textContent = file >= 0 && line > 0 ? `${this.data.sources[file].name}, line ${line}` : "";
    const isLeftOut = rows.length === 0 && file >= 0 && line > 0;
    refill(byId("source"), ...isLeftOut ? ["Of a long program, only the lines\nnear a finding are kept here."] : rows);
  }

  /** @param {Finding} finding @param {(finding: Finding) => void} choose */
  entry(finding, choose) {
    const heading = [finding.is_warning ? "Warning" : "Error"];
    const name = finding.file > 0 ? this.data.sources[finding.file].name : finding.name;
    heading.push(...[finding.kind || "", name || "", finding.line ? `line ${finding.line}` : ""].filter(word => word));
    const at = finding.at;
    const isLathe = Boolean(this.data.view && this.data.view.is_lathe);
    const place = at ? `${isLathe && finding.kind === "gouge" ? " a side" : ""}, at ${placeName(at, isLathe, this.data.in_inches)}` : "";
    heading.push(...at && at[9] >= 0 ? [`T${at[9]}`] : []);
    const run = finding.first ? `; the worst of lines ${finding.first} to ${finding.last}` : "";
    const button = element("button", element("b", heading.join(" · ")),
      ...withWholeNumbers(finding.text + place + run + (finding.more ? `; and ${finding.more} more like this` : "")),
      element("code", ...withWholeNumbers(finding.file >= 0 && this.lines[finding.file].get(finding.line) || "")));
    button.className = finding.is_warning ? "doubtful" : "bad";
    button.onclick = () => {
      document.querySelectorAll("[aria-current]").forEach(other => other.removeAttribute("aria-current"));
      button.setAttribute("aria-current", "true");
      choose(finding);
      this.showSource(finding.file, finding.line, true);
    };
    return element("li", button);
  }

  /** Errors come first. A long list grows on request, which keeps the page quick.
   * @param {(finding: Finding) => void} choose */
  showFindings(choose) {
    const all = this.data.findings;
    const waiting = all.filter(one => !one.is_warning).concat(all.filter(one => one.is_warning));
    const more = byId("more");
    more.onclick = () => {
      const count = Math.max(FINDINGS_AT_ONCE, all.length - waiting.length);
      waiting.splice(0, count).forEach(finding => byId("findings").append(this.entry(finding, choose)));
      more.hidden = waiting.length === 0;
      more.textContent = `Show more of the other ${waiting.length}`;
    };
    more.click();
    byId("findings-title").textContent = all.length === 0 ? ""
      : `${all.length} finding${all.length === 1 ? "" : "s"}${this.data.left_out ? `, and ${this.data.left_out} too many to keep` : ""}`;
  }
}
