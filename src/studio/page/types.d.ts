// The shapes of the page's own data; answers.d.ts has the server's. This file is not served.

type Box = { min: Point; max: Point };

type PolygonShape = { kind: "polygon"; points: Point[]; holes: Point[][] };
type RectShape = { kind: "rect"; corner: Point; width: number; height: number; rotate: number };
type CircleShape = { kind: "circle"; centre: Point; radius: number };
type WallShape = { kind: "wall"; points: Point[]; thickness: number };
type Shape = (PolygonShape | RectShape | CircleShape | WallShape) & {
  name?: string;
  floor?: boolean;
  soft?: boolean;
  movable?: boolean;
  /** The floor that a new room begins with, which the first outline replaces. */
  starter?: boolean;
};
type Place = { name: string; at: Point };

type Visit = { heading: number | null; steps: string[] };

interface Trip {
  /** Empty for the map's own start and goal. */
  name: string;
  robot: string | null;
  start: Point | null;
  heading: number;
  stops: Point[];
  /** For the stop of the same index. */
  visits: Visit[];
  /** With none, the robot's usual one. */
  objective: string | null;
  risk: number | null;
  best_order: boolean;
  keep_last: boolean;
  reverse: boolean;
  come_home: boolean;
  end_heading: number | null;
  pause: number;
  patrol: boolean;
  range: number | null;
}

type Where = Point | string;
type StopJson = Where | { at: Where; heading?: number; do?: string[] };
interface TripJson {
  start?: Where;
  heading?: number;
  robot?: string;
  objective?: string;
  stops: StopJson[];
  best_order?: boolean;
  keep_last?: boolean;
  return?: boolean;
  reverse?: boolean;
  end_heading?: number;
  pause?: number;
}
type TripsJson = {
  start?: Where;
  heading?: number;
  goal?: Where;
  trips?: Record<string, TripJson>;
};

/** A picture to trace over: its upper left corner, which it is turned about, and a pixel's size. */
type Backdrop = { picture: Blob; corner: Point; pixel: number; rotate: number; opacity: number };

/** All that Undo brings back. It is never changed in place, so identity tells what is new. */
interface Doc {
  name: string;
  /** Whether this is the map that the studio was given. */
  linked: boolean;
  units: string | null;
  geoOrigin: Point | null;
  /** What the reader left out of its file, though it may be a wall. */
  unread?: Unread;
  /** The map's own first. `trip` stands in for the one at `tripIndex`. */
  trips: Trip[];
  tripIndex: number;
  /** Trips that name a place which the map lacks, as its file has them. */
  brokenTrips: Record<string, TripJson>;
  shapes: Shape[];
  places: Place[];
  trip: Trip;
  backdrop: Backdrop | null;
}

type Mode = "robot" | "draw" | "plan" | "learn" | "drive";
type Picked = {
  type: "shape" | "place" | "stop" | "start" | "probe";
  index: number;
  vertex?: number;
  /** Further shapes that are picked with it. */
  also?: number[];
};
type Handle = { at: Point; role: "vertex" | "insert" | "size" | "turn"; index: number };
type Child = Node | string | null | undefined | false | Child[];
type Named = [name: string, text: string];

interface Settings {
  robot: Named;
  /** A profile that was changed here and not saved, and what its file held before. */
  edited: { robot: Named; base: string | null } | null;
  /** The width of the next door, in mm. */
  door: number;
  margin: number | null;
  point: boolean;
  snap: boolean;
  /** The grid's step, or null for one that suits the zoom. */
  grid: number | null;
}

interface Draft {
  doc: Doc;
  saved: Doc;
  past: Doc[];
  revision: string | null;
  settings: Settings;
  mode: Mode;
  /** When it was kept, in ms. */
  time?: number;
}

/** What a robot is made of. Lengths are in mm. */
type Build = Robot & { floor: string };
/** What has been measured so far in a calibration. */
type Measured = Partial<Tape>;

/** Which brick to use, and the world of an emulated one. */
interface Rig {
  port: string;
  start: string;
  speed: string;
  /** Empty for what suits the robot. */
  floor: string;
  sizes: number[] | null;
  boxes: Point[];
  replan: boolean | null;
}

type Unread = Imported["unread"];

/** Colours are the names of the theme's custom properties, and widths are in pixels. */
type Ink = {
  fill?: string;
  stroke?: string;
  width?: number;
  dash?: number[];
  alpha?: number;
  fillAlpha?: number;
};

interface State {
  session: Session;
  doc: Doc;
  /** The document as it was last opened or saved. */
  saved: Doc;
  past: Doc[];
  future: Doc[];
  revision: string | null;
  settings: Settings;
  mode: Mode;
  tool: string;
  picked: Picked | null;
  /** The points that the tool has been given so far, and a length being typed for the next. */
  sketch: Point[];
  typed: string;
  cursor: Point | null;
  dragging: boolean;
  layers: string[];
  grown: boolean;
  sight: boolean;
  guards: boolean;
  fan: boolean;
  topic: string | null;
  probe: Point | null;
  seed: number;
  /** The player's place: a lesson's step, or a simulation's seconds. */
  position: number;
  playing: boolean;
  speed: number;
  run: RunState | null;
  /** Where the robot has driven, until the map or the trip changes. */
  trail: Point[];
  rig: Rig;
  /** A trip on from the end of a run, which is shown in place of the map's. */
  onward: (Trip & { onward: number }) | null;
  /** The corners of a box that is being drawn round shapes to pick them. */
  marquee: Point[] | null;
  /** Why the server cannot be used, if it cannot. */
  outage: Problem | null;
  dialog: (() => HTMLElement) | null;
  toast: { text: string; bad: boolean } | null;
  theme: "light" | "dark";
  large: boolean;
}
