//! Picks one storey.

use std::collections::BTreeSet;

use super::features::{Feature, Part, STOREYS, level_name};
use crate::file::{InputError, InputErrorKind, Setting, message};
use crate::formats::{ReadOptions, Remarks};

pub(super) fn keep_level(
    features: &mut Vec<Feature>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<(), InputError> {
    // A `floor` with no number in it is what the floor is made of.
    let names_storeys = |key: &&str| {
        features
            .iter()
            .filter_map(|feature| feature.property(key))
            .any(|value| *key != "floor" || value.contains(|c: char| c.is_ascii_digit()))
    };
    let key = STOREYS.into_iter().find(names_storeys).unwrap_or(STOREYS[0]);
    let levels: BTreeSet<String> =
        features.iter().flat_map(|feature| feature.levels(key)).collect();
    let mut listed: Vec<&str> = levels.iter().map(String::as_str).collect();
    let height = |level: &str| level.parse().unwrap_or(f64::INFINITY);
    listed.sort_by(|a, b| height(a).total_cmp(&height(b)));
    let listed = listed.join(", ");
    let help = message!["pick one with ", Setting::Level];
    let wanted = match options.level.as_deref().map(level_name) {
        None if levels.len() > 1 => {
            return Err(InputError::new(format!("it has several levels: {listed}"), help)
                .of_kind(InputErrorKind::Ambiguous));
        }
        Some(_) if levels.is_empty() => {
            remarks.warn(message![Setting::Level, " has no effect: it names no levels"]);
            return Ok(());
        }
        Some(level) if !levels.contains(&level) => {
            return Err(InputError::new(format!("it has no level {level}, only {listed}"), help)
                .of_kind(InputErrorKind::UnknownName));
        }
        Some(level) if levels.len() > 1 => level,
        _ => return Ok(()),
    };
    features.retain(|feature| {
        let levels = feature.levels(key);
        let is_point = |part: &Part| matches!(part, Part::Point(_));
        // What has no level is often the whole building, or the street outside.
        let on_all = feature.is_floor()
            || feature.is("wall")
            || feature.is("column")
            || feature.is("door")
            || feature.parts.iter().all(is_point);
        if levels.is_empty() && !on_all {
            remarks.skip("features with no level");
        }
        levels.contains(&wanted) || (levels.is_empty() && on_all)
    });
    Ok(())
}
