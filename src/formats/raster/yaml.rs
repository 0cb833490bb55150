//! The top keys of a YAML file, with their plain values.
//!
//! The parser's events are read, and no tree is built, so aliases cannot multiply.

use std::collections::HashMap;
use std::rc::Rc;

use yaml_rust2::parser::{Event, Parser};
use yaml_rust2::scanner::ScanError;

use crate::file::InputError;
use crate::map::limits;

const MAX_BYTES: usize = 1 << 20;
/// No key that is read has a longer list, and no mapping of them is larger.
const MAX_ITEMS: usize = 4;
const MAX_KEYS: usize = 1000;

#[derive(Clone)]
pub(super) struct Entry {
    pub key: Rc<str>,
    pub line: usize,
    /// A value, or the items of a list.
    pub items: Vec<Rc<str>>,
}

#[derive(Clone, Default)]
struct Value {
    items: Vec<Rc<str>>,
    entries: Rc<[Entry]>,
}

struct Reader<'a> {
    parser: Parser<std::str::Chars<'a>>,
    anchors: HashMap<usize, Value>,
}

pub(super) fn entries(text: &str) -> Result<Vec<Entry>, InputError> {
    if text.len() > MAX_BYTES {
        let cause =
            format!("it is larger than the limit of {MAX_BYTES} bytes for a ROS map's settings");
        return Err(InputError::new(cause, "name the .yaml file that map_saver wrote"));
    }
    let read = |text: &str| {
        let mut reader = Reader { parser: Parser::new_from_str(text), anchors: HashMap::new() };
        reader.value(0).map(|value| value.unwrap_or_default().0.entries.to_vec())
    };
    match (read(text), || read(&mended(text))) {
        (Ok(entries), _) if !entries.is_empty() => Ok(entries),
        (first, second) => second().or(first),
    }
}

/// With the slips of a file typed by hand put right: indents, tabs, no space after a colon, and a
/// Windows path in double quotes.
fn mended(text: &str) -> String {
    let line = |line: &str| {
        let line = if line.contains('\\') { line.replace('"', "'") } else { line.to_owned() }
            .replace('\t', " ");
        if line.contains(':') {
            line.trim_start().replacen(':', ": ", 1)
        } else {
            format!(" {line}")
        }
    };
    text.lines().map(|text| if text.starts_with(['-', '%', '.']) { text.to_owned() } else { line(text) } + "\n").collect()
}

fn not_yaml(error: &ScanError) -> InputError {
    InputError::new(
        format!("it is not valid YAML: {}", error.info()),
        "correct it; the file may have been cut short",
    )
    .at_line(error.marker().line())
}

impl Reader<'_> {
    /// The next value and its line; none at the end of a list, a mapping or the file.
    fn value(&mut self, depth: usize) -> Result<Option<(Value, usize)>, InputError> {
        let (event, mark) = self.parser.next_token().map_err(|error| not_yaml(&error))?;
        limits::check_nesting(depth).map_err(|error| error.at_line(mark.line()))?;
        let mut value = Value::default();
        let anchor = match event {
            Event::StreamStart | Event::DocumentStart => return self.value(depth),
            Event::Alias(anchor) => {
                return Ok(Some((
                    self.anchors.get(&anchor).cloned().unwrap_or_default(),
                    mark.line(),
                )));
            }
            Event::Scalar(text, _, anchor, _) => {
                value.items.push(text.trim().into());
                anchor
            }
            Event::SequenceStart(anchor, _) => {
                let mut merged = Vec::new();
                while let Some((item, _)) = self.value(depth + 1)? {
                    value.items.extend(item.items.into_iter().take(MAX_ITEMS - value.items.len()));
                    merged.extend(item.entries.iter().take(MAX_KEYS - merged.len()).cloned());
                }
                value.entries = merged.into();
                anchor
            }
            Event::MappingStart(anchor, _) => {
                value.entries = self.mapping(depth + 1)?.into();
                anchor
            }
            _ => return Ok(None),
        };
        if anchor != 0 {
            self.anchors.insert(anchor, value.clone());
        }
        Ok(Some((value, mark.line())))
    }

    fn mapping(&mut self, depth: usize) -> Result<Vec<Entry>, InputError> {
        let (mut own, mut merged) = (Vec::<Entry>::new(), Vec::<Entry>::new());
        while let Some((key, line)) = self.value(depth)? {
            let (key, value) = (
                key.items.first().cloned().unwrap_or_default(),
                self.value(depth)?.unwrap_or_default().0,
            );
            match &*key {
                "<<" => merged.extend(value.entries.iter().take(MAX_KEYS - merged.len()).cloned()),
                _ => own.push(Entry { key, line, items: value.items }),
            }
        }
        for entry in merged {
            if own.len() < MAX_KEYS && own.iter().all(|known| known.key != entry.key) {
                own.push(entry);
            }
        }
        Ok(own)
    }
}
