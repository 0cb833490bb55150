//! Which of a picture's light pixels are solid all the same: grey walls and pale furniture.
//!
//! The light pixels are cut into patches of even colour. The largest is the ground, and others
//! are floor if they have its colour or reach from wall to wall. Marks on those are solid.

use super::pixel_grid::Picture;
use crate::formats::colour::Colour;

/// Differences of colour: within a patch, from one pixel to the next; and of a mark from the floor.
const SMOOTH: u8 = 8;
const MARKED: u8 = 28;
/// The least that a faint line, which is left free, differs by.
const FAINT: u8 = 14;
/// In pixels: how far an edge is blurred, and the least mark.
const BLUR: usize = 2;
const SMALLEST_MARK: usize = 12;
/// The share of a room's edge that walls or smaller patches must line.
const WALLED: f64 = 0.8;
/// How much darker than both its sides a blurred wall is, and how many pixels away those may be.
const RIDGE: u8 = 45;
const RIDGE_REACHES: [usize; 3] = [4, 8, 16];
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
struct Patch {
    area: u32,
    /// The sides of its pixels that are on its edge, and those of them that face a larger patch.
    edge: u32,
    open_edge: u32,
    sums: [u64; 3],
}

impl Patch {
    fn colour(&self) -> Colour {
        Colour(self.sums.map(|sum| (sum / u64::from(self.area)) as u8))
    }

    fn breadth(&self) -> f64 {
        2.0 * f64::from(self.area) / f64::from(self.edge)
    }
}

/// What was found among the light pixels.
#[derive(Default)]
pub(super) struct Marks {
    pub solid: Vec<u32>,
    /// Faint marks, which stay free.
    pub faint: Vec<u32>,
}

impl Picture {
    fn patches(&self, is_light: &[bool]) -> (Vec<u32>, Vec<Patch>) {
        let (mut owners, mut patches, mut waiting) =
            (vec![NONE; is_light.len()], Vec::new(), std::collections::VecDeque::new());
        for first in 0..owners.len() {
            if !is_light[first] || owners[first] != NONE {
                continue;
            }
            let (mut patch, own) = (Patch::default(), patches.len() as u32);
            owners[first] = own;
            waiting.push_back(first);
            while let Some(at) = waiting.pop_front() {
                patch.area += 1;
                patch
                    .sums
                    .iter_mut()
                    .zip(self.pixels[at].0)
                    .for_each(|(sum, value)| *sum += u64::from(value));
                for next in self.around(at, 1).into_iter().flatten() {
                    if is_light[next]
                        && owners[next] == NONE
                        && self.pixels[at].distance(self.pixels[next]) <= SMOOTH
                    {
                        owners[next] = own;
                        waiting.push_back(next);
                    }
                }
            }
            // Noise makes millions of tiny patches, which need no record.
            if patch.area == 1 { owners[first] = NONE - 1 } else { patches.push(patch) }
        }
        for at in 0..owners.len() {
            let Some(&Patch { area, .. }) = patches.get(owners[at] as usize) else { continue };
            for (side, next) in self.around(at, 1).into_iter().enumerate() {
                if next.is_none_or(|next| owners[next] != owners[at]) {
                    let beyond = (1..=BLUR + 1).map_while(|steps| {
                        self.around(at, steps)[side].filter(|&next| is_light[next])
                    });
                    let is_open = beyond
                        .filter_map(|next| patches.get(owners[next] as usize))
                        .any(|other| other.area > area);
                    let patch = &mut patches[owners[at] as usize];
                    (patch.edge, patch.open_edge) =
                        (patch.edge + 1, patch.open_edge + u32::from(is_open));
                }
            }
        }
        (owners, patches)
    }

    /// Whether each pixel is floor for sure. A room is at least `broadest_wall` pixels broad.
    fn floor(&self, is_light: &[bool], broadest_wall: f64) -> (Vec<bool>, Colour) {
        let (owners, patches) = self.patches(is_light);
        let ground =
            patches.iter().max_by_key(|patch| patch.area).map_or(Colour::WHITE, Patch::colour);
        let is_broad = |patch: &Patch| patch.breadth() >= broadest_wall;
        let largest = patches.iter().map(|patch| patch.area).max().unwrap_or(0);
        let colours: Vec<Option<Colour>> = patches
            .iter()
            .map(|patch| {
                let is_walled =
                    f64::from(patch.open_edge) <= (1.0 - WALLED) * f64::from(patch.edge);
                // A tint that is open to the paper, but is a large part of the plan, is no furniture.
                let is_room = is_broad(patch) && (is_walled || patch.area > largest / 2);
                (is_room || patch.colour().distance(ground) <= MARKED).then(|| patch.colour())
            })
            .collect();
        let mut floor: Vec<bool> = owners
            .iter()
            .map(|&owner| colours.get(owner as usize).is_some_and(Option::is_some))
            .collect();
        // Noise in a room's own colour is floor too.
        for (first, &owner) in owners.iter().enumerate() {
            let Some(&Some(colour)) = colours.get(owner as usize) else { continue };
            let mut waiting = Vec::new();
            let mut at = Some(first);
            while let Some(here) = at {
                for next in self.around(here, 1).into_iter().flatten() {
                    if is_light[next]
                        && !floor[next]
                        && self.pixels[next]
                            .distance(colour)
                            .min(self.pixels[next].distance(self.pixels[first]))
                            <= MARKED
                    {
                        floor[next] = true;
                        waiting.push(next);
                    }
                }
                at = waiting.pop();
            }
        }
        (floor, ground)
    }

