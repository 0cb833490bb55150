//! Release 75dd246. Its own binary wrote or read every file in `../75dd246/`, and gave the answers
//! whose shapes are recorded there. Its route files are driven in `src/tests/firmware/released.rs`.

mod answers;
mod api;
mod files;
mod flags;
#[cfg(unix)]
mod position;
mod shape;

fn saved(name: &str) -> String {
    format!("{}/tests/released/75dd246/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn text(name: &str) -> String {
    std::fs::read_to_string(saved(name)).unwrap()
}

/// The arguments of a command line, in which single quotes keep spaces.
fn arguments(line: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for (index, part) in line.split('\'').enumerate() {
        if index % 2 == 0 {
            words.extend(part.split_whitespace());
        } else {
            words.push(part);
        }
    }
    words
}
