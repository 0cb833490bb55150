//! CSS's custom properties, and `var()`.

use std::borrow::Cow;
use std::rc::Rc;

use super::css::pieces;

/// Variables may double one another's length, or refer to each other in a circle.
const MAX_DEPTH: usize = 16;
const MAX_STEPS: usize = 1_000_000;

/// Names and their values.
type Values<'a> = Vec<(&'a str, &'a str)>;

/// Those of an element, and then of the elements round it.
#[derive(Clone, Default)]
pub(super) struct Variables<'a>(Option<Rc<(Values<'a>, Variables<'a>)>>);

impl<'a> Variables<'a> {
    pub fn with(&self, own: Values<'a>) -> Self {
        if own.is_empty() { self.clone() } else { Self(Some(Rc::new((own, self.clone())))) }
    }

    /// None if a variable with no fallback has no value. The work is added to `steps`.
    pub fn substituted(&self, text: &'a str, steps: &mut usize) -> Option<Cow<'a, str>> {
        if text.contains("var(") {
            self.expanded(text, 0, steps).map(Cow::Owned)
        } else {
            Some(text.into())
        }
    }

    fn expanded(&self, mut text: &str, depth: usize, steps: &mut usize) -> Option<String> {
        *steps += 1 + text.len();
        let mut plain = String::new();
        while let Some(at) = text.find("var(") {
            let call = pieces(&text[at..], ')')
                .next()
                .filter(|_| depth < MAX_DEPTH && *steps < MAX_STEPS)?;
            let (name, fallback) = call[4..]
                .split_once(',')
                .map_or((&call[4..], None), |(name, rest)| (name, Some(rest)));
            let value = self
                .value(name.trim(), depth, steps)
                .or_else(|| self.expanded(fallback?.trim(), depth + 1, steps))?;
            plain = plain + &text[..at] + &value;
            text = text[at + call.len()..].trim_start().strip_prefix(')').unwrap_or_default();
        }
        Some(plain + text)
    }

    /// A value's own variables are those where it was declared.
    fn value(&self, name: &str, depth: usize, steps: &mut usize) -> Option<String> {
        let (own, outer) = self.0.as_deref()?;
        *steps += own.len();
        match own.iter().rfind(|(known, _)| *known == name) {
            Some((_, value)) => self.expanded(value, depth + 1, steps),
            None => outer.value(name, depth, steps),
        }
    }
}
