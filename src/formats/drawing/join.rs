//! Joins loose lines end to end, so that their corners are filled in and their loops are closed.

use std::collections::HashMap;

use super::Contour;
use crate::geometry::Point;

/// Ends count as one if they round to the same multiple of `grain`. Cost: O(n).
pub(super) fn joined(lines: Vec<Contour>, grain: f64) -> Vec<Contour> {
    let key = |p: Point| [p.x, p.y].map(|value| (value / grain).round() as i64);
    let mut waiting: HashMap<[i64; 2], Vec<usize>> = HashMap::new();
    for (index, line) in lines.iter().enumerate().filter(|(_, line)| !line.closed) {
        waiting.entry(key(line.start)).or_default().push(index);
        waiting.entry(key(line.end())).or_default().push(index);
    }
    let mut lines: Vec<Option<Contour>> = lines.into_iter().map(Some).collect();
    let mut chains = Vec::new();
    for index in 0..lines.len() {
        let Some(mut chain) = lines[index].take() else { continue };
        // Twice: on from its end, then turned round and on from its start.
        for _ in 0..2 {
            while !chain.closed {
                let end = key(chain.end());
                chain.closed = end == key(chain.start);
                let Some(here) = waiting.get_mut(&end).filter(|_| !chain.closed) else { break };
                let Some(next) = std::iter::from_fn(|| here.pop()).find_map(|k| lines[k].take())
                else {
                    break;
                };
                chain.append(&next, key(next.start) != end);
            }
            let mut turned = Contour::at(chain.end());
            turned.append(&chain, true);
            turned.closed = chain.closed;
            chain = turned;
        }
        chains.push(chain);
    }
    chains
}
