//! Finds the fewest guards who together see a whole room, and what each of them sees.

use std::time::Duration;

use nxtpath::{FreeSpace, Guards, Limit, Map, Region};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let space = FreeSpace::new(&Map::example("maze").ok_or("there is no such example")?)?;
    let guards = Guards::new(&space, Limit::after(Duration::from_secs(10)))?;

    println!("{} guards; no fewer than {} will do.", guards.points().len(), guards.lower_bound());
    for &guard in guards.points() {
        let share = Region::new(&space, guard, None)?.area() / space.area();
        println!("{:.0},{:.0} sees {:.0}% of the floor", guard.x, guard.y, 100.0 * share);
    }
    Ok(())
}
