//! The source keeps the shape that `docs/architecture.md` draws.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The first column of the document's table, without `/` and `.rs`.
fn layers() -> Vec<String> {
    let text = std::fs::read_to_string(Path::new(ROOT).join("docs/architecture.md")).unwrap();
    let table = text.split("## Layout").nth(1).unwrap().split("\n## ").next().unwrap();
    let cells = table.lines().filter_map(|row| row.strip_prefix("| `")?.split(" |").next());
    let names = cells.flat_map(|cell| cell.split(", "));
    names.map(|name| name.trim_matches(['`', '/']).trim_end_matches(".rs").to_owned()).collect()
}

fn files_under(path: &Path, extension: &str) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|e| files_under(&e.unwrap().path(), extension)).collect(),
        Err(_) if path.extension().is_some_and(|own| own == extension) => vec![path.to_owned()],
        Err(_) => Vec::new(),
    }
}

/// The name after each `prefix` in code; a group in braces gives the first name of each member.
fn names_after(prefix: &str, source: &str) -> BTreeSet<String> {
    let code: String = source.lines().map(|line| line.split("//").next().unwrap()).collect();
    let word = |text: &str| -> String {
        text.trim_start().chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect()
    };
    let names = |rest: &str| match rest.strip_prefix('{') {
        Some(group) => group.split(';').next().unwrap().split(',').map(word).collect(),
        None => vec![word(rest)],
    };
    code.split(prefix).skip(1).flat_map(names).filter(|name| !name.is_empty()).collect()
}

/// What a file in `layer` names that is neither in it nor above it.
fn trespasses(layers: &[String], layer: &str, source: &str) -> Vec<String> {
    let allowed = &layers[..=layers.iter().position(|name| name == layer).unwrap()];
    names_after("crate::", source).into_iter().filter(|name| !allowed.contains(name)).collect()
}

/// Those that are on a circle of imports, or lead into one.
fn circling(mut imports: BTreeMap<PathBuf, Vec<PathBuf>>) -> Vec<PathBuf> {
    let is_leaf = |all: &BTreeMap<_, Vec<_>>, file: &PathBuf| {
        all[file].iter().all(|other| !all.contains_key(other))
    };
    while let Some(leaf) = imports.keys().find(|file| is_leaf(&imports, file)).cloned() {
        imports.remove(&leaf);
    }
    imports.into_keys().collect()
}

#[test]
fn a_folder_imports_only_from_those_above_it() {
    let (layers, src) = (layers(), Path::new(ROOT).join("src"));
    let mut faults = Vec::new();
    for file in files_under(&src, "rs") {
        let top = file.strip_prefix(&src).unwrap().iter().next().unwrap().to_str().unwrap();
        let layer = top.trim_end_matches(".rs");
        if !["lib", "main"].contains(&layer) {
            assert!(layers.iter().any(|name| name == layer), "{top} is not in the table");
            let names = trespasses(&layers, layer, &std::fs::read_to_string(&file).unwrap());
            faults.extend(names.iter().map(|name| format!("{}: crate::{name}", file.display())));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let src = Path::new(ROOT).join("src");
    let mut imports = BTreeMap::new();
    for file in files_under(&src, "rs").into_iter().filter(|file| !file.ends_with("mod.rs")) {
        let names = names_after("super::", &std::fs::read_to_string(&file).unwrap());
        let others = names.iter().map(|name| file.with_file_name(format!("{name}.rs")));
        imports.insert(file.clone(), others.collect());
    }
    for file in files_under(&src.join("studio/page"), "js") {
        let source = std::fs::read_to_string(&file).unwrap();
        let named = source.lines().filter(|line| !line.contains("@import")).filter_map(|line| {
            line.split_once(" from ")?
                .1
                .strip_suffix(';')
                .map(|name| name.trim_matches(['"', '\'']))
        });
        let others = named.filter_map(|name| file.with_file_name(name).canonicalize().ok());
        imports.insert(file.canonicalize().unwrap(), others.collect());
    }
    assert_eq!(circling(imports), Vec::<PathBuf>::new());
}

/// The command line, and the front ends' wording.
const MAY_NAME_FLAGS: [&str; 2] = ["cli", "app"];

/// The lines that name a flag, outside comments and the file's own tests.
fn lines_with_flags(source: &str) -> Vec<&str> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let names_a_flag = |line: &&str| {
        line.match_indices("--").any(|(at, _)| {
            !line[..at].ends_with(|c: char| c.is_alphanumeric() || "-!".contains(c))
                && line[at + 2..].starts_with(|c: char| c.is_ascii_lowercase() || c == '{')
        })
    };
    code.lines()
        .map(str::trim)
        .filter(|line| !line.starts_with("//"))
        .filter(names_a_flag)
        .collect()
}

#[test]
fn the_library_names_no_flag() {
    let (src, mut faults) = (Path::new(ROOT).join("src"), Vec::new());
    for file in files_under(&src, "rs") {
        let name = file.strip_prefix(&src).unwrap();
        let is_test = name.iter().any(|part| part == "tests" || part == "tests.rs");
        if !is_test && !MAY_NAME_FLAGS.iter().any(|place| name.starts_with(place)) {
            let source = std::fs::read_to_string(&file).unwrap();
            faults.extend(
                lines_with_flags(&source).iter().map(|line| format!("{}: {line}", name.display())),
            );
        }
    }
    assert!(faults.is_empty(), "name a `Setting` in a `message!` instead: {faults:#?}");
}

#[test]
fn the_checks_see_what_they_look_for() {
    let layers = layers();
    let source = "use crate::{file::A, cli::B};\n// crate::studio\nfn f() { crate::nxt::g() }";
    assert_eq!(trespasses(&layers, "map", source), ["cli", "nxt"]);
    let graph = [("a", "b"), ("b", "a"), ("c", "d")];
    let graph = graph.map(|(from, to)| (PathBuf::from(from), vec![PathBuf::from(to)]));
    assert_eq!(circling(graph.into()), ["a", "b"].map(PathBuf::from));
    let source = "// --units\nf(\"give --units\")\nf(\"--{flag}\")\nf(\"<!--note--> a--b\")";
    assert_eq!(lines_with_flags(source), ["f(\"give --units\")", "f(\"--{flag}\")"]);
}
