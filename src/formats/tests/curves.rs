//! Random curves under random transforms are covered wholly, and by little more.

use fastrand::Rng;

use super::{for_seeds, read};
use crate::formats::ReadOptions;
use crate::geometry::{Point, legs};
use crate::map::FreeSpace;

const SAMPLES: u32 = 400;

fn point(rng: &mut Rng) -> Point {
    Point::new(f64::from(rng.i32(-500..500)), f64::from(rng.i32(-500..500)))
}

fn samples(curve: impl Fn(f64) -> Point) -> Vec<Point> {
    (0..=SAMPLES).map(|k| curve(f64::from(k) / f64::from(SAMPLES))).collect()
}

fn turned(p: Point, degrees: f64) -> Point {
    let along = Point::from_angle(degrees.to_radians());
    along * p.x + along.left() * p.y
}

fn space(text: &str) -> FreeSpace {
    let options = ReadOptions { floor: vec!["none".into()], ..ReadOptions::default() };
    FreeSpace::new(&read(text.as_bytes(), &[], &options).unwrap()).unwrap()
}

fn assert_covers(space: &FreeSpace, inside: &[Point], line: &[Point], reach: f64) {
    for &p in inside {
        assert!(!space.contains(p) || space.wall_distance(p) < 1e-6, "{p} is left free");
    }
    for &corner in space.rings().flatten() {
        let distance = legs(line).map(|leg| leg.distance_to_point(corner)).fold(f64::MAX, f64::min);
        assert!(distance <= reach, "{corner} stands out by {}", distance - reach);
    }
}

#[test]
fn svg_curves_are_covered_filled_or_stroked() {
    for_seeds(150, |rng| {
        let [a, b, c, d, shift] = [(); 5].map(|()| point(rng));
        let (degrees, half) = (360.0 * rng.f64(), 1.0 + 20.0 * rng.f64());
        let stretch = [1.0, -1.0, 0.5][rng.u32(..3) as usize];
        let cubic = |t: f64| {
            let [p, q, r] = [a.lerp(b, t), b.lerp(c, t), c.lerp(d, t)];
            p.lerp(q, t).lerp(q.lerp(r, t), t)
        };
        let placed = |p: Point| {
            let on_page = shift + turned(Point::new(p.x * stretch, p.y), degrees);
            Point::new(on_page.x, 1000.0 - on_page.y)
        };
        let svg = |style: &str| {
            space(&format!(
                r#"<svg width="1000mm" height="1000mm" viewBox="0 0 1000 1000">
                <g transform="translate({shift}) rotate({degrees})">
                <path transform="scale({stretch} 1)" d="M{a} C{b} {c} {d}" {style}/></g></svg>"#
            ))
        };
        let line = samples(|t| placed(cubic(t)));
        assert_covers(&svg(""), &line, &[&line, &line[..1]].concat(), 0.5);
        let round = r#"stroke-linecap="round" stroke-linejoin="round""#;
        let stroked =
            svg(&format!(r#"fill="none" stroke="red" stroke-width="{}" {round}"#, 2.0 * half));
        let rim = |k: u32| {
            samples(|t| placed(cubic(t) + Point::from_angle(f64::from(k)) * (half - 1e-3)))
        };
        assert_covers(&stroked, &(0..19).flat_map(rim).collect::<Vec<_>>(), &line, half + 1.0);
    });
}

#[test]
fn dxf_arcs_in_nested_blocks_are_covered() {
    for_seeds(150, |rng| {
        let (centre, radius) = (point(rng), 5.0 + 500.0 * rng.f64());
        let (from, sweep) = (360.0 * rng.f64(), 1.0 + 358.0 * rng.f64());
        let mut line = samples(|t| centre + turned(Point::new(radius, 0.0), from + sweep * t));
        let mut entity = format!(
            "0 ARC 10 {} 20 {} 40 {radius} 50 {from} 51 {}",
            centre.x,
            centre.y,
            (from + sweep) % 360.0
        );
        let mut blocks = String::new();
        for level in 0..rng.u32(0..4) {
            let (base, at, degrees) = (point(rng), point(rng), 360.0 * rng.f64());
            let [x, y, extrusion] =
                [3, 3, 2].map(|choices| [1.0, -1.0, 0.5][rng.u32(..choices) as usize]);
            blocks += &format!(" 0 BLOCK 2 b{level} 10 {} 20 {} {entity} 0 ENDBLK", base.x, base.y);
            entity = format!(
                "0 INSERT 2 b{level} 10 {} 20 {} 41 {x} 42 {y} 50 {degrees} 230 {extrusion}",
                at.x, at.y
            );
            for p in &mut line {
                *p = at + turned(Point::new((p.x - base.x) * x, (p.y - base.y) * y), degrees);
                p.x *= extrusion;
            }
        }
        let text = format!(
            "0 SECTION 2 HEADER 9 $INSUNITS 70 4 0 ENDSEC 0 SECTION 2 BLOCKS{blocks} 0 ENDSEC \
             0 SECTION 2 ENTITIES {entity} 0 ENDSEC 0 EOF"
        );
        assert_covers(&space(&text.replace(' ', "\n")), &line, &line, 0.8);
    });
}
