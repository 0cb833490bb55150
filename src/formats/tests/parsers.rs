//! What is written in each text format, in any of its spellings, is read back the same.

use fastrand::Rng;
use serde_json::json;

use super::{for_seeds, read};
use crate::formats::ReadOptions;
use crate::formats::queries::parse_queries;
use crate::geometry::{Point, Polygon};
use crate::map::{FreeSpace, Map, MapKind, Units, generate};

/// A polygon with holes, and coordinates that need all their digits.
fn floor(rng: &mut Rng) -> Polygon {
    let map = generate(MapKind::Maze, rng.u32(4..200) as usize, rng.u64(..)).unwrap();
    let (scale, shift) = (10f64.powf(6.0 * rng.f64() - 4.0), Point::new(-rng.f64(), rng.f64()));
    let mut rings =
        map.floor[0].rings().map(|ring| ring.iter().map(|&p| p * scale + shift).collect());
    Polygon::new(rings.next().unwrap(), rings.collect())
}

fn joined<T>(
    items: impl IntoIterator<Item = T>,
    with: &str,
    show: impl FnMut(T) -> String,
) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(with)
}

#[test]
fn wkt_and_pol_keep_every_digit() {
    for_seeds(200, |rng| {
        let floor = floor(rng);
        let gap = *rng.choice(&[" ", "\n", "\t "]).unwrap();
        let (open, height, close) =
            *rng.choice(&[("POLYGON", "", ""), ("multipolygon z (", " 7", ",EMPTY)")]).unwrap();
        let rings = joined(floor.rings(), ",", |ring| {
            format!(
                "({})",
                joined(ring.iter().chain(&ring[..1]), ",", |p| format!(
                    "{:e}{gap}{}{height}",
                    p.x, p.y
                ))
            )
        });
        let wkt = format!("{open}{gap}({rings}){close}");
        let ring = |ring: &[Point]| {
            let fractions = joined(ring, gap, |p| format!("{}/4 {}/-2", p.x * 4.0, p.y * -2.0));
            format!("{} {fractions}", ring.len())
        };
        let holes = joined(floor.holes(), gap, |hole| ring(hole));
        let pol = format!("{} {} {holes}", ring(floor.outline()), floor.holes().len());
        for text in [wkt, pol] {
            assert_eq!(
                read(text.as_bytes(), &[], &ReadOptions::default()).unwrap().floor,
                std::slice::from_ref(&floor)
            );
        }
    });
}

#[test]
fn pol_fractions_may_be_too_long_for_a_float() {
    let zeros = "0".repeat(400);
    let text = format!("3 1/1{zeros} 0/1 6{zeros}/2{zeros} 0/1 0/1 2/1");
    assert_eq!(read(text.as_bytes(), &[], &ReadOptions::default()).unwrap().floor[0].area(), 3.0);
}

#[test]
fn json_is_lossless() {
    for_seeds(200, |rng| {
        let kind = *rng.choice(&[MapKind::Rooms, MapKind::Scatter]).unwrap();
        let mut map = generate(kind, rng.u32(4..99) as usize, rng.u64(..)).unwrap();
        map.floor.extend((0..rng.u32(0..3)).map(|_| floor(rng)));
        map.heading = Some(rng.f64());
        for obstacle in &mut map.obstacles {
            obstacle.name = rng.bool().then(|| (0..5).map(|_| rng.char('\0'..'\u{100}')).collect());
        }
        assert_eq!(Map::from_json(&map.to_json()), Ok(map));
    });
}

#[test]
fn geojson_keeps_its_area_whichever_way_its_rings_wind() {
    for_seeds(100, |rng| {
        let floor = floor(rng);
        let wound = |ring: &[Point]| {
            if rng.bool() { ring.to_vec() } else { ring.iter().rev().copied().collect() }
        };
        let geometry =
            json!({"type": "Polygon", "coordinates": floor.rings().map(wound).collect::<Vec<_>>()});
        let text =
            json!({"type": "Feature", "properties": {"indoor": "area"}, "geometry": geometry});
        let options = ReadOptions { units: Some(Units::M), ..ReadOptions::default() };
        let space =
            FreeSpace::new(&read(text.to_string().as_bytes(), &[], &options).unwrap()).unwrap();
        assert!((space.area() / floor.area() - 1.0).abs() < 1e-9);
    });
}

#[test]
fn tables_read_the_same_in_every_layout() {
    for_seeds(500, |rng| {
        let rows: Vec<[f64; 4]> =
            (0..rng.u32(0..6)).map(|_| [(); 4].map(|()| 2e3 * rng.f64() - 1e3)).collect();
        let (separator, mark) = *rng
            .choice(&[(",", "."), (", ", "."), (";", ","), (";", "."), ("\t", ","), ("  ", ".")])
            .unwrap();
        let note = if rng.bool() { "1.250" } else { "\"a\"" };
        let mut order = [0, 1, 2, 3, 4];
        rng.shuffle(&mut order);
        let mut text =
            rng.choice(&["", "Trips, as sx, sy and so on\n\n", "sep=;\n"]).unwrap().to_string();
        text += &joined(order, separator, |k| ["sx", "SY", "\"gx\"", "Gy", "note"][k].to_owned());
        for row in &rows {
            text += rng.choice(&["\n", "\n\n", &format!("\n{separator}{separator}\n")]).unwrap();
            let cell =
                |k: usize| row.get(k).map_or(note.to_owned(), |v| v.to_string().replace('.', mark));
            text += &joined(order, separator, cell);
        }
        let expected = rows.iter().map(|&[a, b, c, d]| [Point::new(a, b), Point::new(c, d)]);
        assert_eq!(parse_queries(&text), Ok(expected.collect()), "{text}");
    });
}

#[test]
fn an_ambiguous_table_is_refused_with_its_line() {
    for (text, line, words) in [
        ("sx,sy,gx,gy\n\n1,2,3", 3, "cut short"),
        ("sx,sy,gx,gy\n1,5,2,5,3,4", 2, "6 cells"),
        ("sx,sy,gx,gy\n1,2,3,inf", 2, "finite"),
        ("sx\tsy\tgx\tgy\n1,250\t2\t3\t4", 2, "ambiguous"),
        ("sx;sy;gx;gy\n1,5;2;3;4\n1.250;2;3;4", 3, "ambiguous"),
        ("sx,sy,gx,gy,note\n1,2,3,4,\"a\n5,6,7,8,b\n", 2, "quote"),
        ("title\nsx,sy,gx,gyy\n", 2, "no column gy"),
        ("sx,sy,gx,gy,sx\n", 1, "two columns"),
        ("sx,sy,gx,gy\n# a remark\n#N/A,2,3,4", 3, "#N/A"),
        ("", 1, "empty"),
    ] {
        let error = parse_queries(text).unwrap_err();
        assert!(
            error.line() == Some(line) && error.to_string().contains(words),
            "{text:?}: {error}"
        );
    }
}