    /// The middle of each blurred line that the floor has swallowed, since it has no sharp edge:
    /// pixels that are clearly darker than the floor on both sides of them.
    fn ridges(&self, floor: &[bool], broadest_wall: f64) -> impl Iterator<Item = usize> {
        let reaches = move || {
            RIDGE_REACHES.into_iter().filter(move |&reach| {
                reach == RIDGE_REACHES[0] || 2.0 * reach as f64 <= broadest_wall
            })
        };
        let is_ridge = move |&at: &usize| {
            let Some(least) = self.pixels[at].brightness().checked_add(RIDGE) else { return false };
            let is_lighter = |side: &Option<usize>| {
                side.is_some_and(|side| floor[side] && self.pixels[side].brightness() >= least)
            };
            reaches().any(|reach| {
                self.around(at, reach).chunks(2).any(|sides| sides.iter().all(is_lighter))
            })
        };
        let ridges = (0..floor.len()).filter(|&at| floor[at]).filter(is_ridge);
        // Where it meets a dark wall its sides darken too, so it is led on through what is no lighter.
        let led_on = move |at: usize| {
            let own = self.pixels[at].brightness();
            self.square(at, 2 * BLUR)
                .filter(move |&near| floor[near] && self.pixels[near].brightness() <= own)
        };
        ridges.flat_map(led_on)
    }

    pub(super) fn marks(&self, is_light: &[bool], broadest_wall: f64) -> Marks {
        let mut light = self
            .pixels
            .iter()
            .zip(is_light)
            .filter(|(_, is_light)| **is_light)
            .map(|(colour, _)| *colour);
        let first = light.next().unwrap_or(Colour::WHITE);
        if light.all(|colour| colour.distance(first) < FAINT) {
            return Marks::default();
        }
        let (floor, ground) = self.floor(is_light, broadest_wall);
        let is_marked =
            |at: usize| is_light[at] && !floor[at] && self.pixels[at].distance(ground) > MARKED;
        let is_line = |at: usize, by: u8| {
            let is_lighter = |side: Option<usize>| {
                side.is_some_and(|side| {
                    self.pixels[side].brightness()
                        >= self.pixels[at].brightness().saturating_add(by).max(1)
                        && floor[side]
                })
            };
            self.around(at, BLUR).chunks(2).any(|sides| sides.iter().all(|&side| is_lighter(side)))
        };
        // The blur between two floors, or along a dark wall, is no mark of its own.
        let is_blur = |at: usize| {
            let is_between = |sides: &[Option<usize>]| {
                sides.iter().all(|side| side.is_some_and(|side| floor[side]))
            };
            self.around(at, BLUR).chunks(2).any(is_between)
                || self.square(at, BLUR).any(|near| !is_light[near])
        };
        let mut is_core: Vec<bool> = (0..floor.len())
            .map(|at| is_marked(at) && (is_line(at, MARKED) || !is_blur(at)))
            .collect();
        self.ridges(&floor, broadest_wall).for_each(|at| is_core[at] = true);
        let mut marks = Marks::default();
        for first in 0..is_core.len() {
            if !std::mem::take(&mut is_core[first]) {
                continue;
            }
            let (mut core, mut done) = (vec![first as u32], 0);
            while let Some(&at) = core.get(done) {
                core.extend(
                    self.square(at as usize, BLUR)
                        .filter(|&near| std::mem::take(&mut is_core[near]))
                        .map(|near| near as u32),
                );
                done += 1;
            }
            if core.len() >= SMALLEST_MARK {
                marks.solid.extend(core);
            }
        }
        // The cores are all taken, so their flags can now say what is solid.
        marks.solid.iter().for_each(|&at| is_core[at as usize] = true);
        for index in 0..marks.solid.len() {
            let rim = self
                .square(marks.solid[index] as usize, BLUR)
                .filter(|&near| is_marked(near) && !std::mem::replace(&mut is_core[near], true));
            let rim: Vec<u32> = rim.map(|near| near as u32).collect();
            marks.solid.extend(rim);
        }
        let is_faint = |&at: &usize| {
            is_light[at]
                && !is_core[at]
                && self.pixels[at].distance(ground) >= FAINT
                && self.pixels[at].distance(ground) <= MARKED
                && self.square(at, BLUR).all(|near| is_light[near] && !is_core[near])
        };
        marks.faint = (0..floor.len()).filter(is_faint).map(|at| at as u32).collect();
        marks
    }
}
