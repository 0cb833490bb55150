//! The art galleries of Couto, de Rezende, de Souza and Tozoni.

use super::{proven_guards, rows};
use crate::common::data;

#[test]
#[ignore = "needs the galleries in NXTPATH_DATA"]
fn guards_match_every_known_optimum() {
    for row in rows(&data("galleries/guards.csv")) {
        let count = proven_guards(&data(&format!("galleries/{}", row[0]))).to_string();
        assert!(
            row[3..].iter().all(|known| known.is_empty() || *known == count),
            "{row:?}: {count}"
        );
    }
}
