//! Locates a point in the trapezoidal map, and builds the road map and the visibility graph.

use nxtpath::{FreeSpace, Map, Point, Roadmap, TrapezoidalMap, VisibilityGraph};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let map = Map::from_wkt("POLYGON ((0 0, 10 0, 10 6, 0 6, 0 0), (4 2, 6 2, 5 4, 4 2))")?;
    let space = FreeSpace::new(&map)?;

    let trapezoids = TrapezoidalMap::new(&space)?;
    for point in [Point::new(1.0, 1.0), Point::new(5.0, 3.0)] {
        match trapezoids.locate(point) {
            Some(index) => println!("{point} is in {:?}", trapezoids.trapezoids()[index]),
            None => println!("{point} is not free"),
        }
    }

    println!("The road map has {} nodes.", Roadmap::new(&space)?.nodes().len());
    println!("The room falls into {} triangles.", space.triangles()?.len());
    let graph = VisibilityGraph::new(&space)?;
    for &[from, to] in graph.edges() {
        println!("{} sees {}", graph.vertices()[from], graph.vertices()[to]);
    }
    Ok(())
}
