//! Reads one level of a Sweet Home 3D plan. Its y runs down the screen, and so is negated.

mod archive;
mod floor;
mod home;
mod pieces;

pub(super) use archive::unpacked;
use floor::Storey;
use home::{Home, Item, Piece, Wall};
use roxmltree::{Document, ParsingOptions};

use super::drawing::{Cap, Clip, Contour, Drawing, Figure, IN_THE_WAY_MM, Pen, Role};
use super::picker::{Pick, Picker};
use super::places::room_places;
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
    let levels_here = home.levels.iter().filter(|level| level.elevation == floor);
    let underside = floor - levels_here.map(|level| level.floor_thickness).fold(0.0, f64::max);
    for piece in &home.pieces {
        // A staircase that reaches the floor's underside cuts a well in it.
        let is_well = piece.is_staircase
            && piece.item.heights[0] < high
            && piece.item.heights[1] > underside - HIGHEST_SILL;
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
            continue;
        } else if piece.is_roof() {
            remarks.note(format!(
                "the roof {:?} is taken to slope down to all four sides",
                excerpt(piece.item.name)
            ));
        }
        let whole = || vec![piece.ring(Point::default(), piece.size)];
        for ring in if is_well { whole() } else { piece.footprint([low, high]) } {
            let figure = named_after(piece, &ring);
            picker.weigh(&tags, figure.edge_weight());
            drawing.add(figure)?;
        }
    }
    if home.walls.len() * doors.len() > MAX_PAIRS {
        return Err(limits::too_many_elements());
    }
    let mut shell = Drawing::new(text, Some(Units::Cm), options);
    let walls: Vec<&Wall> = home.walls.iter().filter(|wall| is_in_the_way(&wall.item)).collect();
    for wall in &walls {
        let (figure, tags) = (body(wall), [picker.tag("type", "wall")]);
        shell.add(figure.clone())?;
        if picker.pick(&tags) != Pick::Dropped {
            picker.weigh(&tags, figure.edge_weight());
            drawing.add(with_doorways(figure, wall, &doors))?;
        }
    }
    for door in &doors {
        let wall = walls.iter().find(|wall| wall.line.is_straight() && stands_in(door, wall));
        let leaves = door.open_leaves(wall.map(|wall| (chord(wall), wall.thickness)));
        leaves.iter().try_for_each(|leaf| drawing.add(named_after(door, leaf)))?;
    }
    picker.finish(remarks)?;
    let storey = Storey::at(&home, floor);
    storey.lay_floor(&mut drawing, shell, &walls, remarks)?;
    let map = drawing.finish(remarks)?;
    remarks.note(format!(
        "doors, read as open: {}; y is that of Sweet Home 3D with a minus sign",
        doors.len()
    ));
    let named_rooms = storey.rooms.iter().filter(|room| !room.item.name.is_empty());
    let places = room_places(&map, named_rooms.filter_map(|room| floor::samples(room)))?;
    Ok(Map { places, ..map })
}

fn named_after(piece: &Piece, ring: &[Point]) -> Figure {
    let name = Some(piece.item.name.to_owned()).filter(|name| !name.is_empty());
    Figure { name, ..Figure::filled(ring, piece.item.offset) }
}

/// Of the level that is read. Levels at one height are layers of the same storey.
fn elevation(home: &Home, options: &ReadOptions, remarks: &mut Remarks) -> Result<f64, InputError> {
    let mut used: Vec<usize> = home
        .walls
        .iter()
        .map(|wall| &wall.item)
        .chain(home.rooms.iter().map(|room| &room.item))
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
    let [bottom, top] = piece.item.heights;
    piece.is_in_a_wall
        && bottom <= floor + HIGHEST_SILL
        && top >= floor + LOWEST_DOOR
        && (piece.has_word(&DOORS) || !piece.has_word(&WINDOWS))
}

fn chord(wall: &Wall) -> Segment {
    Segment::new(wall.line.start, wall.line.end())
}

/// A wall with its baseboards. One that is joined to another runs on to that one's far side.
fn body(wall: &Wall) -> Figure {
    let (Segment { from, to }, [left, right]) = (chord(wall), wall.baseboards);
    let (line, cap, thickness) = if wall.line.is_straight() && from != to {
        let along = (to - from).unit();
        let run_on = wall.thickness / 2.0 + left.max(right);
        let reach = wall.is_joined.map(|is_joined| if is_joined { run_on } else { 0.0 });
        let aside = along.left() * ((left - right) / 2.0);
        let ends = [from - along * reach[0] + aside, to + along * reach[1] + aside];
        (Contour::through(&ends, false), Cap::Butt, wall.thickness + left + right)
    } else {
        let cap = if wall.is_joined == [true; 2] { Cap::Square } else { Cap::Butt };
        (wall.line.clone(), cap, wall.thickness + 2.0 * left.max(right))
    };
    Figure {
        name: Some("wall".to_owned()),
        pen: Some(Pen { cap, ..Pen::wall(thickness) }),
        ..Figure::new(vec![line], wall.item.offset)
    }
}

/// Whether a door's frame is in a straight wall, and not square to it.
fn stands_in(door: &Piece, wall: &Wall) -> bool {
    let ((middle, depth), chord) = (door.frame(), chord(wall));
    let frame = door.ring(Point::new(0.0, middle), Point::new(door.size.x, depth));
    let reaches = |line: Segment| chord.distance(line) <= wall.thickness / 2.0 + 1.0;
    (chord.to - chord.from).unit().cross(door.along).abs() < 0.3
        && (reaches(door.across_frame()) || reaches(Segment::new(frame[0], frame[2])))
}

/// A door goes right through each wall that it stands in.
fn with_doorways(figure: Figure, wall: &Wall, doors: &[&Piece]) -> Figure {
    let thickness = figure.pen.map_or(wall.thickness, |pen| pen.width);
    let doorway = |door: &&Piece| {
        let (middle, depth) = door.frame();
        let size = Point::new((door.size.x - 2.0 * FRAME).max(0.0), depth + 2.0 * thickness + 2.0);
        let ring = door.ring(Point::new(0.0, middle), size);
        Figure { role: Role::Mask, ..Figure::filled(&ring, door.item.offset) }
    };
    let in_it = doors.iter().filter(|door| !wall.line.is_straight() || stands_in(door, wall));
    let doorways: Vec<Figure> = in_it.map(doorway).collect();
    let Some(bounds) = Bounds::of(figure.points()).filter(|_| !doorways.is_empty()) else {
        return figure;
    };
    let whole = Figure::filled(&bounds.padded(thickness).ring(), figure.offset);
    Figure {
        clip: Some(Clip { figures: [vec![whole], doorways].concat(), outer: None }.into()),
        ..figure
    }
}
