// The server's answers. This file is made from the Rust types, and is not served.
// To bring it up to date: NXTPATH_WRITE_TYPES=1 cargo test --lib the_pages_types

interface Answers {
  "stop": RunState;
  "status": RunState;
  "session": Session;
  "stamp": FileStamp;
  "save": Saved;
  "tidy": MapText;
  "parts": FloorParts;
  "import": Imported;
  "generate": MapText;
  "profile": ProfileText;
  "describe": Described;
  "calibrate": Calibrated;
  "save-profile": Done;
  "steps": Done;
  "room": OpenedRoom;
  "plan": PlanAnswer;
  "explain": Refusal;
  "remedies": Remedies;
  "simulate": Simulation;
  "export": Exported;
  "layer": CaptionedLayer;
  "see": Sight;
  "guards": Guards;
  "lesson": Lesson;
  "devices": Devices;
  "drive": RunState;
  "log": LogText;
  "replay": Replayed;
  "boxes": Done;
  "sense": RunState;
  "test": RunState;
}

type Bar = { ahead: number, width: number, };

type Calibrated = { toml: string, settled: boolean, };

type CaptionedLayer = { caption: string, layer: Layer, };

type Choice = { name: string, help: string, };

type Collision = { command: number, at: Point, contact: Point, };

type Command = { turn?: number, drive?: number, wait?: number, look?: boolean, square?: number, arrive?: number, motor?: { port: string, degrees: number, speed: number }, beep?: boolean, button?: boolean, };

type Coverage = { seen_fraction: number, optimal: boolean, cut_short: boolean, unseen: Array<Array<Point>>, };

type Described = { toml: string, floor: string, doubt: string | null, robot: Robot, };

type Devices = { ports: Array<[string, string]>, };

type Done = Record<symbol, never>;

type DrawingLayer = { name: string, kind: string, count: number, };

type Explanation = { status: string, kind: NoRouteKind, message: Message, help: Message, which: string | null, at: Point | null, obstacle: string | null, nearest: Point | null, largest_radius: number | null, closed_at: Point | null, };

type Exported = { extension: string, text: string, omission: string | null, };

type FileStamp = { stamp: string, };

type Fix = { kind: FixKind, at: Point, wall: Point, };

type FixKind = "look" | "square";

type FloorParts = { parts: Array<Polygon>, };

type Format = "json" | "wkt" | "pol" | "movingai" | "svg" | "dxf" | "geojson" | "ros" | "image" | "sh3d" | "pdf" | "valetudo";

type GivenFile = { key: string, name: string, writable: boolean, revision: string | null, map: string | null, unread: Array<[string, Array<Polygon>]> | null, error?: Problem, };

type Guards = { guards: Array<Point>, views: Array<Array<Point>>, lower_bound: number, optimal: boolean, };

type Guess = "swings" | "tints" | "paint" | "rooms" | "lettering" | "ground" | "labels" | "doorways";

type HubPort = "A" | "B" | "C" | "D" | "E" | "F";

type Imported = { map: string, unread: Array<[string, Array<Polygon>]>, vertices: number, format: Format, notes: Array<Note>, layers: Array<DrawingLayer>, joined: boolean | null, };

type Layer = { count: number, polygons: Array<Array<Point>>, holes: Array<Array<Point>>, segments: Array<[Point, Point]>, points: Array<Point>, seen_by: Array<number>, };

type Lesson = { list_title: string, steps: Array<LessonStep>, marks: Array<Mark>, cut_short: boolean, nodes: Array<SearchNode>, trail: Array<number>, };

type LessonStep = { text: string, list: Array<string>, };

type LogText = { text: string, };

type MapText = { map: string, };

type Mark = { role: Role, points: Array<Point>, label: string | null, from: number, until: number | null, };

type Menus = { layers: Array<Choice>, objectives: Array<Choice>, exports: Array<Choice>, generators: Array<Choice>, };

type Message = string;

type Moment = { seconds: number, command: number, x: number, y: number, heading: number, };

type MotionFit = { corrections: number, within_radius: number, largest_mm: number, drift_deg_per_m: number | null, };

type MotorPort = "A" | "B" | "C";

type Movement = "forwards" | "backwards" | "left" | "right";

type NoRouteKind = "inside-obstacle" | "outside-room" | "too-near-wall" | "too-narrow" | "walled-off" | "invalid-request";

type NodeFork = { from: number, asks_x: boolean, children: [number, number], };

type Note = { warning: boolean, text: Message, guess: Guess | null, };

type Objective = "shortest" | "fastest" | "safest" | "any" | "reliable";

