//! Reads a table of starts and goals, as spreadsheets and people save it.

#[cfg(feature = "cli")]
use std::path::Path;

use crate::file::{InputError, closest, excerpt};
use crate::geometry::Point;

#[cfg(feature = "cli")]
const TABLE_BYTES: u64 = 512 << 20;
const COLUMNS: [&str; 4] = ["sx", "sy", "gx", "gy"];
const TOTALS: [&str; 12] = [
    "total", "totals", "totale", "totaal", "totaux", "sum", "summe", "somme", "suma", "summa",
    "gesamt", "ergebnis",
];
const SEPARATORS: [u8; 5] = *b",;\t| ";
/// How many lines of title, not counting empty ones, may stand above the header.
const TITLE_LINES: usize = 50;

/// The start and goal of each row of a table with the columns `sx`, `sy`, `gx` and `gy`.
#[cfg(feature = "cli")]
pub(crate) fn read_queries(path: &Path) -> Result<Vec<[Point; 2]>, InputError> {
    parse_queries(&crate::file::read_text(path, TABLE_BYTES)?).map_err(|error| error.in_file(path))
}

struct Header {
    separator: u8,
    /// Where each of [`COLUMNS`] is.
    positions: [usize; 4],
    width: usize,
    /// The offset of the first row.
    end: usize,
}

pub(crate) fn parse_queries(text: &str) -> Result<Vec<[Point; 2]>, InputError> {
    let header = header(text)?;
    let (body, separator) = (&text[header.end..], header.separator);
    let (mut marks, mut queries) = (DecimalMarks::default(), Vec::new());
    let mut add = |cells: &[&str], offset: usize| {
        if cells.iter().any(|cell| !cell.is_empty()) && !is_comment(cells[0]) {
            let query = query(cells, &header, &mut marks, offset);
            if is_totals(cells, query.as_ref().ok(), &queries) {
                log::info!("the row of totals is left out");
                return Ok(());
            }
            queries.push(query.map_err(|error| error.at_offset(text, offset))?);
        }
        Ok(())
    };
    let is_cell = |cell: &&str| separator != b' ' || !cell.is_empty();
    if body.contains('"') {
        let (mut reader, mut row) = (reader(body, separator), csv::StringRecord::new());
        // Text in memory, read with rows of any length, gives the reader nothing to fail on.
        while reader.read_record(&mut row).unwrap_or(false) {
            let start = row.position().map_or(0, |position| position.byte() as usize);
            let offset = text.len() - body[start..].trim_start_matches('\n').len();
            add(&row.iter().filter(is_cell).map(str::trim).collect::<Vec<_>>(), offset)?;
            let as_written = &body.as_bytes()[start..reader.position().byte() as usize];
            let quotes = || as_written.iter().filter(|&&byte| byte == b'"').count();
            if row.as_slice().contains('\n') && quotes() % 2 == 1 {
                let error = InputError::new("a quote is never closed", "close it, or remove it");
                return Err(error.at_offset(text, offset));
            }
        }
    } else {
        // Without quotes, plain splitting gives the same cells much sooner.
        let (mut cells, mut offset) = (Vec::new(), header.end);
        for line in body.split('\n') {
            cells.clear();
            cells.extend(line.split(|c| c == char::from(separator)).filter(is_cell).map(trimmed));
            add(&cells, offset)?;
            offset += line.len() + 1;
        }
    }
    marks.check(text, separator)?;
    Ok(queries)
}

/// Whether a row is labelled as a total, and has the sums of the rows above it or is no query.
fn is_totals(cells: &[&str], row: Option<&[Point; 2]>, above: &[[Point; 2]]) -> bool {
    let is_label = |cell: &&str| {
        cell.starts_with(char::is_alphabetic)
            && cell.to_lowercase().split([' ', ':']).any(|word| TOTALS.contains(&word))
    };
    let is_sum = |row: &[Point; 2], end: usize| {
        let sum = above.iter().fold(Point::default(), |sum, query| sum + query[end]);
        sum.distance(row[end]) <= 1e-3 * sum.length()
    };
    !above.is_empty()
        && cells.iter().any(is_label)
        && row.is_none_or(|row| is_sum(row, 0) && is_sum(row, 1))
}

fn trimmed(cell: &str) -> &str {
    match cell.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] => cell,
        _ => cell.trim(),
    }
}

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes())
}

