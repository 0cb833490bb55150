//! A map as WKT, with queries drawn evenly from the largest part of its free space.

use std::fs;
use std::path::Path;

use nxtpath::{Map, Planner, Point, Polygon};

use crate::process::Run;
use crate::{Result, nxtpath};

pub struct Case {
    pub name: String,
    pub file: String,
    pub map: Map,
    pub vertices: usize,
    pub queries: Vec<[Point; 2]>,
    /// The default robot's radius and margin, in the map's units.
    pub robot_radius: f64,
    units: &'static str,
    table: String,
}

impl Case {
    /// For a map in metres.
    pub fn read(name: &str, file: &Path, folder: &Path, count: usize) -> Result<Self> {
        let map = Map::read(file)?;
        let table = folder.join("queries.csv").display().to_string();
        let queries = write_queries(&map.floor, count, &table)?;
        let vertices = map.floor.iter().flat_map(rings).map(|ring| ring.len()).sum();
        Ok(Self {
            name: name.to_owned(),
            file: file.display().to_string(),
            map,
            vertices,
            queries,
            robot_radius: 0.14,
            units: "m",
            table,
        })
    }

    pub fn generated(kind: &str, vertices: usize, folder: &Path, count: usize) -> Result<Self> {
        let json =
            nxtpath(&["generate", kind, "--vertices", &vertices.to_string(), "--seed", "1"])?
                .stdout;
        let parts = nxtpath::FreeSpace::new(&Map::from_json(&json)?)?.parts();
        let ring = |ring: Vec<Point>| {
            let points: Vec<String> =
                ring.iter().chain(&ring[..1]).map(|p| format!("{} {}", p.x, p.y)).collect();
            format!("({})", points.join(", "))
        };
        let part = |part: &Polygon| {
            format!("({})", rings(part).into_iter().map(ring).collect::<Vec<_>>().join(", "))
        };
        let file = folder.join("map.wkt");
        fs::write(
            &file,
            format!("MULTIPOLYGON ({})", parts.iter().map(part).collect::<Vec<_>>().join(", ")),
        )?;
        Ok(Self { robot_radius: 140.0, units: "mm", ..Self::read(kind, &file, folder, count)? })
    }

    /// With queries that the robot can drive, since one that is blocked costs nothing.
    pub fn within_reach(self) -> Result<Self> {
        let parts = Planner::new(&self.map, self.robot_radius)?.centre_space().parts();
        Ok(Self { queries: write_queries(&parts, self.queries.len(), &self.table)?, ..self })
    }

    /// Writes the first queries with our lengths, for the crate to time and check.
    pub fn sample(&self, count: usize) -> Result<String> {
        let planner = Planner::new(&self.map, 0.0)?;
        let mut rows = "sx,sy,gx,gy,length\n".to_owned();
        for &[from, to] in &self.queries[..count] {
            rows += &format!("{from},{to},{}\n", planner.shortest(from, to)?.length());
        }
        let file = format!("{}.sample", self.table);
        fs::write(&file, rows)?;
        Ok(file)
    }

    /// The first queries that have a route for this radius.
    pub fn possible(&self, radius: f64, count: usize) -> Result<Vec<[Point; 2]>> {
        let planner = Planner::new(&self.map, radius)?;
        let has_route = |&[from, to]: &[Point; 2]| planner.reachable(from, to) == Ok(true);
        Ok(self.queries.iter().copied().filter(has_route).take(count).collect())
    }

    pub fn plan(&self, [from, to]: [Point; 2], radius: f64) -> Result<Run> {
        let [from, to, radius] = [from.to_string(), to.to_string(), radius.to_string()];
        nxtpath(&[
            "plan", &self.file, "--from", &from, "--to", &to, "--radius", &radius, "--units",
            self.units, "--json",
        ])
    }

    pub fn batch(&self, threads: usize, radius: f64) -> Result<Run> {
        nxtpath(&[
            "batch",
            &self.file,
            &self.table,
            "--radius",
            &radius.to_string(),
            "--threads",
            &threads.to_string(),
            "--verbose",
        ])
    }
}

fn rings(polygon: &Polygon) -> Vec<Vec<Point>> {
    [&[polygon.outline().to_vec()], polygon.holes()].concat()
}

/// Draws them evenly from the largest of `parts`.
fn write_queries(parts: &[Polygon], count: usize, table: &str) -> Result<Vec<[Point; 2]>> {
    let largest = parts.iter().max_by(|a, b| a.area().total_cmp(&b.area())).ok_or("no floor")?;
    let mut alone = Map::default();
    alone.floor.push(largest.clone());
    let space = nxtpath::FreeSpace::new(&alone)?;
    let bounds = space.bounds().ok_or("no floor")?;
    let mut random = fastrand::Rng::with_seed(1);
    let anywhere =
        || bounds.min + Point::new(random.f64() * bounds.width(), random.f64() * bounds.height());
    let points: Vec<Point> =
        std::iter::repeat_with(anywhere).filter(|&at| space.contains(at)).take(2 * count).collect();
    let queries: Vec<[Point; 2]> = points.chunks(2).map(|ends| [ends[0], ends[1]]).collect();
    let rows: String = queries.iter().map(|[from, to]| format!("{from},{to}\n")).collect();
    fs::write(table, format!("sx,sy,gx,gy\n{rows}"))?;
    Ok(queries)
}
