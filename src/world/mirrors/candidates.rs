//! Finds the first echo quickly, by keeping a short list of those that can be heard near one pose.
//!
//! The list is made by beam tracing from a disc of sensor positions. A sequence of mirrors is
//! dropped once lower bounds show it to be too long, too faint or out of the reflected beam, so
//! the list never lacks an echo that a full search would hear. Each ping then tries the list,
//! nearest first. Nothing is allocated once the buffers have grown.

use super::loudness::{
    BOUNCE_DB, EDGE_DB, MAX_RANGE_MM, WALL_DB, beam_loss_db, min_range_loss_db, narrowness_loss_db,
};
use super::reflection::{Corner, MAX_BOUNCES, Mirror, OVERSHOOT, Ping};
use crate::geometry::{Bounds, Point, Segment};
use crate::world::TrueWorld;

/// A list holds while the sensor stays this near to its centre, its aim and its gain. Wider limits
/// make longer lists, and narrower ones make more of them. They change no reading.
const VALID_MM: f64 = 50.0;
const VALID_DEG: f64 = 12.0;
const VALID_DB: f64 = 3.0;
/// A new list is centred this share of `VALID_MM` ahead of a moving sensor, so that it lasts longer.
const LEAD: f64 = 0.95;
/// A new list reaches this far beyond the last reading. If that is too short, it is made again.
const SPARE_RANGE_MM: f64 = 120.0;

/// A way in which sound might return.
#[derive(Debug, Clone, Copy)]
struct Candidate {
    min_range: f64,
    /// The least gain at which it can be heard.
    min_gain_db: f64,
    mirrors: [u32; MAX_BOUNCES],
    /// 0 stands for the corner at the start of the first mirror.
    bounces: usize,
}

/// The pings for which a list is complete.
#[derive(Debug, Clone, Copy, Default)]
struct Scope {
    revision: u64,
    centre: Point,
    facing: Point,
    max_gain_db: f64,
    max_range: f64,
}

/// Lower bounds for one mirror, which hold for every ping of the scope.
#[derive(Debug, Clone, Copy)]
struct Limits {
    distance: f64,
    narrowness_db: f64,
    /// The beam's loss if this is the first mirror or the last; infinite if it cannot be.
    beam_db: f64,
}

/// Sound that has met some mirrors, and is on its way from the last of them.
#[derive(Debug, Clone, Copy)]
struct Wavefront {
    mirrors: [u32; MAX_BOUNCES],
    bounces: usize,
    /// Where it seems to come from, for a sensor at the scope's centre.
    image: Point,
    /// The part of the last mirror that it lights.
    window: Segment,
    min_range: f64,
    min_loss_db: f64,
}

#[derive(Debug, Default)]
pub(crate) struct EchoFinder {
    scope: Scope,
    mirrors: Vec<Mirror>,
    limits: Vec<Limits>,
    /// The mirrors that are near and wide enough to pass sound on to another.
    relays: Vec<u32>,
    /// In order of `min_range`.
    candidates: Vec<Candidate>,
    last_origin: Point,
    last_reading: Option<f64>,
}

impl EchoFinder {
    /// The range in mm of the first echo, for a sensor at `origin` that looks along the unit
    /// vector `facing`, and hears `gain_db` better than most.
    pub fn first(
        &mut self,
        world: &TrueWorld,
        origin: Point,
        facing: Point,
        gain_db: f64,
    ) -> Option<f64> {
        let moved = origin - std::mem::replace(&mut self.last_origin, origin);
        let is_in_scope = self.scope.revision == world.revision()
            && origin.distance(self.scope.centre) <= VALID_MM
            && facing.dot(self.scope.facing) >= VALID_DEG.to_radians().cos()
            && gain_db <= self.scope.max_gain_db;
        if !is_in_scope {
            let lead = if moved.length() > 0.0 { moved.unit() * (LEAD * VALID_MM) } else { moved };
            let expected = self.last_reading.unwrap_or(MAX_RANGE_MM);
            self.scope = Scope {
                revision: world.revision(),
                centre: origin + lead,
                facing,
                max_gain_db: gain_db + VALID_DB,
                max_range: (expected + SPARE_RANGE_MM).min(MAX_RANGE_MM),
            };
            self.list_candidates(world);
        }
        self.last_reading = self.try_candidates(world, origin, facing, gain_db);
        if self.last_reading.is_none() && self.scope.max_range < MAX_RANGE_MM {
            self.scope.max_range = MAX_RANGE_MM;
            self.list_candidates(world);
            self.last_reading = self.try_candidates(world, origin, facing, gain_db);
        }
        self.last_reading
    }

