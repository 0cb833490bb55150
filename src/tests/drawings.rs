//! What a drawing means, against a painter that looks at one point at a time.

use std::fmt::Write;
use std::io::Cursor;

use fastrand::Rng;
use image::{ImageFormat, Rgb, RgbImage};

use crate::formats::tests::{for_seeds, read};
use crate::formats::{Guess, ReadOptions};
use crate::geometry::Point;
use crate::map::{FreeSpace, Length, Map, Units};
use crate::planner::Planner;

fn svg(body: &str) -> Map {
    let page = format!(
        r#"<svg width="8000mm" height="8000mm" viewBox="0 -8000 8000 8000"><g transform="scale(1 -1)">{body}</g></svg>"#
    );
    read(page.as_bytes(), &[], &ReadOptions::default()).unwrap()
}

/// On a grid, so that edges often coincide.
fn rect(rng: &mut Rng) -> [u32; 4] {
    [rng.u32(0..6), rng.u32(0..6), rng.u32(1..3), rng.u32(1..3)].map(|cells| 1000 * cells)
}

#[test]
fn what_is_clipped_or_painted_over_is_not_there() {
    let element = |[x, y, w, h]: [u32; 4], more: &str| {
        format!(r#"<rect x="{x}" y="{y}" width="{w}" height="{h}" {more}/>"#)
    };
    let holds = |[x, y, w, h]: [u32; 4], at: [u32; 2]| {
        (x..x + w).contains(&at[0]) && (y..y + h).contains(&at[1])
    };
    for_seeds(150, |rng| {
        let shapes: Vec<_> = (0..12)
            .map(|_| (rect(rng), rng.bool().then(|| [rect(rng), rect(rng)]), rng.u32(..3) > 0))
            .collect();
        let mut body = element([0, 0, 8000, 8000], r#"fill="white""#);
        for (id, &(shape, clip, is_dark)) in shapes.iter().enumerate() {
            let parts =
                clip.unwrap_or([[0, 0, 8000, 8000]; 2]).map(|part| element(part, "")).concat();
            let fill = if is_dark { "#333" } else { "white" };
            _ = write!(
                body,
                r#"<clipPath id="c{id}">{parts}</clipPath>{}"#,
                element(shape, &format!(r#"fill="{fill}" clip-path="url(#c{id})""#))
            );
        }
        let space = FreeSpace::new(&svg(&body)).unwrap();
        for at in (0..64).map(|cell| [cell % 8, cell / 8].map(|cell| 1000 * cell + 500)) {
            let top = shapes.iter().rfind(|(shape, clip, _)| {
                holds(*shape, at)
                    && clip.is_none_or(|parts| parts.iter().any(|&part| holds(part, at)))
            });
            assert_eq!(
                space.contains(Point::from(at.map(f64::from))),
                top.is_none_or(|top| !top.2),
                "{at:?} in {body}"
            );
        }
    });
}

#[test]
fn a_swing_opens_a_gap_however_it_is_drawn_and_never_a_wall() {
    for_seeds(200, |rng| {
        let (width, wall, has_gap) = (rng.u32(600..1100), rng.u32(80..350), rng.u32(..4) > 0);
        let corner =
            |k: u32| Point::from_angle((f64::from(k) * 15.0).to_radians()) * f64::from(width);
        let arc = match rng.u32(..3) {
            0 => format!("A{width} {width} 0 0 1 0 {width}"),
            1 => format!("C{width} {0} {0} {width} 0 {width}", width * 55 / 100),
            _ => (1..=6).map(|k| format!("L{}", corner(k))).collect(),
        };
        let leaf = *rng.choice(&["L0 0", "L0 0Z", "", "M0 0h-40v-5"]).unwrap();
        let sill = if leaf.starts_with('L') && rng.bool() {
            format!("M0 0H{width}M0 -{wall}H{width}")
        } else {
            String::new()
        };
        let (degrees, mirror) = (rng.u32(..360), *rng.choice(&[1.0, -1.0]).unwrap());
        let tints = r##"<path d="M-2500 0h5000v2000h-5000z" fill="#fdf3d8"/><path d="M-2500 -2000h5000v2000h-5000z" fill="#e3f0fb"/>"##;
        let tints = if rng.bool() { tints } else { "" };
        let body = format!(
            r##"<g transform="translate(4000 4000) rotate({degrees}) scale({mirror} 1)">{tints}<path d="M-2500 -2000h5000v4000h-5000z" fill="none" stroke="#000" stroke-width="100"/>
            <path d="M-2500 0H{}v-{wall}H-2500zM{width} 0H2500v-{wall}H{width}z"/><path d="M{width} 0{arc}{leaf}{sill}" fill="none" stroke="#000" stroke-width="5"/></g>"##,
            if has_gap { 0 } else { width + 300 }
        );
        let placed = |x: f64, y: f64| {
            Point::new(4000.0, 4000.0)
                + Point::new(mirror * x, y)
                    .rotated(Point::from_angle(f64::from(degrees).to_radians()))
        };
        let planner = Planner::new(&svg(&body), 140.0).unwrap();
        assert_eq!(
            planner.reachable(placed(-1500.0, 1500.0), placed(0.0, -1500.0)),
            Ok(has_gap),
            "{body}"
        );
    });
}

#[test]
fn rooms_of_any_tint_are_floor_and_the_table_in_one_is_not() {
    for_seeds(60, |rng| {
        let (x, y) = (rng.u32(2500..5500), rng.u32(2500..5500));
        let mut tint =
            || format!("rgb({},{},{})", rng.u8(190..250), rng.u8(190..250), rng.u8(200..250));
        let rooms = [[0, 0, x, y], [x, 0, 8000 - x, y], [0, y, 8000, 8000 - y]];
        let rooms = rooms
            .map(|[x, y, w, h]| {
                format!(r#"<rect x="{x}" y="{y}" width="{w}" height="{h}" fill="{}"/>"#, tint())
            })
            .concat();
        let walls = format!(
            r##"<path d="M0 0H8000V8000H0ZM{x} 900V{y}M900 {y}H8000" fill="none" stroke="#222" stroke-width="120"/>"##
        );
        let map = svg(&format!(
            r##"{rooms}<rect x="600" y="600" width="1300" height="1100" fill="#ffe0b0"/>{walls}"##
        ));
        let planner = Planner::new(&map, 140.0).unwrap();
        assert_eq!(
            planner.reachable(Point::new(7500.0, 500.0), Point::new(7500.0, 7500.0)),
            Ok(true),
            "{rooms}"
        );
        assert!(!planner.free_space().contains(Point::new(1200.0, 1200.0)));
    });
}

#[test]
fn a_white_doorway_joins_two_tinted_rooms_and_a_white_wall_does_not() {
    let rooms = r##"<rect width="6000" height="4000" fill="white"/>
        <rect x="100" y="100" width="2850" height="3800" fill="#fdf0d5"/><rect x="3050" y="100" width="2850" height="3800" fill="#d5e8fd"/>
        <path fill-rule="evenodd" d="M0 0H6000V4000H0zM100 100H5900V3900H100z"/><rect x="2950" width="100" height="4000"/>"##;
    for (height, is_open) in [(800, true), (3600, false)] {
        let map = svg(&format!(
            r#"{rooms}<rect x="2940" y="200" width="120" height="{height}" fill="white"/>"#
        ));
        let [from, to] = [1000.0, 5000.0].map(|x| Point::new(x, 2000.0));
        assert_eq!(Planner::new(&map, 140.0).unwrap().reachable(from, to).unwrap(), is_open);
    }
}

#[test]
fn in_a_picture_a_swing_opens_its_doorway_and_never_a_wall() {
    let (mut doors, mut opened) = (0, 0);
    for_seeds(60, |rng| {
        let (pixel_mm, turn) = (
            f64::from(rng.u32(12..26)),
            Point::from_angle(f64::from(rng.u32(..8) * rng.u32(..2)) * 0.7),
        );
        let (leaf, wall, pen) =
            (f64::from(rng.u32(700..950)), f64::from(rng.u32(150..300)), 0.8 * pixel_mm);
        let (mirror, has_gap, has_sill) =
            (if rng.bool() { 1.0 } else { -1.0 }, rng.u32(..3) > 0, rng.bool());
        let (size, middle) = ((4000.0 / pixel_mm) as u32, Point::new(2000.0, 2000.0));
        let picture = RgbImage::from_fn(size, size, |x, y| {
            let at = (Point::new(x.into(), (size - y).into()) * pixel_mm).seen_from(middle, turn);
            let at = Point::new(mirror * at.x, at.y);
            let is_in_gap = has_gap && (0.0..leaf).contains(&at.x);
            let is_wall = (-wall..0.0).contains(&at.y)
                && (!is_in_gap || (has_sill && at.y < 1.5 * pen - wall));
            let is_arc = at.x > 0.0 && (at.length() - leaf).abs() < pen;
            let is_leaf = at.x.abs() < pen && at.y < leaf;
            Rgb([if is_wall || (at.y >= 0.0 && (is_arc || is_leaf)) { 0 } else { 255 }; 3])
        });
        let mut bytes = Cursor::new(Vec::new());
        picture.write_to(&mut bytes, ImageFormat::Png).unwrap();
        let passes = |no_guess| {
            let options = ReadOptions {
                resolution: Some(Length::from(pixel_mm)),
                units: Some(Units::Mm),
                no_guess,
                ..ReadOptions::default()
            };
            let planner = Planner::new(
                &read(bytes.get_ref(), &[], &options).unwrap(),
                if has_gap { 140.0 } else { 0.0 },
            )
            .unwrap();
            let [from, to] = [1400.0, -1000.0].map(|y| middle + Point::new(0.0, y).rotated(turn));
            planner.reachable(from, to).unwrap()
        };
        assert!(!passes(vec![Guess::Swings]) && (has_gap || !passes(Vec::new())));
        (doors, opened) = (doors + u32::from(has_gap), opened + u32::from(passes(Vec::new())));
    });
    assert!(doors > 30 && 10 * opened >= 9 * doors, "{opened} of {doors}");
}

#[test]
fn in_a_picture_a_wall_of_any_colour_is_solid_and_a_tinted_room_is_not() {
    for_seeds(30, |rng| {
        let (wall, tint) = (
            Rgb([rng.u8(130..), rng.u8(130..190), rng.u8(130..)]),
            Rgb([rng.u8(235..), rng.u8(235..), rng.u8(190..)]),
        );
        let (x, thickness, format) = (
            rng.u32(100..160),
            rng.u32(3..16),
            *rng.choice(&[ImageFormat::Png, ImageFormat::Jpeg]).unwrap(),
        );
        let picture = RgbImage::from_fn(400, 200, |px, py| match (px, py) {
            (..5 | 395.., _) | (_, ..5 | 195..) | (300..305, 50..) => Rgb([0; 3]),
            _ if (x..x + thickness).contains(&px) && py > 60 => wall,
            (302.., _) => tint,
            _ => Rgb([255; 3]),
        });
        let mut bytes = Cursor::new(Vec::new());
        picture.write_to(&mut bytes, format).unwrap();
        let options = ReadOptions {
            resolution: Some(Length::from(20.0)),
            units: Some(Units::Mm),
            ..ReadOptions::default()
        };
        let planner = Planner::new(&read(bytes.get_ref(), &[], &options).unwrap(), 0.0).unwrap();
        let path = planner.shortest(Point::new(1000.0, 500.0), Point::new(7000.0, 500.0)).unwrap();
        let at_wall = path.points().iter().find(|at| (at.x - 20.0 * f64::from(x)).abs() < 400.0);
        assert!(
            at_wall.is_some_and(|at| at.y > 2700.0),
            "{wall:?} {thickness} {format:?}: {:?}",
            path.points()
        );
    });
}

#[test]
fn binary_dxf_is_its_text_with_either_width_of_code() {
    let text = include_str!("../../tests/maps/samples/filled.dxf");
    for is_wide in [true, false] {
        let mut bytes = b"AutoCAD Binary DXF\r\n\x1a\0".to_vec();
        for pair in Vec::from_iter(text.lines()).chunks(2) {
            let code: u16 = pair[0].parse().unwrap();
            bytes.extend((!is_wide && code >= 255).then_some(255));
            bytes.extend(&code.to_le_bytes()[..if is_wide || code >= 255 { 2 } else { 1 }]);
            match code {
                10..60 => bytes.extend(pair[1].parse::<f64>().unwrap().to_le_bytes()),
                60..80 => bytes.extend(pair[1].parse::<i16>().unwrap().to_le_bytes()),
                90..100 => bytes.extend(pair[1].parse::<i32>().unwrap().to_le_bytes()),
                _ => bytes.extend(pair[1].bytes().chain([0])),
            }
        }
        let options = ReadOptions::default();
        assert_eq!(read(&bytes, &[], &options), read(text.as_bytes(), &[], &options));
        assert!(
            read(&bytes[..bytes.len() - 9], &[], &options)
                .unwrap_err()
                .to_string()
                .contains("cut short")
        );
    }
}
