//! The structure of an ASCII DXF file: pairs of a group code and a value, in records and sections.

use std::collections::HashMap;

use crate::file::{InputError, Setting, excerpt, message};
use crate::geometry::Point;
use crate::map::limits;

/// The pairs from one group code 0 up to the next.
#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    pub kind: &'a str,
    pub body: &'a str,
    /// The whole file, to name a line.
    text: &'a str,
    spaced: bool,
}

pub(super) struct Block<'a> {
    pub head: Record<'a>,
    pub entities: Vec<Record<'a>>,
}

#[derive(Default)]
pub(super) struct Sections<'a> {
    pub header: Option<Record<'a>>,
    pub layers: Vec<Record<'a>>,
    /// By their names in upper case.
    pub blocks: HashMap<String, Block<'a>>,
    pub entities: Vec<Record<'a>>,
    /// The dictionaries and the crops, by their handles.
    pub objects: HashMap<&'a str, Record<'a>>,
    /// For the handle of an entity, the one by which it is sorted for drawing.
    pub sorted: HashMap<&'a str, &'a str>,
}

/// Reads the next pair from `rest`. The error is a line that should be a group code.
///
/// A file is `spaced` if an empty line follows every line, as when line ends are converted twice.
fn pair<'a>(rest: &mut &'a str, spaced: bool) -> Option<Result<(i32, &'a str), &'a str>> {
    let mut line = |skip_blank: bool| {
        *rest = if skip_blank { rest.trim_start() } else { rest };
        let (line, after) = rest.split_once('\n').unwrap_or((rest, &rest[rest.len()..]));
        *rest = after.strip_prefix('\n').filter(|_| spaced).unwrap_or(after);
        line.trim()
    };
    let first = Some(line(true)).filter(|line| !line.is_empty())?;
    // Only text can be empty, so before any other value an empty line is a stray one.
    let is_text = |code| matches!(code, 1..=9 | 100..=109 | 300..=369 | 410..=419 | 430..=439 | 470..=479 | 999..=1009);
    let Ok(code) = first.parse() else { return Some(Err(first)) };
    let value = line(!is_text(code));
    // Some programs write a text's line breaks as they are.
    while matches!(code, 1 | 3) && !rest.trim_start().is_empty() {
        let (next, after) =
            rest.trim_start().split_once('\n').unwrap_or((rest, &rest[rest.len()..]));
        if next.trim().parse::<i32>().is_ok() {
            break;
        }
        *rest = after;
    }
    Some(Ok((code, value)))
}

impl<'a> Sections<'a> {
    pub fn parse(text: &'a str) -> Result<Self, InputError> {
        let (mut sections, mut rest) = (Self::default(), text);
        let (mut section, mut block, mut count) = (String::new(), None::<Block>, 0);
        let spaced = text.trim().lines().skip(1).step_by(2).all(|line| line.trim().is_empty());
        let mut open: Option<(&str, &str)> = None;
        loop {
            let before = rest.len();
            let kind = match pair(&mut rest, spaced) {
                Some(Ok((0, kind))) => kind,
                Some(Ok(_)) => continue,
                Some(Err(line)) => {
                    let cause = format!("expected a group code, but found {:?}", excerpt(line));
                    return Err(
                        InputError::new(cause, "save it again as ASCII DXF").at_part(text, line)
                    );
                }
                None => {
                    let error = InputError::new(
                        "the file is cut short: it has no EOF",
                        "save it or copy it again",
                    );
                    return Err(error.at_offset(text.trim_end(), usize::MAX));
                }
            };
            if let Some((kind, from)) = open.replace((kind, rest)) {
                let record = Record { kind, body: &from[..from.len() - before], text, spaced };
                match section.as_str() {
                    _ if record.is("SECTION") => {
                        section = record.text(2).unwrap_or_default().to_uppercase();
                        sections.header =
                            sections.header.or((section == "HEADER").then_some(record));
                    }
                    _ if record.is("ENDSEC") => section.clear(),
                    "TABLES" if record.is("LAYER") => sections.layers.push(record),
                    "BLOCKS" if record.is("BLOCK") => {
                        block = Some(Block { head: record, entities: Vec::new() })
                    }
                    "BLOCKS" if record.is("ENDBLK") => {
                        let named =
                            |b: Block<'a>| (b.head.text(2).unwrap_or_default().to_uppercase(), b);
                        sections.blocks.extend(block.take().map(named));
                    }
                    "BLOCKS" => block.iter_mut().for_each(|block| block.entities.push(record)),
                    "ENTITIES" => sections.entities.push(record),
                    "OBJECTS" if record.is("DICTIONARY") || record.is("SPATIAL_FILTER") => {
                        sections.objects.extend(record.text(5).map(|handle| (handle, record)));
                    }
                    "OBJECTS" if record.is("SORTENTSTABLE") => {
                        let entries = record
                            .pairs()
                            .zip(record.pairs().skip(1))
                            .filter(|(a, b)| (a.0, b.0) == (331, 5));
                        sections.sorted.extend(entries.map(|(entity, key)| (entity.1, key.1)));
                    }
                    _ => continue,
                }
                count += 1;
                limits::check_vertices(count)?;
            }
            if kind.eq_ignore_ascii_case("EOF") {
                return Ok(sections);
            }
        }
    }
}

impl<'a> Record<'a> {
    pub fn is(self, kind: &str) -> bool {
        self.kind.eq_ignore_ascii_case(kind)
    }

    pub fn offset(self) -> usize {
        self.kind.as_ptr().addr() - self.text.as_ptr().addr()
    }

    pub fn place(self, error: InputError) -> InputError {
        error.at_part(self.text, self.kind)
    }

    pub fn invalid(self, fault: &str) -> InputError {
        let help = message![
            "repair or delete it in the CAD program, or leave its layer out with ",
            Setting::Ignore
        ];
        self.place(InputError::new(format!("this {} {fault}", excerpt(self.kind)), help))
    }

    /// Without any embedded object, which uses the same codes again.
    pub fn pairs(self) -> impl Iterator<Item = (i32, &'a str)> {
        let mut rest = self.body;
        std::iter::from_fn(move || pair(&mut rest, self.spaced)?.ok())
            .take_while(|&(code, _)| code != 101)
    }

    pub fn text(self, code: i32) -> Option<&'a str> {
        self.pairs().find(|pair| pair.0 == code).map(|pair| pair.1)
    }

    pub fn parse(self, value: &str) -> Result<f64, InputError> {
        // Some programs write the decimal comma of their locale.
        let number = value.parse().or_else(|_| value.replace(',', ".").parse()).ok();
        number.filter(|number: &f64| number.is_finite()).ok_or_else(|| {
            let cause = format!("expected a finite number, but found {:?}", excerpt(value));
            InputError::new(cause, "save the drawing again").at_part(self.text, value)
        })
    }

    pub fn number_or(self, code: i32, default: f64) -> Result<f64, InputError> {
        self.text(code).map_or(Ok(default), |value| self.parse(value))
    }

    pub fn number(self, code: i32) -> Result<f64, InputError> {
        self.parse(
            self.text(code).ok_or_else(|| self.invalid(&format!("has no group code {code}")))?,
        )
    }

    pub fn numbers(self, code: i32) -> Result<Vec<f64>, InputError> {
        self.pairs().filter(|pair| pair.0 == code).map(|pair| self.parse(pair.1)).collect()
    }

    pub fn flags(self, code: i32) -> Result<u32, InputError> {
        Ok(self.number_or(code, 0.0)? as u32)
    }

    /// The point whose x has this code.
    pub fn point(self, code: i32) -> Result<Point, InputError> {
        Ok(Point::new(self.number(code)?, self.number(code + 10)?))
    }

    pub fn points(self, code: i32) -> Result<Vec<Point>, InputError> {
        let (xs, ys) = (self.numbers(code)?, self.numbers(code + 10)?);
        if xs.len() != ys.len() {
            return Err(self.invalid("has a point with only one coordinate"));
        }
        Ok(xs.into_iter().zip(ys).map(|(x, y)| Point::new(x, y)).collect())
    }
}

/// A name with its `\U+00FC` escapes undone.
pub(super) fn unescaped(name: &str) -> String {
    let mut parts = name.split("\\U+");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let letter =
            part.get(..4).and_then(|hex| char::from_u32(u32::from_str_radix(hex, 16).ok()?));
        plain += &letter.map_or(format!("\\U+{part}"), |letter| format!("{letter}{}", &part[4..]));
    }
    plain
}

pub(super) fn block_of<'a>(sections: &'a Sections, insert: Record) -> Option<&'a Block<'a>> {
    sections.blocks.get(&insert.text(2)?.to_uppercase())
}

/// The columns and rows of an insert.
pub(super) fn array(insert: Record) -> Result<[u32; 2], InputError> {
    Ok([insert.flags(70)?.max(1), insert.flags(71)?.max(1)])
}