    fn try_candidates(
        &self,
        world: &TrueWorld,
        origin: Point,
        facing: Point,
        gain_db: f64,
    ) -> Option<f64> {
        let ping = Ping { world, mirrors: &self.mirrors, origin, facing, gain_db };
        let mut first = None;
        for candidate in &self.candidates {
            let limit = first.unwrap_or(self.scope.max_range);
            if candidate.min_range >= limit {
                break;
            }
            let reading = match candidate.bounces {
                _ if gain_db < candidate.min_gain_db => None,
                0 => ping.at_corner(candidate.mirrors[0], limit),
                bounces => ping.over(&candidate.mirrors[..bounces], limit),
            };
            first = reading.or(first);
        }
        first
    }

    fn list_candidates(&mut self, world: &TrueWorld) {
        self.gather_mirrors(world);
        self.candidates.clear();
        for index in 0..self.mirrors.len() {
            let (mirror, limits) = (self.mirrors[index], self.limits[index]);
            let mirrors = [index as u32; MAX_BOUNCES];
            self.offer_corner(&mirror, mirrors);
            // Sound takes each path both ways, so it is enough to follow the way that leaves nearer
            // to the aim than it returns. That one loses at least as much again on its return.
            let min_loss_db = 2.0 * limits.beam_db + limits.narrowness_db;
            if self.may_be_heard(limits.distance, min_loss_db) {
                let image = mirror.image_of(self.scope.centre);
                let window = self.with_overshoot(&mirror);
                let min_range = limits.distance;
                self.trace(&Wavefront {
                    mirrors,
                    bounces: 1,
                    image,
                    window,
                    min_range,
                    min_loss_db,
                });
            }
        }
        self.candidates.sort_unstable_by(|a, b| a.min_range.total_cmp(&b.min_range));
    }

    fn gather_mirrors(&mut self, world: &TrueWorld) {
        self.mirrors.clear();
        self.limits.clear();
        self.relays.clear();
        let centre = self.scope.centre;
        let mut horizon = self.scope.max_range;
        while horizon > SPARE_RANGE_MM && !self.may_be_heard(horizon - SPARE_RANGE_MM, 0.0) {
            horizon -= SPARE_RANGE_MM;
        }
        for &face in world.echoing_faces_in(Bounds::at(centre).padded(horizon + self.slack())) {
            let nearest = face.wall.face.nearest_point(centre);
            let distance = (nearest.distance(centre) - self.slack()).max(0.0);
            if distance > horizon {
                continue;
            }
            let mirror = Mirror::new(face);
            let faces_sensor = mirror.depth(centre) > -VALID_MM;
            let beam_db = if faces_sensor {
                self.min_beam_loss_db(mirror.segment(), distance)
            } else {
                f64::INFINITY
            };
            let narrowness_db = narrowness_loss_db(mirror.width, distance);
            if self.may_be_heard(distance, narrowness_db + BOUNCE_DB) {
                self.relays.push(self.mirrors.len() as u32);
            }
            self.mirrors.push(mirror);
            self.limits.push(Limits { distance, narrowness_db, beam_db });
        }
    }

    /// How far a point of a real path can be from where the scope's centre puts it.
    fn slack(&self) -> f64 {
        VALID_MM + self.overshoot()
    }

