//! A picture whose floor is painted in colours on a backdrop, as a robot vacuum draws its map.
//!
//! Here nothing is floor unless there is evidence for it: its colour lies under one of the user's
//! points, or fills a room. The backdrop is what was never seen, and is solid.

use super::palette::{SAME_COLOUR, has_colour};
use super::pixel_grid::{Patch, Picture};
use crate::formats::colour::Colour;

/// What is darker and grey is ink, even under a point. What is lighter may be a vacuum's track.
const INK: u8 = 60;
const WHITISH: u8 = 225;
/// In mm: a square that fits in a room but in no wall, the broadest track, and the broadest
/// outline round a piece of furniture.
const ROOMY: f64 = 500.0;
const BROADEST_TRACK: f64 = 150.0;
const BROADEST_OUTLINE: f64 = 40.0;
/// In mm²: the least of a colour that counts as a room with no point in it, and with one that
/// stands free on another floor. The second is more than a double bed.
const SMALLEST_ROOM: f64 = 2e6;
const SMALLEST_OPEN_ROOM: f64 = 4e6;
/// The share of a room's edge that may be open to other floor. Furniture has more.
const MAX_OPEN_EDGE: f64 = 0.4;
/// A track is at least this many times as long as the box round it is wide and high together.
const MEANDERS: f64 = 3.0;
/// In pixels: the broadest blur between two colours.
const BLUR: f64 = 1.5;

/// What lies round the plan.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Backdrop {
    Clear,
    Plain(Colour),
    /// The plan reaches the picture's edge.
    None,
}

/// What a pixel is, by its colour alone.
#[derive(Clone, Copy, PartialEq)]
enum Class {
    Backdrop,
    /// A colour of the palette, by its index.
    Main(u8),
    Other,
}

pub(super) struct PaintedFloor {
    pub colours: Vec<Colour>,
    pub free: Vec<bool>,
    /// Free pixels that may be a hairline of a wall.
    pub faint: Vec<u32>,
}

impl Backdrop {
    pub fn of(picture: &Picture, palette: &[(Colour, usize)]) -> Self {
        let fills_the_rim = |backdrop: &Self| {
            2 * picture.rim().filter(|&at| backdrop.holds(picture, at)).count()
                > picture.rim().count()
        };
        let plain = palette.iter().map(|&(colour, _)| Self::Plain(colour));
        [Self::Clear].into_iter().chain(plain).find(fills_the_rim).unwrap_or(Self::None)
    }

    pub fn holds(self, picture: &Picture, at: usize) -> bool {
        picture.is_clear(at)
            || matches!(self, Self::Plain(colour) if has_colour(&[colour], picture.pixels[at]))
    }
}

struct Painting<'a> {
    picture: &'a Picture,
    palette: &'a [(Colour, usize)],
    classes: Vec<Class>,
    pixel_mm: f64,
}

/// `seeds` are pixels that are known to be floor, and `assumed` is a colour of the palette that is
/// taken to be. None if the picture has no painted room.
pub(super) fn painted_floor(
    picture: &Picture,
    palette: &[(Colour, usize)],
    backdrop: Backdrop,
    seeds: &[usize],
    assumed: Option<usize>,
    pixel_mm: f64,
) -> Option<PaintedFloor> {
    let class = |at: usize| {
        let main =
            || palette.iter().position(|main| main.0.distance(picture.pixels[at]) <= SAME_COLOUR);
        match backdrop.holds(picture, at) {
            true => Class::Backdrop,
            false => main().map_or(Class::Other, |index| Class::Main(index as u8)),
        }
    };
    let classes = (0..picture.pixels.len()).map(class).collect();
    let painting = Painting { picture, palette, classes, pixel_mm };
    let floors = assumed.map_or_else(|| painting.floor_colours(seeds), |main| vec![main as u8]);
    let colours: Vec<Colour> = floors.iter().map(|&main| palette[usize::from(main)].0).collect();
    let darkest = colours.iter().map(|colour| colour.brightness()).min()?;
    let is_floor = |class: &Class| matches!(class, Class::Main(main) if floors.contains(main));
    let mut floor = PaintedFloor {
        colours,
        free: painting.classes.iter().map(is_floor).collect(),
        faint: Vec::new(),
    };
    painting.free_tracks(darkest, &mut floor);
    Some(floor)
}

