//! Reads one level of a Sweet Home 3D plan. Its y runs down the screen, and so is negated.

mod archive;
mod home;
mod places;

pub(super) use archive::unpacked;
use home::{Home, Item, Piece, Wall};
use roxmltree::{Document, ParsingOptions};

use super::drawing::{Cap, Clip, Contour, Drawing, Figure, IN_THE_WAY_MM, Pen, Role};
use super::picker::{Pick, Picker};
use super::{ReadOptions, Remarks};
use crate::file::{InputError, InputErrorKind, Setting, excerpt, message};
use crate::geometry::{Bounds, Point, Segment};
use crate::map::{Map, Units, limits};

/// In cm: a door's highest sill and its least height, and what its frame takes at each side.
const HIGHEST_SILL: f64 = 5.0;
const LOWEST_DOOR: f64 = 100.0;
const FRAME: f64 = 4.0;
/// Each wall is compared with each door.
const MAX_PAIRS: usize = 50_000_000;
const WINDOWS: [&str; 8] =
    ["window", "fenêtre", "fenetre", "fenster", "finestra", "ventana", "janela", "okno"];
const DOORS: [&str; 6] = ["door", "porte", "tür", "porta", "puerta", "drzwi"];

pub(super) fn read(
    text: &str,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Map, InputError> {
    let parsing = ParsingOptions { nodes_limit: 4 * limits::ELEMENTS as u32, ..Default::default() };
    let document = Document::parse_with_options(text.trim_start(), parsing).map_err(|error| {
        let cause = format!("its Home.xml is damaged or cut short: {error}");
        InputError::new(cause, "open it in Sweet Home 3D and save it again")
            .at_line(error.pos().row as usize)
    })?;
    let home = Home::of(&document)?;
    let floor = elevation(&home, options, remarks)?;
    let [low, high] = IN_THE_WAY_MM.map(|mm| floor + mm / 10.0);
    let is_in_the_way = |item: &Item| item.heights[0] < high && item.heights[1] > low;
    let (mut picker, mut drawing) =
        (Picker::new(options), Drawing::new(text, Some(Units::Cm), options));
    let mut doors = Vec::new();
    for piece in &home.pieces {
        // The well of a staircase from below is a hole in the floor.
        let is_well = piece.is_staircase
            && piece.item.heights[0] < high
            && piece.item.heights[1] > floor - HIGHEST_SILL;
        if !is_in_the_way(&piece.item) && !is_well {
            continue;
        }
        let names = piece.groups.iter().chain([&piece.item.name]).filter(|name| !name.is_empty());
        let mut tags: Vec<_> = names.map(|name| picker.tag("name", name)).collect();
        tags.extend((!piece.is_in_a_wall).then(|| picker.tag("type", "furniture")));
        if picker.pick(&tags) == Pick::Dropped && (!piece.is_in_a_wall || picker.ignores(&tags)) {
            continue;
        }
        if is_door(piece, floor) {
            doors.push(piece);
        } else {
            let name = Some(piece.item.name.to_owned()).filter(|name| !name.is_empty());
            let figure =
                Figure { name, ..Figure::filled(&piece.ring(piece.size), piece.item.offset) };
            picker.weigh(&tags, figure.edge_weight());
            drawing.add(figure)?;
        }
    }
    if home.walls.len() * doors.len() > MAX_PAIRS {
        return Err(limits::too_many_elements());
    }
    let mut shell = Drawing::new(text, Some(Units::Cm), options);
    for wall in home.walls.iter().filter(|wall| is_in_the_way(&wall.item)) {
        let (figure, tags) = (body(wall), [picker.tag("type", "wall")]);
        shell.add(figure.clone())?;
        if picker.pick(&tags) != Pick::Dropped {
            picker.weigh(&tags, figure.edge_weight());
            drawing.add(with_doorways(figure, wall, &doors))?;
        }
    }
    picker.finish(remarks)?;
    let is_here = |item: &Item| (item.heights[0] - floor).abs() <= HIGHEST_SILL;
    let rooms: Vec<_> = home.rooms.iter().filter(|(item, _)| is_here(item)).collect();
    for (item, corners) in &rooms {
        shell.add(Figure::filled(corners, item.offset))?;
    }
    for floor in places::floor(shell)? {
        drawing.add(Figure { role: Role::Floor, ..Figure::filled(&floor, 0) })?;
    }
    let map = drawing.finish(remarks)?;
    remarks.note(format!(
        "doors, read as open: {}; y is that of Sweet Home 3D with a minus sign",
        doors.len()
    ));
    Ok(Map {
        places: places::places(
            &map,
            rooms.iter().map(|(item, corners)| (item.name, &corners[..])),
        )?,
        ..map
    })
}

/// Of the level that is read. Levels at one height are layers of the same storey.
fn elevation(home: &Home, options: &ReadOptions, remarks: &mut Remarks) -> Result<f64, InputError> {
    let mut used: Vec<usize> = home
        .walls
        .iter()
        .map(|wall| &wall.item)
        .chain(home.rooms.iter().map(|room| &room.0))
        .map(|item| item.level)
        .collect();
    used.sort_unstable();
    used.dedup();
    let levels: Vec<_> = used.iter().filter_map(|&index| home.levels.get(index)).collect();
    let listed: Vec<String> = levels
        .iter()
        .take(20)
        .enumerate()
        .map(|(index, level)| format!("{index} {:?}", excerpt(level.name)))
        .collect();
    let listed = listed.join(", ");
    let help = message!["pick one with ", Setting::Level, ", by its name or its number"];
    match (options.level.as_deref().map(str::trim), &levels[..]) {
        (wanted, []) => {
            if wanted.is_some() {
                remarks.warn(message![Setting::Level, " has no effect: it names no levels"]);
            }
            Ok(0.0)
        }
        (None, [first, .., last]) if first.elevation != last.elevation => {
            Err(InputError::new(format!("it has several levels: {listed}"), help)
                .of_kind(InputErrorKind::Ambiguous))
        }
        (None, [first, ..]) => Ok(first.elevation),
        (Some(wanted), _) => {
            let named =
                levels.iter().find(|level| level.name.to_lowercase() == wanted.to_lowercase());
            let level = named.or_else(|| levels.get(wanted.parse::<usize>().ok()?));
            level.map(|level| level.elevation).ok_or_else(|| {
                InputError::new(
                    format!("it has no level {:?}, only {listed}", excerpt(wanted)),
                    help,
                )
                .of_kind(InputErrorKind::UnknownName)
            })
        }
    }
}

fn is_door(piece: &Piece, floor: f64) -> bool {
    let ([bottom, top], words) =
        (piece.item.heights, format!("{} {}", piece.item.name, piece.catalogue).to_lowercase());
    let has = |list: &[&str]| list.iter().any(|word| words.contains(word));
    piece.is_in_a_wall
        && bottom <= floor + HIGHEST_SILL
        && top >= floor + LOWEST_DOOR
        && (has(&DOORS) || !has(&WINDOWS))
}

/// A wall that is joined to another runs on to that one's far side.
fn body(wall: &Wall) -> Figure {
    let (from, to, reach) = (
        wall.line.start,
        wall.line.end(),
        wall.is_joined.map(|is_joined| if is_joined { wall.thickness / 2.0 } else { 0.0 }),
    );
    let (line, cap) = match wall.line.is_straight() && from != to {
        true => (
            Contour::through(
                &[from - (to - from).unit() * reach[0], to + (to - from).unit() * reach[1]],
                false,
            ),
            Cap::Butt,
        ),
        false => {
            (wall.line.clone(), if wall.is_joined == [true; 2] { Cap::Square } else { Cap::Butt })
        }
    };
    Figure {
        name: Some("wall".to_owned()),
        pen: Some(Pen { cap, ..Pen::wall(wall.thickness) }),
        ..Figure::new(vec![line], wall.item.offset)
    }
}

/// A door goes right through each wall that it stands in, and through no wall that is square to it.
fn with_doorways(figure: Figure, wall: &Wall, doors: &[&Piece]) -> Figure {
    let chord = Segment::new(wall.line.start, wall.line.end());
    let is_in_it = |door: &&&Piece| {
        let across = Segment::new(
            door.ring(Point::new(0.0, door.size.y))[0],
            door.ring(Point::new(0.0, door.size.y))[2],
        );
        let lengthwise = Segment::new(door.ring(door.size)[0], door.ring(door.size)[2]);
        let is_along = (chord.to - chord.from).unit().cross(door.along).abs() < 0.3;
        !wall.line.is_straight()
            || (is_along
                && chord.distance(across).min(chord.distance(lengthwise))
                    <= wall.thickness / 2.0 + 1.0)
    };
    let doorway = |door: &&Piece| {
        let size = Point::new(
            (door.size.x - 2.0 * FRAME).max(0.0),
            door.size.y + 2.0 * wall.thickness + 2.0,
        );
        Figure { role: Role::Mask, ..Figure::filled(&door.ring(size), door.item.offset) }
    };
    let doorways: Vec<Figure> = doors.iter().filter(is_in_it).map(doorway).collect();
    let Some(bounds) = Bounds::of(figure.points()).filter(|_| !doorways.is_empty()) else {
        return figure;
    };
    let whole = Figure::filled(&bounds.padded(wall.thickness).ring(), figure.offset);
    Figure {
        clip: Some(Clip { figures: [vec![whole], doorways].concat(), outer: None }.into()),
        ..figure
    }
}
