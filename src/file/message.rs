//! A sentence that knows where it names a setting, so that a front end can put its own name there.

use std::fmt;
use std::ops::{Deref, Range};

use super::hint::{Hint, Setting};
use super::printable;

/// Joins text, [`Setting`]s, [`Hint`]s and other messages into a [`Message`].
macro_rules! message {
    ($($part:expr),+ $(,)?) => {
        $crate::file::Message::default()$(.and($part))+
    };
}
pub(crate) use message;

/// Reads, displays and serializes as its text.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "string"))]
pub(crate) struct Message {
    text: String,
    /// Each hint with the bytes of `text` that word it, in order.
    hints: Vec<(Range<usize>, Hint)>,
}

impl Message {
    /// This, followed by `more`.
    pub fn and(mut self, more: impl Into<Self>) -> Self {
        let (more, offset) = (more.into(), self.text.len());
        self.text.push_str(&more.text);
        for (bytes, hint) in more.hints {
            self.hints.push((bytes.start + offset..bytes.end + offset, hint));
        }
        self
    }

    pub fn hints(&self) -> impl Iterator<Item = &Hint> {
        self.hints.iter().map(|(_, hint)| hint)
    }

    /// The same sentence, with each hint as `wording` puts it.
    pub fn worded(&self, wording: impl Fn(&Hint) -> String) -> Self {
        self.rewritten(str::to_owned, |hint, _| wording(hint))
    }

    /// Made short, and unable to steer a terminal, since it may quote a file.
    pub fn printable(&self) -> Self {
        let clean = |text: &str| printable(text.to_owned());
        self.rewritten(clean, |_, words| clean(words))
    }

    fn rewritten(
        &self,
        rewrite_text: impl Fn(&str) -> String,
        rewrite_hint: impl Fn(&Hint, &str) -> String,
    ) -> Self {
        let mut result = Self::default();
        let mut done = 0;
        for (bytes, hint) in &self.hints {
            let words = rewrite_hint(hint, &self.text[bytes.clone()]);
            result = result.and(rewrite_text(&self.text[done..bytes.start]));
            result = result.and(Self::of_hint(hint.clone(), words));
            done = bytes.end;
        }
        result.and(rewrite_text(&self.text[done..]))
    }

    fn of_hint(hint: Hint, words: String) -> Self {
        Self { hints: vec![(0..words.len(), hint)], text: words }
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self { text, hints: Vec::new() }
    }
}

impl From<&String> for Message {
    fn from(text: &String) -> Self {
        text.clone().into()
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<Hint> for Message {
    fn from(hint: Hint) -> Self {
        let words = hint.to_string();
        Self::of_hint(hint, words)
    }
}

impl From<Setting> for Message {
    fn from(setting: Setting) -> Self {
        Hint::from(setting).into()
    }
}

impl Deref for Message {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl serde::Serialize for Message {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bracketed(hint: &Hint) -> String {
        format!("<{}={}>", hint.setting().name(), hint.value().unwrap_or("?"))
    }

    #[test]
    fn only_the_hints_are_reworded_and_they_can_be_reworded_again() {
        let quoted = "Küche `ReadOptions::ignore`\u{1b}: ";
        let said = message![quoted, Setting::Ignore, " or ", Setting::Specks.set_to(4), "."];
        let said = said.printable().worded(|_| String::new()).worded(bracketed);
        assert_eq!(&*said, "Küche `ReadOptions::ignore`\u{fffd}: <ignore=?> or <specks=4>.");
    }

    #[test]
    fn a_placeholder_is_shown_but_is_no_value() {
        let hint = Setting::Units.set_to_any("mm or cm");
        assert_eq!(hint.value(), None);
        assert_eq!(&*Message::from(hint), "`ReadOptions::units` set to mm or cm");
    }
}
