//! Parsed JSON that remembers where each value stood, so that errors can name the line.

use std::cell::Cell;
use std::{fmt, io};

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::error::Category;

use crate::file::InputError;
use crate::geometry::Point;
use crate::map::limits;

/// Enough for the most vertices, each a list of two numbers, with room to spare.
const MAX_VALUES: usize = 4 * limits::VERTICES;

pub(super) struct Tree<'a> {
    pub text: &'a str,
    pub root: Node,
}

pub(super) struct Node {
    pub offset: usize,
    pub value: Value,
}

pub(super) enum Value {
    Null,
    Bool(bool),
    Number(f64),
    Text(Box<str>),
    List(Box<[Node]>),
    /// In the file's order, with any repeats.
    Object(Box<[(String, Node)]>),
}

impl<'a> Tree<'a> {
    pub fn parse(text: &'a str) -> Result<Self, InputError> {
        let progress = Progress::default();
        let source = Source { bytes: text.as_bytes(), progress: &progress };
        let mut parser = serde_json::Deserializer::from_reader(source);
        let root = progress.deserialize(&mut parser).and_then(|root| parser.end().map(|()| root));
        match root {
            Ok(root) => Ok(Self { text, root }),
            Err(error) => Err(syntax_error(&error, text, progress.offset.get())),
        }
    }

    /// Gives an error the line of `node`.
    pub fn place(&self, node: &Node, error: InputError) -> InputError {
        error.at_offset(self.text, node.offset)
    }

    pub fn expected(&self, node: &Node, what: &str, like: &str) -> InputError {
        let found = match &node.value {
            Value::Null => "null".to_owned(),
            Value::Bool(value) => value.to_string(),
            Value::Number(value) => format!("the number {value:?}"),
            Value::Text(text) => format!("the text {:?}", crate::file::excerpt(text)),
            Value::List(items) => format!("a list of {}", items.len()),
            Value::Object(_) => "an object".to_owned(),
        };
        let cause = format!("expected {what}, but found {found}");
        self.place(node, InputError::new(cause, format!("write it like {like}")))
    }

    pub fn number(&self, node: &Node) -> Result<f64, InputError> {
        match node.value {
            Value::Number(value) if value.abs() <= Point::LIMIT => Ok(value),
            _ => Err(self.expected(node, "a number no larger than 1e12", "12.5, with no quotes")),
        }
    }

    pub fn list<'n>(&self, node: &'n Node, like: &str) -> Result<&'n [Node], InputError> {
        match &node.value {
            Value::List(items) => Ok(items),
            _ => Err(self.expected(node, "a list", like)),
        }
    }
}

impl Node {
    /// The value of a key in any case, unless it is null.
    pub fn get(&self, key: &str) -> Option<&Self> {
        let Value::Object(entries) = &self.value else { return None };
        let (_, node) = entries.iter().find(|(known, _)| known.trim().eq_ignore_ascii_case(key))?;
        (!matches!(node.value, Value::Null)).then_some(node)
    }

    pub fn text(&self) -> Option<&str> {
        match &self.value {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }
}

fn syntax_error(error: &serde_json::Error, text: &str, offset: usize) -> InputError {
    let message = error.to_string();
    let message = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    let rest = text.get(offset.saturating_sub(1)..).unwrap_or_default();
    let near = rest.chars().take(3).collect::<String>().to_lowercase();
    let column = error.column();
    let not_finite = message == "number out of range" || near == "nan" || near == "inf";
    let (cause, help) = match error.classify() {
        Category::Eof => {
            ("the file is cut short".to_owned(), "close every bracket, or copy the file again")
        }
        Category::Data => (message.to_owned(), "crop or simplify the map"),
        _ if not_finite => {
            (format!("the number at column {column} is not finite"), "give a plain number")
        }
        _ if message.starts_with("recursion") => {
            ("it is nested deeper than the limit of 128".to_owned(), "check that it is a map")
        }
        _ => (
            format!("this is not valid JSON at column {column}: {message}"),
            "JSON takes straight double quotes and decimal points, a comma between items but \
             none after the last, and no comments",
        ),
    };
    InputError::new(cause, help).at_line(error.line().max(1))
}

#[derive(Default)]
struct Progress {
    offset: Cell<usize>,
    values: Cell<usize>,
}

/// Lets the visitor see how far the parser has read.
struct Source<'a> {
    bytes: &'a [u8],
    progress: &'a Progress,
}

impl io::Read for Source<'_> {
    #[inline]
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let offset = self.progress.offset.get();
        let (Some(&byte), Some(slot)) = (self.bytes.get(offset), buffer.first_mut()) else {
            return Ok(0);
        };
        *slot = byte;
        self.progress.offset.set(offset + 1);
        Ok(1)
    }
}

impl Progress {
    fn node<E: de::Error>(&self, value: Value) -> Result<Node, E> {
        self.values.set(self.values.get() + 1);
        if self.values.get() > MAX_VALUES {
            return Err(E::custom(format!("it has more values than the limit of {MAX_VALUES}")));
        }
        Ok(Node { offset: self.offset.get().saturating_sub(1), value })
    }
}

impl<'de> DeserializeSeed<'de> for &Progress {
    type Value = Node;

    fn deserialize<D: de::Deserializer<'de>>(self, parser: D) -> Result<Node, D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &Progress {
    type Value = Node;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("JSON")
    }

    fn visit_unit<E: de::Error>(self) -> Result<Node, E> {
        self.node(Value::Null)
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<Node, E> {
        self.node(Value::Bool(value))
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Node, E> {
        self.visit_f64(value as f64)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Node, E> {
        self.visit_f64(value as f64)
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Node, E> {
        self.node(Value::Number(value))
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<Node, E> {
        self.node(Value::Text(value.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut source: A) -> Result<Node, A::Error> {
        let start = self.node(Value::Null)?;
        let mut items = Vec::with_capacity(2);
        while let Some(item) = source.next_element_seed(self)? {
            items.push(item);
        }
        Ok(Node { value: Value::List(items.into()), ..start })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut source: A) -> Result<Node, A::Error> {
        let start = self.node(Value::Null)?;
        let mut entries = Vec::new();
        while let Some(key) = source.next_key()? {
            entries.push((key, source.next_value_seed(self)?));
        }
        Ok(Node { value: Value::Object(entries.into()), ..start })
    }
}
