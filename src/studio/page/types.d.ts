// The shapes of the page's data and of the server's answers. This file is not served.

type Point = [x: number, y: number];
type Box = { min: Point; max: Point };
type Pose = { x: number; y: number; heading: number };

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
type Problem = { status: string; message: string; help: string };
type Choice = { name: string; help: string };
type Named = [name: string, text: string];

interface Session {
  version: string;
  menus: Record<"layers" | "objectives" | "exports" | "generators", Choice[]>;
  examples: Named[];
  robots: Named[];
  /** Whether the first of them was named on the command line. */
  robot_given?: boolean;
  /** The name and the path of the profile that Save writes. */
  robot_file: Named;
  most_bytes: number;
  file: {
    key: string;
    name: string;
    writable: boolean;
    revision?: string | null;
    map?: string | null;
    unread?: Unread | null;
    error?: Problem;
  } | null;
}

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

type Sonar = { port: number; x: number; y: number; facing: number };

/** What a robot is made of. Lengths are in mm. */
interface Build {
  left_wheel_diameter: number;
  right_wheel_diameter: number;
  track: number;
  radius: number;
  gear_ratio: number;
  left_motor: string;
  right_motor: string;
  floor: string;
  sonars: Sonar[];
  bumper: number | null;
  bar: { ahead: number; width: number } | null;
}

type Described = { toml: string; floor: string; doubt: string | null; robot: Omit<Build, "floor"> };
type Tape = Partial<
  Record<"went" | "turned", string | null> &
    Record<"line" | "bow" | "pointer" | "first_gap" | "gap", number | null>
>;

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

interface Room {
  room: number;
  robot: { radius: number; margin: number; speed: number; track: number };
  objective: string;
  /** Millimetres to the map's unit. */
  mm: number | null;
  radius: number;
  vertices: number;
  area: number | null;
  /** The outlines of where the robot's centre may be. */
  reach: Point[][] | null;
}

type Command = {
  turn?: number;
  drive?: number;
  wait?: number;
  look?: true;
  motor?: { port: string; degrees: number };
  beep?: true;
  button?: true;
  square?: number;
  arrive?: number;
};

interface Route {
  status: "ok";
  route: number;
  path: Point[];
  length: number;
  clearance: number | null;
  seconds: number | null;
  commands: Command[] | null;
  order: number[];
  misfit: string | null;
  doubt: string | null;
  patrol: { seen_fraction: number; optimal: boolean; cut_short: boolean; unseen: Point[][] } | null;
  risk: number | null;
  fixes: { kind: string; at: Point; wall: Point }[];
  doubts: Point[][];
  faces: Point[][];
  advice: string | null;
}

interface Refusal extends Problem {
  status: "blocked" | "no-route";
  at: Point;
  nearest?: Point | null;
  between?: [Point, Point];
}

type Moment = Pose & { seconds: number; command: number };

interface Simulation {
  timeline: Moment[];
  collision: { command: number; at: Point; contact: Point } | null;
  tracks: { points: Point[]; collided: boolean }[];
  risk: {
    runs: number;
    collision_rate: number;
    end_spread_95: number;
    worst_command: number | null;
  };
}

type Layer = { polygons: Point[][]; holes: Point[][]; segments: Point[][]; points: Point[] };
type Sight = { eye: Point; polygon: Point[]; area: number };
type Guards = { guards: Point[]; views: Point[][]; lower_bound: number; optimal: boolean };
type Mark = {
  role: string;
  points: Point[];
  label: string | null;
  from: number;
  until: number | null;
};
type Lesson = {
  list_title: string;
  steps: { text: string; list: string[] }[];
  marks: Mark[];
  cut_short: boolean;
  nodes: { born: number; fork: { from: number; asks_x: boolean; children: number[] } | null }[];
  trail: number[];
};

interface Run {
  number: number;
  active: boolean;
  stopping: boolean;
  stage: string;
  fraction: number;
  pose: Pose | null;
  true_pose: Pose | null;
  command: number | null;
  status: string | null;
  seconds: number;
  end_doubt: number | null;
  task: string;
  doubt: number | null;
  echoes: Point[];
  commands: number;
  doing: Command | null;
  found: Point[][];
  detour: Point[];
  counted: boolean;
  end: number | null;
  ranges: (number | null)[];
  pressed: boolean | null;
  tape: Tape | null;
  calibrated: string | null;
  message: string;
  help: string;
}

type Unread = [what: string, polygons: { outline: Point[]; holes: Point[][] }[]][];

/** Another reading of a drawing, in which the trip has a route. */
interface Remedy {
  flags: string[];
  length: number;
  map: string;
  unread: Unread;
}

interface Imported {
  map: string;
  unread: Unread;
  vertices: number;
  format: string;
  notes: { warning: boolean; text: string; guess?: string }[];
  layers: { name: string; kind: string; count: number }[];
}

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
  run: Run | null;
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
