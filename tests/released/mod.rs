//! The two promises: programs written against a release, and files that it saved, keep working.
//!
//! Nothing here changes when the product does. A later release adds a folder of its own.

mod api;
mod files;
mod release_75dd246;

/// A file that release 37572e3 wrote or read.
fn saved(name: &str) -> String {
    format!("{}/tests/released/37572e3/{name}", env!("CARGO_MANIFEST_DIR"))
}
