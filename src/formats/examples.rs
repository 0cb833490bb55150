//! The rooms that are built in.

use crate::map::Map;

/// Each room's name and its JSON.
pub(crate) const EXAMPLES: &[(&str, &str)] = &[
    ("table-top", include_str!("../../maps/table-top.json")),
    ("living-room", include_str!("../../maps/living-room.json")),
    ("classroom", include_str!("../../maps/classroom.json")),
    ("flat", include_str!("../../maps/flat.json")),
    ("slalom", include_str!("../../maps/slalom.json")),
    ("maze", include_str!("../../maps/maze.json")),
    ("fll", include_str!("../../maps/fll.json")),
];

impl Map {
    /// A built-in room: `table-top`, `living-room`, `classroom`, `flat`, `slalom`, `maze` or `fll`.
    pub fn example(name: &str) -> Option<Self> {
        let (_, json) = EXAMPLES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name))?;
        Self::from_json(json).ok()
    }
}
