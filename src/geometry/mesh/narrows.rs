//! The gaps that are only just wider than a disc.

use std::collections::HashMap;
use std::ops::Range;

use super::{EdgeId, Mesh};
use crate::geometry::{Point, in_wedge};

/// For a corner, by its key, the directions in which it faces such a gap.
pub(crate) type Narrows = HashMap<[u64; 2], Vec<Point>>;

impl Mesh {
    /// The gaps from a reflex corner to the nearest point of a wall, whose width is in `widths`.
    /// The search crosses only sides that the corner's foot falls on, as Kallmann's does.
    pub fn narrows(&self, widths: Range<f64>) -> Narrows {
        let (mut narrows, mut waiting) = (Narrows::new(), Vec::new());
        for vertex in self.vertex_ids().filter(|&vertex| self.is_reflex(vertex)) {
            let wedge @ [before, at, after] = self.wedge(vertex);
            waiting.extend(self.fan(vertex).map(|side| (side.next(), 0.0)));
            while let Some((side, reached)) = waiting.pop() {
                let line = self.segment(side);
                let (foot, is_wall) = (line.nearest_point(at), self.twin(side).is_none());
                let width = foot.distance(at);
                if width >= widths.end || width <= reached {
                    continue;
                }
                let ends = [line.from, line.to].into_iter().filter(|_| reached == 0.0);
                for across in ends.chain(is_wall.then_some(foot)) {
                    let is_nearest =
                        (across - at).dot(before - at) < 0.0 && (across - at).dot(after - at) < 0.0;
                    if widths.contains(&across.distance(at))
                        && is_nearest
                        && in_wedge(wedge, across)
                    {
                        narrows.entry(at.key()).or_default().push((across - at).unit());
                    }
                }
                let beyond = self.twin(side).filter(|_| foot != line.from && foot != line.to);
                waiting.extend(
                    beyond
                        .into_iter()
                        .flat_map(|twin: EdgeId| [twin.next(), twin.previous()])
                        .map(|next| (next, width)),
                );
            }
        }
        narrows
    }
}