type OpenedRoom = { room: number, robot: Robot, objective: Objective, mm: number | null, radius: number, vertices: number, area: number | null, reach: Array<Array<Point>> | null, };

type OtherReading = { flags: Array<string>, length: number, map: string, unread: Array<[string, Array<Polygon>]>, };

type PlanAnswer = Route | Refusal;

type Playback = { radius: number, routes: Array<TimedChain>, timeline: Array<Moment>, ellipses: Array<TimedChain>, echoes: Array<TimedEcho>, };

type Point = [x: number, y: number];

type Polygon = { outline: Array<Point>, holes: Array<Array<Point>>, };

type Pose = { x: number, y: number, heading: number, };

type Problem = { status: string, message: string, help: string, };

type ProfileText = { toml: string, };

type Refusal = Explanation | { status: string, message: string, help: string, at: Point, nearest: Point | null, between: [Point, Point], };

type Remedies = { remedies: Array<OtherReading>, };

type Replayed = { map: string | null, summary: RunSummary, playback: Playback, picture: string, };

type Risk = { runs: number, collision_rate: number, lost_rate: number, worst_command: number | null, end_spread: number, end_spread_95: number, heading_spread: number, };

type Robot = { left_wheel_diameter: number, right_wheel_diameter: number, track: number, radius: number, margin: number, left_motor: MotorPort, right_motor: MotorPort, hub_motors: [HubPort, HubPort] | null, reversed: boolean, left_reversed: boolean | null, right_reversed: boolean | null, gear_ratio: number, speed: number, turn_speed: number, acceleration: number, bumper: number | null, bar: Bar | null, sonars: Array<Sonar>, errors: RobotErrors, };

type RobotErrors = { wheel_error: number, track_error: number, slip: number, start_error: number, heading_error: number, drift: number, map_error: number, clutter: number, };

type Role = "cell" | "new-cell" | "found" | "edge" | "active" | "focus" | "guide" | "node" | "vertex";

type Route = { status: "ok", route: number, path: Array<Point>, length: number, clearance: number | null, seconds: number | null, commands: Array<Command> | null, order: Array<number>, misfit: string | null, doubt: string | null, patrol: Coverage | null, risk: number | null, risk_is_upper_bound: boolean, lost_rate: number | null, fixes: Array<Fix>, doubts: Array<Array<Point>>, faces: Array<[Point, Point]>, advice: string | null, };

type RunState = { number: number, id: number | null, label: string, task: string, active: boolean, stopping: boolean, stage: string, fraction: number, pose: Pose | null, true_pose: Pose | null, doubt: number | null, echoes: Array<Point>, trail: Array<Point>, command: number | null, commands: number, doing: Command | null, found: Array<Array<Point>>, detour: Array<Point>, status: string | null, seconds: number, end_doubt: number | null, counted: boolean, end: number | null, stops_done: Array<string>, rest: Array<Point>, has_log: boolean, message: string, help: string, ranges: Array<number | null>, pressed: boolean | null, tape: Tape | null, calibrated: string | null, may_be_moving: boolean, };

type RunSummary = { status: string, cause: string | null, gave_up: string | null, units: Units, end: Pose | null, end_doubt: number | null, counted: boolean | null, commands_done: number, stops_done: number | null, seconds: number, replans: number, touched: boolean | null, found: Array<Array<Point>>, readings: number, readings_lost: number, sonar: SonarFit | null, motion: MotionFit | null, verdicts: Array<string>, release: string, };

type Saved = { revision: string | null, };

type SearchNode = { born: number, fork: NodeFork | null, };

type Session = { version: string, launch: number, menus: Menus, examples: Array<[string, string]>, robots: Array<[string, string]>, robot_given: boolean, robot_file: [string, string], profile_files: Array<string>, folder: string, file: GivenFile | null, most_bytes: number, };

type Sight = { eye: Point, polygon: Array<Point>, area: number, };

type Simulation = { timeline: Array<Moment>, collision: Collision | null, tracks: Array<Track>, risk: Risk, };

type Sonar = { port: number, x: number, y: number, facing: number, };

type SonarFit = { expected: number, agreeing: number, short: number, long: number, silent: number, unexpected: number, offsets: Array<SonarOffset>, };

type SonarOffset = { port: number, mm: number, };

type Tape = { went: Movement | null, turned: Movement | null, line: number | null, bow: number | null, pointer: number | null, first_gap: number | null, gap: number | null, };

type TimedChain = { seconds: number, points: Array<Point>, };

type TimedEcho = { seconds: number, at: Point, fit: string, };

type Track = { points: Array<Point>, collided: boolean, };

type Units = "mm" | "cm" | "m" | "in" | "ft";
