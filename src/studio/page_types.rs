//! The TypeScript types of the answers, made from the Rust ones, and the check that the page has them.
//!
//! `tsc` holds the page to `page/answers.d.ts`, and a test holds that file to the answers.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::Value;
use ts_rs::{Config, TS, TypeVisitor};

use super::failure::Failure;
use crate::motion::Command;

const HEADER: &str =
    "// The server's answers. This file is made from the Rust types, and is not served.
// To bring it up to date: NXTPATH_WRITE_TYPES=1 cargo test --lib the_pages_types
";
/// A command writes its own JSON, so its type is read off one line of each kind.
const COMMANDS: [&str; 9] = [
    "turn 90",
    "drive 100",
    "wait 1",
    "look",
    "square 100",
    "arrive 20",
    "motor A 90 speed 100",
    "beep",
    "button",
];

pub(super) struct PageTypes {
    config: Config,
    /// By the type's name.
    declarations: BTreeMap<String, String>,
    /// The name of each call, and the type of its answer.
    calls: Vec<(&'static str, String)>,
}

impl TypeVisitor for PageTypes {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        // Numbers, lists and the like have no declaration.
        if T::output_path().is_none() {
            return;
        }
        let declaration = T::docs().unwrap_or_default() + &T::decl(&self.config);
        match self.declarations.insert(T::ident(&self.config), declaration.clone()) {
            Some(earlier) => assert_eq!(earlier, declaration, "two types have one name"),
            None => T::visit_dependencies(self),
        }
    }
}

impl PageTypes {
    pub fn new() -> Self {
        let config = Config::new().with_large_int("number");
        let declarations = BTreeMap::from([("Command".to_owned(), command_declaration())]);
        let mut types = Self { config, declarations, calls: Vec::new() };
        types.visit::<Failure>();
        types
    }

    pub fn add_call<T: TS + 'static>(&mut self, name: &'static str) {
        self.visit::<T>();
        self.calls.push((name, T::name(&self.config)));
    }

    pub fn check(&self) {
        let mut text = HEADER.to_owned() + "\ninterface Answers {\n";
        for (name, answer) in &self.calls {
            text += &format!("  {name:?}: {answer};\n");
        }
        text += "}\n";
        for declaration in self.declarations.values() {
            text += &format!("\n{}\n", without_comments(declaration));
        }
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/studio/page/answers.d.ts");
        if std::env::var_os("NXTPATH_WRITE_TYPES").is_some() {
            std::fs::write(&path, &text).unwrap();
        }
        let stored = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        assert!(stored == text, "answers.d.ts is out of date; its second line says what to run");
    }
}

/// So that rewording a Rust comment does not put the file out of date.
fn without_comments(declaration: &str) -> String {
    let mut parts = declaration.split("/**");
    let first = parts.next().into_iter();
    let rest = parts.filter_map(|part| Some(part.split_once("*/")?.1));
    first.chain(rest).flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
}

fn command_declaration() -> String {
    let mut fields = String::new();
    for line in COMMANDS {
        let json = serde_json::to_value(line.parse::<Command>().unwrap()).unwrap();
        for (key, value) in json.as_object().unwrap() {
            fields += &format!("{key}?: {}, ", type_of(value));
        }
    }
    format!("type Command = {{ {fields}}};")
}

fn type_of(value: &Value) -> String {
    match value {
        Value::Bool(_) => "boolean".to_owned(),
        Value::Number(_) => "number".to_owned(),
        Value::String(_) => "string".to_owned(),
        Value::Object(fields) => {
            let field = |(key, value)| format!("{key}: {}", type_of(value));
            format!("{{ {} }}", fields.iter().map(field).collect::<Vec<_>>().join(", "))
        }
        other => panic!("no command held {other} when this was written"),
    }
}