impl Painting<'_> {
    fn is_whitish(&self, at: usize) -> bool {
        self.classes[at] != Class::Backdrop && self.picture.pixels[at].brightness() >= WHITISH
    }

    /// Twenty-five pixels spread over a roomy square round one.
    fn samples(&self, at: usize) -> impl Iterator<Item = Option<usize>> {
        let step = (ROOMY / 4.0 / self.pixel_mm).ceil() as isize;
        (0..25).map(move |k| self.picture.moved(at, (k % 5 - 2) * step, (k / 5 - 2) * step))
    }

    /// Whether each colour of the palette fills a roomy square somewhere, but for a track on it.
    fn broad_colours(&self) -> Vec<bool> {
        let mut is_broad = vec![false; self.palette.len()];
        // An odd step does not keep to one column.
        let step = (ROOMY / self.pixel_mm) as usize | 1;
        for at in (0..self.classes.len()).step_by(step) {
            let class @ Class::Main(main) = self.classes[at] else { continue };
            let is_alike = |near: usize| self.classes[near] == class || self.is_whitish(near);
            is_broad[usize::from(main)] |= self.samples(at).all(|near| near.is_some_and(is_alike));
        }
        is_broad
    }

    /// For each colour of the palette: its area in mm², and the share of its edge that is open to
    /// other broad colours.
    fn areas_and_openness(&self, is_broad: &[bool]) -> Vec<(f64, f64)> {
        let reach = (BROADEST_OUTLINE / self.pixel_mm) as usize + 1;
        let mut counts = vec![[0.0; 3]; self.palette.len()];
        for (at, &class) in self.classes.iter().enumerate() {
            let Class::Main(main) = class else { continue };
            let [area, edge, open] = &mut counts[usize::from(main)];
            *area += self.pixel_mm * self.pixel_mm;
            for (side, next) in self.picture.around(at, 1).into_iter().enumerate() {
                if !is_broad[usize::from(main)]
                    || next.is_some_and(|next| self.classes[next] == class)
                {
                    continue;
                }
                let mut beyond =
                    (1..=reach).filter_map(|steps| self.picture.around(at, steps)[side]);
                let broad = |near: &usize| matches!(self.classes[*near], Class::Main(other) if is_broad[usize::from(other)]);
                match beyond.find(broad) {
                    Some(near) if self.classes[near] == class => {}
                    Some(_) => (*edge, *open) = (*edge + 1.0, *open + 1.0),
                    None if next.is_some_and(|next| self.is_whitish(next)) => {}
                    None => *edge += 1.0,
                }
            }
        }
        counts.into_iter().map(|[area, edge, open]| (area, open / f64::max(edge, 1.0))).collect()
    }

    /// As indices into the palette.
    fn floor_colours(&self, seeds: &[usize]) -> Vec<u8> {
        let mut is_broad = self.broad_colours();
        let ground_under = |&seed: &usize| {
            let mains = self.samples(seed).flatten().filter_map(|near| match self.classes[near] {
                Class::Main(main) if is_broad[usize::from(main)] => Some(main),
                _ => None,
            });
            let mains: Vec<u8> = mains.collect();
            // A track may cover much of the floor round a point.
            let weight = |main: &&u8| {
                let is_white = self.palette[usize::from(**main)].0.brightness() >= WHITISH;
                mains.iter().filter(|other| other == main).count() * if is_white { 1 } else { 5 }
            };
            mains.iter().max_by_key(weight).copied()
        };
        let seeded: Vec<u8> = seeds.iter().filter_map(ground_under).collect();
        // Where lines of a track crowd together, white may seem broad.
        for (main, &(colour, _)) in (0..).zip(self.palette) {
            is_broad[usize::from(main)] &= colour.brightness() < WHITISH || seeded.contains(&main);
        }
        let sizes = self.areas_and_openness(&is_broad);
        let is_floor = |&main: &u8| {
            let (colour, (area, openness)) =
                (self.palette[usize::from(main)].0, sizes[usize::from(main)]);
            let is_walled = openness <= MAX_OPEN_EDGE;
            match seeded.contains(&main) {
                true => {
                    (colour.is_strong() || colour.brightness() >= INK)
                        && (is_walled || area >= SMALLEST_OPEN_ROOM)
                }
                false => {
                    is_broad[usize::from(main)]
                        && colour.is_strong()
                        && is_walled
                        && area >= SMALLEST_ROOM
                }
            }
        };
        (0..self.palette.len() as u8).filter(is_floor).collect()
    }

    /// The colours that line the backdrop, which are those of the walls.
    fn wall_colours(&self, free: &[bool]) -> Vec<bool> {
        let mut lining = vec![0; self.palette.len()];
        for (at, &class) in self.classes.iter().enumerate() {
            let is_backdrop = |next: usize| self.classes[next] == Class::Backdrop;
            if let Class::Main(main) = class
                && !free[at]
                && self.picture.around(at, 1).into_iter().flatten().any(is_backdrop)
            {
                lining[usize::from(main)] += 1;
            }
        }
        let all: usize = lining.iter().sum();
        lining.into_iter().map(|count| 4 * count > all).collect()
    }

    /// Frees the light lines on the floor: the vacuum's track, and the blur between two rooms.
    fn free_tracks(&self, darkest_floor: u8, floor: &mut PaintedFloor) {
        let is_wall = self.wall_colours(&floor.free);
        let is_light = |at: usize| match self.classes[at] {
            Class::Backdrop => false,
            Class::Main(main) if is_wall[usize::from(main)] => false,
            _ => !floor.free[at] && self.picture.pixels[at].brightness() >= darkest_floor,
        };
        let light: Vec<bool> = (0..self.classes.len()).map(is_light).collect();
        let painted = floor.free.clone();
        for Patch { pixels, size: [width, height], .. } in self.picture.patches_of(&light) {
            let beside =
                pixels.iter().flat_map(|&at| self.picture.around(at as usize, 1)).flatten();
            let (edge, on_walls) =
                beside.filter(|&next| !light[next]).fold((0.0, 0.0), |(edge, on_walls), next| {
                    (edge + 1.0, on_walls + f64::from(!painted[next]))
                });
            let breadth = 2.0 * pixels.len() as f64 / edge;
            let is_line =
                breadth <= (BROADEST_TRACK / self.pixel_mm).max(BLUR) && on_walls <= edge / 5.0;
            // A white wall meets other walls, and does not wander about.
            let is_track = on_walls == 0.0 || edge / 2.0 >= MEANDERS * (width + height) as f64;
            if is_line && (is_track || breadth <= BLUR) {
                pixels.iter().for_each(|&at| floor.free[at as usize] = true);
                floor.faint.extend(pixels.into_iter().filter(|_| !is_track));
            }
        }
    }
}

/// Whether the painted floor is most of the plan, and so is no furniture on a clear floor.
pub(super) fn fills_the_plan(picture: &Picture, free: &[bool]) -> bool {
    let clear_within = |row: usize| {
        let columns = row * picture.width..(row + 1) * picture.width;
        let mut drawn = columns.filter(|&at| !picture.is_clear(at));
        let (first, last) = drawn.next().zip(drawn.next_back()).unwrap_or_default();
        (first..last).filter(|&at| picture.is_clear(at)).count()
    };
    let unpainted: usize = (0..picture.height()).map(clear_within).sum();
    (0..free.len()).filter(|&at| free[at] && !picture.is_clear(at)).count() > unpainted
}