fn header(text: &str) -> Result<Header, InputError> {
    let help = "begin the table with the line sx,sy,gx,gy";
    let mut best: Option<(usize, &str, Vec<String>)> = None;
    let filled = text.split_inclusive('\n').filter(|line| line.contains(char::is_alphanumeric));
    for line in filled.take(TITLE_LINES) {
        for separator in SEPARATORS {
            let Some(Ok(row)) = reader(line, separator).records().next() else { continue };
            let names: Vec<String> = (row.iter())
                .filter(|cell| separator != b' ' || !cell.is_empty())
                .map(|cell| cell.trim_matches(|c: char| !c.is_alphanumeric()).to_lowercase())
                .collect();
            let found = COLUMNS.map(|column| names.iter().position(|name| name == column));
            if let [Some(sx), Some(sy), Some(gx), Some(gy)] = found {
                let twice = |column: &&str| names.iter().filter(|name| name == column).count() > 1;
                if let Some(column) = COLUMNS.into_iter().find(twice) {
                    let cause = format!("there are two columns called {column}");
                    return Err(InputError::new(cause, "rename one of them").at_part(text, line));
                }
                // A title may name the columns in a sentence.
                if separator == b' ' && line.contains([',', ';']) {
                    continue;
                }
                let end = line.as_ptr().addr() - text.as_ptr().addr() + line.len();
                let width = names.len();
                return Ok(Header { separator, positions: [sx, sy, gx, gy], width, end });
            }
            let count = found.iter().flatten().count();
            if count > best.as_ref().map_or(0, |best| best.0) {
                best = Some((count, line, names));
            }
        }
    }
    let Some((_, line, names)) = best else {
        let empty = text.trim().is_empty();
        let cause = if empty { "the file is empty" } else { "no line names the columns" };
        return Err(InputError::new(cause, help).at_line(1));
    };
    let missing = COLUMNS.into_iter().find(|column| !names.iter().any(|name| name == column));
    let missing = missing.unwrap_or("sx");
    let others = names.iter().map(|name| excerpt(name)).filter(|name| !COLUMNS.contains(name));
    let help = closest(missing, others)
        .map_or(help.to_owned(), |name| format!("did you mean {missing:?} by {name:?}?"));
    Err(InputError::new(format!("the table has no column {missing}"), help).at_part(text, line))
}

fn query(
    row: &[&str],
    header: &Header,
    marks: &mut DecimalMarks,
    offset: usize,
) -> Result<[Point; 2], InputError> {
    if row.iter().skip(header.width).any(|cell| !cell.is_empty()) {
        let cause = format!("the row has {} cells, but the header {}", row.len(), header.width);
        let help = "with decimal commas, put semicolons between the cells";
        return Err(InputError::new(cause, help));
    }
    let mut values = [0.0; 4];
    for ((value, position), column) in values.iter_mut().zip(header.positions).zip(COLUMNS) {
        let cell = row.get(position).copied().unwrap_or_default();
        if cell.is_empty() {
            let cause = format!("the row is cut short or has a gap: it has no {column}");
            return Err(InputError::new(cause, "fill it in, or remove the row"));
        }
        let number = marks.parse(cell, offset);
        *value = number.filter(|number| number.abs() <= Point::LIMIT).ok_or_else(|| {
            InputError::new(
                format!("{column} is {:?}, which is not a finite number in range", excerpt(cell)),
                "give a plain number no larger than 1e12, with no unit or thousands separator",
            )
        })?;
    }
    let [sx, sy, gx, gy] = values;
    Ok([Point::new(sx, sy).flushed(), Point::new(gx, gy).flushed()])
}

/// How a table uses points and commas, to tell decimals from thousands.
#[derive(Default)]
struct DecimalMarks {
    point: MarkUse,
    comma: MarkUse,
}

#[derive(Default)]
struct MarkUse {
    /// Whether some number can only be read with this as its decimal mark.
    decimal: bool,
    /// The first number, such as 1,250, that can be read either way, and its row's offset.
    ambiguous: Option<(String, usize)>,
}

impl DecimalMarks {
    fn parse(&mut self, cell: &str, offset: usize) -> Option<f64> {
        let (value, mark, usage) = match cell.parse() {
            Ok(value) if self.point.decimal => return Some(value),
            Ok(value) => (value, '.', &mut self.point),
            Err(_) => {
                let plain = cell.replacen(',', ".", 1).replacen('\u{2212}', "-", 1);
                (plain.parse().ok()?, ',', &mut self.comma)
            }
        };
        if let Some((whole, part)) = cell.trim_start_matches(['-', '+']).split_once(mark) {
            let grouped = part.len() == 3 && (1..=3).contains(&whole.len()) && whole != "0";
            usage.decimal |= !grouped;
            if grouped && usage.ambiguous.is_none() {
                usage.ambiguous = Some((cell.to_owned(), offset));
            }
        }
        Some(value)
    }

    fn check(&self, text: &str, separator: u8) -> Result<(), InputError> {
        let used = |mark: &MarkUse| mark.decimal || mark.ambiguous.is_some();
        // Alone, a point is taken as decimal, and so is a comma between semicolons.
        let marks =
            [(&self.comma, &self.point, separator == b';'), (&self.point, &self.comma, true)];
        for (mark, other, usual) in marks {
            if let Some((cell, offset)) = &mark.ambiguous
                && !mark.decimal
                && (used(other) || !usual)
            {
                let cause = format!("{cell:?} is ambiguous: it may have decimals or thousands");
                let help = "save the table with one decimal mark and no thousands separators";
                return Err(InputError::new(cause, help).at_offset(text, *offset));
            }
        }
        Ok(())
    }
}

/// A spreadsheet's `#N/A`, or a row's label `#7`, must not make its row vanish.
fn is_comment(first_cell: &str) -> bool {
    let is_data = |next: char| next.is_uppercase() || next.is_ascii_digit();
    first_cell.strip_prefix('#').is_some_and(|rest| !rest.starts_with(is_data))
}