    fn overshoot(&self) -> f64 {
        OVERSHOOT * self.scope.max_range
    }

    fn with_overshoot(&self, mirror: &Mirror) -> Segment {
        let beyond = mirror.along * self.overshoot();
        Segment::new(mirror.segment().from - beyond, mirror.segment().to + beyond)
    }

    fn may_be_heard(&self, min_range: f64, min_loss_db: f64) -> bool {
        min_range < self.scope.max_range
            && min_gain_db(min_range, min_loss_db) <= self.scope.max_gain_db
    }

    /// The least that the beam loses, one way, to any point of `target`.
    fn min_beam_loss_db(&self, target: Segment, min_distance: f64) -> f64 {
        let [from, to] =
            [target.from, target.to].map(|end| end.seen_from(self.scope.centre, self.scope.facing));
        let crosses_aim = from.y * to.y <= 0.0 && from.cross(to) * (to.y - from.y) >= 0.0;
        if crosses_aim || min_distance <= 0.0 {
            return 0.0;
        }
        // A chord is shorter than its arc, and needs no trigonometry.
        let cosine = (from.x / from.length()).max(to.x / to.length());
        let chord = (2.0 - 2.0 * cosine).max(0.0).sqrt();
        let parallax = VALID_MM / min_distance;
        beam_loss_db(((chord - parallax).to_degrees() - VALID_DEG).max(0.0))
    }

    fn offer_corner(&mut self, mirror: &Mirror, mirrors: [u32; MAX_BOUNCES]) {
        let corner = mirror.segment().from;
        let min_range = (corner.distance(self.scope.centre) - VALID_MM).max(0.0);
        let loss_db = match Corner::at_start_of(mirror) {
            Corner::Inside => return,
            Corner::Edge => EDGE_DB,
            Corner::Curve { .. } => {
                // A curve echoes only from the corner that is nearest to the sensor.
                let to_sensor = self.scope.centre - corner;
                let sides = [(mirror.face.wall.before - corner).unit(), mirror.along];
                if sides.iter().any(|side| side.dot(to_sensor) > VALID_MM) {
                    return;
                }
                2.0 * self.min_beam_loss_db(Segment::new(corner, corner), min_range)
            }
        };
        self.offer(min_range, loss_db, mirrors, 0);
    }

    fn offer(&mut self, min_range: f64, loss_db: f64, mirrors: [u32; MAX_BOUNCES], bounces: usize) {
        if self.may_be_heard(min_range, loss_db) {
            let min_gain_db = min_gain_db(min_range, loss_db);
            self.candidates.push(Candidate { min_range, min_gain_db, mirrors, bounces });
        }
    }

    /// Lists the wavefront if it may pass the sensor, and follows it to the mirrors that it lights.
    fn trace(&mut self, wave: &Wavefront) {
        let centre = self.scope.centre;
        let last_index = wave.mirrors[wave.bounces - 1] as usize;
        let last = self.mirrors[last_index];
        let beam = ReflectedBeam::new(wave, &last);
        if beam.passes_near(centre) {
            let min_range = (wave.image.distance(centre) / 2.0 - VALID_MM).max(0.0);
            let [out_db, back_db] =
                [wave.mirrors[0] as usize, last_index].map(|index| self.limits[index].beam_db);
            let loss_db = wave.min_loss_db + (back_db - out_db).max(0.0);
            self.offer(min_range, loss_db, wave.mirrors, wave.bounces);
        }
        let loss_db = wave.min_loss_db + BOUNCE_DB;
        if wave.bounces == MAX_BOUNCES || !self.may_be_heard(wave.min_range, loss_db) {
            return;
        }
        for relay in 0..self.relays.len() {
            let index = self.relays[relay];
            let next = &self.mirrors[index as usize];
            let target = self.with_overshoot(next);
            // Most fail one of these cheap tests, which are quickest without a branch each.
            if !((next.depth(wave.image) > -VALID_MM) & last.faces(next) & beam.may_light(target)) {
                continue;
            }
            let Some(window) = beam.lit_part(target) else { continue };
            let min_loss_db = loss_db + self.limits[index as usize].narrowness_db;
            let image = next.image_of(wave.image);
            let bounces = wave.bounces + 1;
            let min_range = self.min_range_by(image, next, window, bounces).max(wave.min_range);
            if self.may_be_heard(min_range, min_loss_db) {
                let mut mirrors = wave.mirrors;
                mirrors[wave.bounces] = index;
                self.trace(&Wavefront { mirrors, bounces, image, window, min_range, min_loss_db });
            }
        }
    }

