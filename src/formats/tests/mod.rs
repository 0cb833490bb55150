//! Seeded property tests of validation, grids and every reader.

mod curves;
mod fuzz_finds;
mod outlines;
mod parsers;

use std::path::Path;

use fastrand::Rng;

use super::{ReadOptions, Reading};
use crate::file::InputError;
use crate::map::Map;

/// Runs `case` with each seed in turn, and says which one failed.
pub(crate) fn for_seeds(count: u64, mut case: impl FnMut(&mut Rng)) {
    struct Running(u64);
    impl Drop for Running {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("failed with seed {}", self.0);
            }
        }
    }
    for running in (0..count).map(Running) {
        case(&mut Rng::with_seed(running.0));
    }
}

/// Reads a file's content, with `image` as the one that a ROS map names.
pub(crate) fn read(bytes: &[u8], image: &[u8], options: &ReadOptions) -> Result<Map, InputError> {
    Reading::from_bytes(Path::new("map"), bytes, options, &|_| Ok(image.to_vec())).map(|r| r.map)
}
