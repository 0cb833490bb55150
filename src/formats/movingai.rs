//! Reads a MovingAI benchmark grid. It is not flipped: y is the row's number in the file.

use super::Remarks;
use crate::file::{InputError, closest, excerpt};
use crate::geometry::Point;
use crate::map::grid::{Grid, polygons};
use crate::map::{Map, limits};

const LAYOUT: &str = "it begins with the lines `type octile`, `height H`, `width W` and `map`";
const KEYS: [&str; 4] = ["type", "height", "width", "map"];

pub(super) fn read(text: &str, remarks: &mut Remarks) -> Result<Map, InputError> {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let cut_short = |cause: String| {
        let error = InputError::new(format!("the file is cut short: {cause}"), "copy it again");
        error.at_offset(text.trim_end(), usize::MAX)
    };
    let (mut width, mut height) = (None, None);
    let (width, height) = loop {
        let line = lines.next().ok_or_else(|| cut_short("it has no line `map`".to_owned()))?;
        let (key, value) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let wrong = |help: &str| {
            InputError::new(format!("cannot read {:?}", excerpt(line)), help).at_part(text, line)
        };
        let size = || value.trim().parse::<u64>().map(Some).map_err(|_| wrong(LAYOUT));
        match key.to_lowercase().as_str() {
            "type" => {}
            "width" => width = size()?,
            "height" => height = size()?,
            "map" => break width.zip(height).ok_or_else(|| wrong(LAYOUT))?,
            _ => {
                let meant = closest(excerpt(key), KEYS).map(|key| format!("did you mean {key:?}?"));
                return Err(wrong(meant.as_deref().unwrap_or(LAYOUT)));
            }
        }
    };
    limits::check_pixels(width, height)?;
    let (mut free, mut water) = (Vec::new(), 0);
    for row in 0..height {
        let line =
            lines.next().ok_or_else(|| cut_short(format!("it has {row} of {height} rows")))?;
        let wrong = |cause: String, help| InputError::new(cause, help).at_part(text, line);
        for cell in line.chars() {
            let help = "free cells are . G and S, and blocked ones @ O T and W";
            free.push(match cell.to_ascii_uppercase() {
                '.' | 'G' | 'S' => true,
                '@' | 'O' | 'T' | 'W' => false,
                _ => return Err(wrong(format!("unknown cell {cell:?}"), help)),
            });
            water += usize::from(cell == 'W');
        }
        if line.len() as u64 != width {
            let cause = format!("the row has {} cells, but the width is {width}", line.len());
            return Err(wrong(cause, "correct it, or copy the file again if it was cut short"));
        }
    }
    if let Some(extra) = lines.next() {
        let cause = format!("there are more rows than the height of {height}");
        return Err(InputError::new(cause, "correct the height").at_part(text, extra));
    }
    if water > 0 {
        remarks.note(format!("water is not free: {water} cells"));
    }
    let regions = Grid::new(width as usize, free).checked_regions("give it a free cell")?;
    let floor = polygons(regions, |(x, y)| Point::new(x.into(), y.into()));
    let mut map = Map { floor, ..Map::default() };
    map.mark_polygons_valid();
    Ok(map)
}
