//! What each front end calls a setting. Give one of these to an error's or a message's `worded`.

use crate::file::Hint;

/// As the command line takes it: `--threshold 200`.
pub(crate) fn as_flag(hint: &Hint) -> String {
    with_value(format!("--{}", hint.setting().name()), hint)
}

/// As the studio's page labels it: `“Threshold” 200`.
pub(crate) fn as_label(hint: &Hint) -> String {
    let name = hint.setting().name().replace('-', " ");
    let (initial, rest) = name.split_at(1);
    with_value(format!("“{}{rest}”", initial.to_uppercase()), hint)
}

fn with_value(name: String, hint: &Hint) -> String {
    match hint.value_in_words() {
        Some(value) => format!("{name} {value}"),
        None => name,
    }
}