    /// A lower bound on the range of any echo that comes from `image` through `window`, which is
    /// part of `mirror`.
    fn min_range_by(&self, image: Point, mirror: &Mirror, window: Segment, bounces: usize) -> f64 {
        // The shortest path between two points that touches a line meets it at equal angles.
        let local = |point: Point| point.seen_from(window.from, mirror.along);
        let (image, centre) = (local(image), local(self.scope.centre));
        let share = image.y.abs() / (image.y.abs() + centre.y.abs()).max(f64::MIN_POSITIVE);
        let offset = (image.x + share * (centre.x - image.x)).min(local(window.to).x).max(0.0);
        let touch = Point::new(offset, 0.0);
        let path = image.distance(touch) + centre.distance(touch);
        // Each pair of reflections may overshoot a corner, which shortens the path.
        (path / 2.0 - VALID_MM - self.overshoot() * bounces.div_ceil(2) as f64).max(0.0)
    }
}

fn min_gain_db(min_range: f64, min_loss_db: f64) -> f64 {
    // An infinite loss at no range at all gives NaN, which passes no test.
    min_range_loss_db(min_range) + min_loss_db - WALL_DB
}

/// The wedge that a wavefront fills, for any position of the sensor in the scope.
struct ReflectedBeam {
    /// Each edge is a point and a unit vector, and has the wedge on its left. There are none if
    /// the source may be in the mirror's plane.
    edges: Option<[(Point, Point); 2]>,
}

impl ReflectedBeam {
    fn new(wave: &Wavefront, mirror: &Mirror) -> Self {
        if mirror.depth(wave.image) >= -VALID_MM {
            return Self { edges: None };
        }
        // An edge runs through an end of the window, and touches the disc of possible images.
        let edge = |end: Point, outwards: f64| {
            let ray = end - wave.image;
            let inverse_length = ray.length().recip();
            let sine = VALID_MM * inverse_length;
            let widening = Point::new((1.0 - sine * sine).max(0.0).sqrt(), outwards * sine);
            (end, (ray * inverse_length).rotated(widening) * -outwards)
        };
        Self { edges: Some([edge(wave.window.from, 1.0), edge(wave.window.to, -1.0)]) }
    }

    fn passes_near(&self, centre: Point) -> bool {
        self.edges.iter().flatten().all(|&(at, along)| along.cross(centre - at) >= -VALID_MM)
    }

    fn may_light(&self, target: Segment) -> bool {
        let reaches = |(at, along): (Point, Point)| {
            (along.cross(target.from - at) >= 0.0) | (along.cross(target.to - at) >= 0.0)
        };
        self.edges.is_none_or(|[one, other]| reaches(one) & reaches(other))
    }

    fn lit_part(&self, mut target: Segment) -> Option<Segment> {
        for &(at, along) in self.edges.iter().flatten() {
            let (from, to) = (along.cross(target.from - at), along.cross(target.to - at));
            let cut = || target.from.lerp(target.to, from / (from - to));
            target = match (from >= 0.0, to >= 0.0) {
                (true, true) => target,
                (true, false) => Segment::new(target.from, cut()),
                (false, true) => Segment::new(cut(), target.to),
                (false, false) => return None,
            };
        }
        Some(target)
    }
}
