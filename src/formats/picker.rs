//! Applies `only`, `ignore` and `floor` to the names in a file.

use std::collections::HashMap;

use super::{Layer, ReadOptions, Remarks};
use crate::file::{InputError, InputErrorKind, Setting, closest, message};
use crate::map::Map;

/// As a floor, this says that there is none.
const NO_FLOOR: &str = "none";

/// A name that a shape goes by, its own or a group's.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Tag(usize);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Pick {
    Dropped,
    Kept,
    Floor,
}

pub(super) struct Picker<'a> {
    options: &'a ReadOptions,
    /// Each with whether `only`, `ignore` and `floor` name it.
    layers: Vec<(Layer, [bool; 3])>,
    tags: HashMap<String, Tag>,
    /// Of all the shapes that are kept. Each layer's is divided by it at the end.
    edge_weight: f64,
}

impl<'a> Picker<'a> {
    pub fn new(options: &'a ReadOptions) -> Self {
        Self { options, layers: Vec::new(), tags: HashMap::new(), edge_weight: 0.0 }
    }

    fn lists(&self) -> [&'a [String]; 3] {
        [&self.options.only, &self.options.ignore, &self.options.floor]
    }

    pub fn tag(&mut self, kind: &'static str, name: &str) -> Tag {
        let lists = self.lists();
        *self.tags.entry(name.to_lowercase()).or_insert_with(|| {
            let named = lists.map(|list| list.iter().any(|wanted| matches(wanted, name)));
            self.layers
                .push((Layer { name: name.to_owned(), kind, count: 0, edge_share: 0.0 }, named));
            Tag(self.layers.len() - 1)
        })
    }

    /// Whether `only`, `ignore` or `floor` gives a name that no tag has so far.
    pub fn lacks_a_name(&self) -> bool {
        self.missing().is_some()
    }

    fn missing(&self) -> Option<(Setting, &'a str)> {
        let wanted = [Setting::Only, Setting::Ignore, Setting::Floor]
            .into_iter()
            .zip(self.lists())
            .flat_map(|(setting, list)| list.iter().map(move |name| (setting, name.as_str())));
        let mut needed = wanted.filter(|&wanted| wanted != (Setting::Floor, NO_FLOOR));
        needed
            .find(|(_, wanted)| !self.layers.iter().any(|(layer, _)| matches(wanted, &layer.name)))
    }

    /// Adds the edge weight of a shape that is kept to each of its tags.
    pub fn weigh(&mut self, tags: &[Tag], edge_weight: f64) {
        self.edge_weight += edge_weight;
        let distinct = tags.iter().enumerate().filter(|(index, tag)| !tags[..*index].contains(tag));
        distinct.for_each(|(_, tag)| self.layers[tag.0].0.edge_share += edge_weight);
    }

    /// What becomes of a shape that has these tags.
    pub fn pick(&mut self, tags: &[Tag]) -> Pick {
        let mut named = [self.options.only.is_empty(), false, false];
        for (index, tag) in tags.iter().enumerate() {
            let (layer, lists) = &mut self.layers[tag.0];
            layer.count += usize::from(!tags[..index].contains(tag));
            named = std::array::from_fn(|list| named[list] || lists[list]);
        }
        match named {
            [_, true, _] | [false, _, false] => Pick::Dropped,
            [_, _, true] => Pick::Floor,
            _ => Pick::Kept,
        }
    }

    /// Whether `only` or `floor` names one of the tags.
    pub fn asks_for(&self, tags: &[Tag]) -> bool {
        tags.iter().any(|tag| matches!(self.layers[tag.0].1, [true, _, _] | [_, _, true]))
    }

    pub fn ignores(&self, tags: &[Tag]) -> bool {
        tags.iter().any(|tag| matches!(self.layers[tag.0].1, [_, true, _]))
    }

    /// Refuses a name that the file does not have: a slip there would lose a wall.
    pub fn finish(self, remarks: &mut Remarks) -> Result<(), InputError> {
        if let Some((setting, wanted)) = self.missing() {
            let help = closest(wanted, self.layers.iter().map(|(layer, _)| layer.name.as_str()))
                .map_or_else(
                    || "`nxtpath check` lists the names that can be picked".to_owned(),
                    |meant| format!("did you mean {meant:?}?"),
                );
            let cause =
                message![setting, format!(" {wanted:?} matches no layer, id, label or type")];
            return Err(InputError::new(cause, help).of_kind(InputErrorKind::UnknownName));
        }
        let whole = self.edge_weight.max(f64::MIN_POSITIVE);
        let layers = self
            .layers
            .into_iter()
            .map(|(layer, _)| Layer { edge_share: layer.edge_share / whole, ..layer });
        remarks.layers = layers.filter(|layer| layer.count > 0).collect();
        Ok(())
    }
}

/// Picks among the obstacles of a JSON map by their names.
pub(super) fn pick_obstacles(
    mut map: Map,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Map, InputError> {
    let mut picker = Picker::new(options);
    for obstacle in std::mem::take(&mut map.obstacles) {
        let tag = obstacle.name.as_ref().map(|name| picker.tag("name", name));
        match picker.pick(tag.as_slice()) {
            Pick::Dropped => {}
            Pick::Kept => map.obstacles.push(obstacle),
            Pick::Floor => map.floor.extend(obstacle.shape.polygons(map.units)),
        }
    }
    picker.finish(remarks)?;
    Ok(map)
}

/// In any case, with `*` for any text, and with or without the prefix of a CAD reference.
fn matches(wanted: &str, name: &str) -> bool {
    let (wanted, name) = (wanted.trim().to_lowercase(), name.trim().to_lowercase());
    let Some((first, others)) = wanted.split_once('*') else {
        return name == wanted || name.rsplit(['$', '|']).next() == Some(&wanted);
    };
    let (middle, last) = others.rsplit_once('*').unwrap_or(("", others));
    let between = name.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    between
        .and_then(|text| {
            middle.split('*').try_fold(text, |rest, part| Some(rest.split_once(part)?.1))
        })
        .is_some()
}
