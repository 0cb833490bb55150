//! A position fix: the brick's own filter, on a robot that drives blind and then listens.

use super::{Lesson, Role, ends};
use crate::app::{PlanFailure, Room};
use crate::file::InputError;
use crate::geometry::{Point, Pose, Segment, legs};
use crate::localization::{Ekf, Odometry, PoseEstimate, RangeJacobian};

const STRIDE_MM: f64 = 400.0;
const MAX_STRIDES: usize = 8;
/// The true robot is put down so many of its profile's deviations askew.
const ASKEW: f64 = 1.5;
const READING_VARIANCE: f64 = 25.0;
const MAP_VARIANCE: f64 = 25.0;
const SONAR_RANGE_MM: f64 = 2500.0;

/// Lengths are in millimetres until they are drawn.
struct Walk<'a> {
    room: &'a Room,
    mm: f64,
    filter: Ekf,
    truth: Point,
    lesson: Lesson,
}

pub(super) fn looks(room: &Room, start: Point, goal: Option<Point>) -> Result<Lesson, InputError> {
    let goal = goal.ok_or_else(|| InputError::new("there is no goal", "place one under Plan"))?;
    let mm = room.units()?.millimetres();
    let path = room
        .gate(start)
        .and_then(|from| room.planner.shortest(from, room.gate(goal)?))
        .map_err(|error| {
            let why = PlanFailure { start, goal, error }.explained(&room.planner);
            InputError::new(why.message, why.help)
        })?;
    if path.length() == 0.0 {
        return Err(InputError::new("the goal is at the start", "drag it away"));
    }
    let points: Vec<Point> = path.points().iter().map(|&at| at * mm).collect();
    let heading = (points[1] - points[0]).angle().to_degrees();
    let filter = PoseEstimate::placed(Pose::new(points[0].x, points[0].y, heading), &room.robot)
        .ekf(&room.robot);
    let lesson = Lesson { list_title: "The robot", ..Lesson::default() };
    let mut walk = Walk { room, mm, filter, truth: points[0], lesson };
    walk.step(
        "The robot is put down by hand, a little askew. It is 95% sure to be within the ellipse."
            .to_owned(),
    );

    let skew = Point::from_angle((ASKEW * room.robot.errors.heading_error).to_radians());
    let mut driven = 0.0;
    for leg in legs(&points).filter(|leg| leg.from != leg.to) {
        let (way, strides) = ((leg.to - leg.from).unit(), (leg.length() / STRIDE_MM).ceil());
        for _ in 0..strides as usize {
            if driven < STRIDE_MM * MAX_STRIDES as f64 || walk.best_wall(None).is_none() {
                driven += leg.length() / strides;
                walk.drive(way, leg.length() / strides, skew);
                walk.step(format!("After {driven:.0} mm of odometry alone, the uncertainty of its heading has become one of its position."));
            }
        }
    }
    let first = walk.look(None);
    match first.and_then(|normal| walk.look(Some(normal))) {
        Some(_) => walk.step(
            "Two walls that meet at an angle fix its position. It aims its next leg from there."
                .to_owned(),
        ),
        None if first.is_none() => walk.step(
            "No wall faces it on this route, so it makes no fix. Drag the goal nearer to one."
                .to_owned(),
        ),
        None => {
            walk.step("No other wall faces it here, so it drives on until one does.".to_owned())
        }
    }
    Ok(walk.lesson)
}

/// The unit normal that points from the floor into a wall.
fn normal(wall: &Segment) -> Point {
    -(wall.to - wall.from).unit().left()
}

impl Walk<'_> {
    fn drawn(&self, points: [Point; 2]) -> [Point; 2] {
        points.map(|at| at * self.mm.recip())
    }

    fn step(&mut self, text: String) {
        let ([estimate, truth], covariance) =
            (self.drawn([self.filter.position(), self.truth]), self.filter.position_covariance());
        self.lesson.flash(Role::NewCell, &covariance.ellipse_95(estimate, self.mm));
        self.lesson.flash(Role::Node, &[truth]);
        let sure = format!("is sure to within {:.0} mm", covariance.radius_95());
        self.lesson.step(
            text,
            [sure, format!("is truly {:.0} mm off", self.filter.position().distance(self.truth))],
        );
    }

    fn drive(&mut self, way: Point, length: f64, skew: Point) {
        let (before, facing) =
            ([self.filter.position(), self.truth], Point::from_angle(self.filter.heading()));
        self.filter.predict(Odometry {
            turn_rad: facing.cross(way).atan2(facing.dot(way)),
            ..Odometry::straight(0.0)
        });
        self.filter.predict(Odometry::straight(length));
        self.truth = self.truth + way.rotated(skew) * length;
        self.lesson.add(Role::Active, &self.drawn([before[0], self.filter.position()]));
        self.lesson.add(Role::Edge, &self.drawn([before[1], self.truth]));
    }

    /// The wall in the sonar's range that tells the most, but none in the direction of the last.
    fn best_wall(&self, last: Option<Point>) -> Option<Segment> {
        let (space, eye) =
            (self.room.planner.free_space(), self.filter.position() * self.mm.recip());
        let is_heard = |wall: &Segment| {
            let foot = wall.nearest_point(eye);
            foot != wall.from
                && foot != wall.to
                && (0.0..SONAR_RANGE_MM).contains(&((foot - eye).dot(normal(wall)) * self.mm))
                && last.is_none_or(|last| last.dot(normal(wall)).abs() < 0.5)
                && space.is_clear(Segment::new(eye, eye.lerp(foot, 0.999)), 0.0)
        };
        let gain = |wall: &Segment| {
            self.filter.position_covariance().variance_along(normal(wall)) * wall.length()
        };
        space.edges().filter(is_heard).max_by(|a, b| gain(a).total_cmp(&gain(b)))
    }

    /// Takes a fix from the best wall, and returns the direction to it.
    fn look(&mut self, last: Option<Point>) -> Option<Point> {
        let wall = self.best_wall(last)?;
        let [eye, truth] = self.drawn([self.filter.position(), self.truth]);
        let (way, face) = (normal(&wall), ends(wall));
        let [expected, real] = [eye, truth].map(|from| (wall.from - from).dot(way) * self.mm);
        let heard = (real / 10.0).round() * 10.0;

        let marks = [
            self.lesson.add(Role::Focus, &face),
            self.lesson.add(Role::Guide, &[eye, wall.nearest_point(eye)]),
        ];
        self.step(format!("It turns its sonar to a wall. By the map that is {expected:.0} mm off, and it hears {heard:.0} mm."));
        self.filter.reset_wall_shift(MAP_VARIANCE);
        let before = self.filter.position();
        self.filter.update(
            &self.filter.predict_range(RangeJacobian::from_axle(way), READING_VARIANCE),
            heard - expected,
        );
        let moved = before.distance(self.filter.position());
        self.step(format!("It weighs the echo against its own uncertainty, and moves its estimate by {moved:.0} mm. The ellipse shrinks towards the wall."));
        marks.into_iter().for_each(|mark| self.lesson.remove(mark));
        Some(way)
    }
}
