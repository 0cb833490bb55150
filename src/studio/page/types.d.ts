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
  /** A wall that was put between two rooms, whose thickness the next wall does not take. */
  partition?: boolean;
};
type Place = { name: string; at: Point };

type Visit = { heading: number | null; steps: string[] };

interface Trip {
  /** Empty for the map's own start and goal. */
  name: string;
  /** A preset, or a key of the document's `profiles`. */
  robot: string;
  /** Whether the map names no robot for it, so that `robot` is the one assumed. */
  robotAssumed: boolean;
  /** In mm, in place of the profile's. */
  margin: number | null;
  /** Whether it is planned for a point, and so not for driving. */
  point: boolean;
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
  margin?: number;
  risk?: number;
}
type TripsJson = {
  start?: Where;
  heading?: number;
  goal?: Where;
  trips?: Record<string, TripJson>;
};

/** A picture to trace over: its upper left corner, which it is turned about, and a pixel's size. */
type Backdrop = { picture: Blob; corner: Point; pixel: number; rotate: number; opacity: number };

/**
 * All that a user has made. What is shown, planned, exported and driven follows from it alone.
 * It is never changed in place, so identity tells what is new.
 */
interface Doc {
  /** The same for every version of one room. */
  id: string;
  name: string;
  /** Whether it was read from the map that the studio was given. */
  linked: boolean;
  /** Whether it is a ready room or a JSON map just as it was opened, and so holds no work. */
  untouched: boolean;
  /** The TOML of each profile that is no preset, by its path from the map's folder. */
  profiles: Record<string, string>;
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

/** How the tools behave. Nothing here bears on a route. */
interface Settings {
  /** The width of the next door, in mm. */
  door: number;
  snap: boolean;
  /** The grid's step, or null for one that suits the zoom. */
  grid: number | null;
}

/** The corners that a tool has been given so far. */
type Outline = { tool: string; sketch: Point[] };

/** The parts of the state that the browser keeps. */
type Kept = Pick<
  State,
  | "doc"
  | "saved"
  | "past"
  | "future"
  | "shelf"
  | "revision"
  | "bases"
  | "settings"
  | "mode"
  | "tool"
  | "sketch"
  | "dropped"
  | "calibration"
  | "rig"
>;

interface Draft extends Kept {
  version: 2;
  /** The start of the studio that it was kept under. */
  launch: number | null;
  /** When it was kept, in ms. */
  time: number;
}

/** A draft with no version, in which the robot was no part of the document. */
interface FirstDraft {
  version?: undefined;
  doc: Doc;
  saved: Doc;
  past: Doc[];
  revision: string | null;
  settings: Partial<Settings> & {
    robot: Named;
    edited?: { robot: Named; base: string | null } | null;
    margin: number | null;
    point: boolean;
  };
  mode: Mode;
  time?: number;
}

type CalibrationStep = "wiring" | "line" | "spin" | "auto";
type TestResult = Pick<RunState, "status" | "message" | "help" | "tape" | "calibrated">;

interface Calibration {
  steps: CalibrationStep[];
  /** The index of the step in hand; past the last when all are done. */
  step: number;
  /** The robot when the calibration began. */
  before: Robot;
  /** The robot that drives this step's test; once all are done, the calibrated one. */
  current: Robot;
  /** Of the line, in mm. */
  length: number;
  measured: Measured;
  /** The id of the run that drives this step's test, and how that ended. */
  run: number | null;
  result: TestResult | null;
}

/** A straight stretch of wall that a door can be cut into. */
interface DoorSite {
  from: Point;
  to: Point;
  /** The index of its shape. */
  shape: number;
}

/** The door that was cut last, which can still be moved. Lengths are in the map's units. */
type Door = { before: Doc; after: Doc; site: DoorSite; offset: number; width: number };

/** What a robot is made of. Lengths are in mm. */
type Build = Robot & { floor: string; clutter?: number };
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
  /** Whether the room has clutter along its walls, and real echoes. */
  livedIn?: boolean;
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
  /** The document as its file was last read or written, or as it was last downloaded. */
  saved: Doc;
  past: Doc[];
  future: Doc[];
  /** Rooms that were left with unsaved work. */
  shelf: Doc[];
  /** Of the map's file, when it was last read or written here. */
  revision: string | null;
  /** What each profile's file held when it was last read or written here. */
  bases: Record<string, string>;
  calibration: Calibration | null;
  door: Door | null;
  /** An outline that was given up, which Undo brings back when it has come back to `doc`. */
  dropped: (Outline & { doc: Doc }) | null;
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
  /** Whether the studio went away while a robot was driving. */
  lostWhileDriving: boolean;
  /** The number of the run after which the user saw the robot stand still. */
  seenStill: number | null;
  rig: Rig;
  /** A trip on from the end of a run, which is shown in place of the map's. */
  onward: (Trip & { onward: number; rest: boolean }) | null;
  /** The end of a run whose rest the user has turned down. */
  declinedRest: number | null;
  /** A run log that is shown in place of the document, with the room that it was recorded in. */
  replay: (Replayed & { name: string; doc: Doc }) | null;
  /** The corners of a box that is being drawn round shapes to pick them. */
  marquee: Point[] | null;
  /** Why the server cannot be used, if it cannot. */
  outage: Problem | null;
  dialog: (() => HTMLElement) | null;
  toast: { text: string; bad: boolean } | null;
  theme: "light" | "dark";
  large: boolean;
}
