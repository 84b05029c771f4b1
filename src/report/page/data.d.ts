// What page_data.c writes, and what the scripts share. Lengths are in mm, and a lathe's X is a radius.

type Triple = [number, number, number];

/** Each point ends a leg. A column that never changes has one cell. */
interface Track {
  count: number;
  given: number; // before thinning
  stray: number;
  x: number[];
  y: number[];
  z: number[];
  way: number[]; // 0 for a jump, 1 for a rapid, 2 for a feed
}

type Column = "i" | "j" | "k" | "dx" | "dy" | "dz" | "line" | "file" | "tool" | "feed" | "force" | "deflection";
type FullTrack = Track & Record<Column, number[]>;

/** Triangles; or for a lathe the edges of a section; or for a milled stock its tops, with
 * a grid of the first x and y, the bottom, the two pitches and the count across. */
interface Shape {
  corners: number[];
  faces: number[];
  edges: number[];
  grid: number[];
  tops: (number | null)[];
}

type Piece = "cutter" | "shank" | "holder";
type Tool = { number: number; is_insert?: boolean } & Partial<Record<Piece, number[]>>;
type Thing = "part" | "fixtures" | "blank" | "stock";
type Layer = Thing | "rapids" | "tool";

type Scenery = Partial<Record<Thing, Shape>> & {
  is_lathe: boolean;
  has_contours: boolean;
  is_cut_short: boolean;
  undrawn: number;
  path: FullTrack;
  original?: Track;
  tools: Tool[];
};

interface Finding {
  line: number;
  file: number; // below 0 for one that is no program, which has a name
  name?: string;
  kind?: string;
  text: string;
  is_warning?: boolean;
  first?: number;
  last?: number;
  more?: number;
  at?: number[]; // the point, the tool's tip, its axis and its number
}

interface PageData {
  findings: Finding[];
  left_out: number;
  in_inches: boolean;
  sources: { name: string; lines: (string | number)[] }[]; // a number is that of the next line
  view?: Scenery;
}

/** Where the tool stands: on the leg that ends at the point `index`. */
interface Stand {
  index: number;
  tip: Triple;
  axis: Triple;
  tool: Tool;
}

type Colouring = (index: number, share: number) => string;

/** Legs to draw, each with two ends, a colour and the index of its end in the track. */
interface Legs {
  ends: number[];
  colours: string[];
  indices: number[];
}

/** All that a view shows beside the bodies. */
interface Picture {
  cuts: Legs;
  rapids: Legs;
  original: Legs;
  stand: Stand;
  hidden: Set<Layer>;
  marks: Triple[];
  chosen?: Triple;
}

interface View {
  names: string[];
  draw(): void;
  standard(name: string): void;
  goTo(point: Triple, size: number): void;
}

// Debian's three.js has no declarations for its global build.
declare const THREE: any;
