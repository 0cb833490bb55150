//! The one table of the numbers that the brick's program shares with the computer.
//!
//! `firmware/build` writes `firmware/constants.nxc` from it, and the exports take their numbers
//! from it. "Tuned" means chosen by runs in the simulator and on the emulated brick. This folder
//! uses nothing else of the crate, so that `firmware/header.rs` can build it alone.

use std::fmt::Write;

/// One row of the table.
struct Constant {
    name: &'static str,
    value: f64,
    comment: &'static [&'static str],
}

/// Declares each constant for Rust, and lists them all as `TABLE`.
macro_rules! constants {
    ($($(#[doc = $line:literal])+ $name:ident: $kind:ty = $value:expr;)+) => {
        $($(#[doc = $line])+ pub(crate) const $name: $kind = $value;)+

        pub(super) const TABLE: &[super::Constant] = &[$(super::Constant {
            name: stringify!($name),
            value: $name as f64,
            comment: &[$($line),+],
        }),+];
    };
}

pub(crate) mod controller;
pub(crate) mod filter;
pub(crate) mod navigator;
pub(crate) mod protocol;

const SECTIONS: [(&str, &[Constant]); 4] = [
    ("Files and messages", protocol::TABLE),
    ("The wheels' controller", controller::TABLE),
    ("The Kalman filter", filter::TABLE),
    ("The navigator", navigator::TABLE),
];

/// The text of `firmware/constants.nxc`.
pub(crate) fn nxc_header() -> String {
    let mut header =
        String::from("// Written by firmware/build from src/constants. Edit them there.\n");
    for (title, table) in SECTIONS {
        _ = writeln!(header, "\n// ---- {title}\n");
        for Constant { name, value, comment } in table {
            for line in *comment {
                _ = writeln!(header, "//{line}");
            }
            _ = writeln!(header, "#define {name} {value}");
        }
    }
    header
}

/// Each name with its value, as Python writes it.
pub(crate) fn named_values() -> impl Iterator<Item = (&'static str, String)> {
    let rows = SECTIONS.into_iter().flat_map(|(_, table)| table);
    rows.map(|constant| (constant.name, constant.value.to_string()))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_header_that_the_firmware_is_built_with_is_the_tables() {
        let stored = include_str!("../../firmware/constants.nxc");
        assert!(stored == super::nxc_header(), "run firmware/build");
    }

    #[test]
    fn no_two_constants_share_a_name() {
        let mut seen = std::collections::BTreeSet::new();
        for (name, _) in super::named_values() {
            assert!(seen.insert(name), "{name}");
        }
    }
}
