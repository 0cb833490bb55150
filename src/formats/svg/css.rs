//! Cuts CSS into its rules and their parts.
//!
//! The crate's own parser takes time quadratic in its text, and drops the rest of a rule at the
//! first thing that it does not know, such as a custom property. It is given only the selectors.

/// The pieces between each `end` that is outside brackets, comments and strings. With `}`, each is
/// a statement: a rule without its last brace, or an at-rule that ends in `;`.
pub(super) fn pieces(mut css: &str, end: char) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (mut rest, mut depth) = (css, 0_usize);
        while let Some(at) = rest.find(|sign| "{}()[]\"'/;, ".contains(sign)) {
            let sign = char::from(rest.as_bytes()[at]);
            rest = &rest[at + 1..];
            match sign {
                '{' | '(' | '[' => depth += 1,
                '}' | ')' | ']' => depth = depth.saturating_sub(1),
                '/' => rest = rest.strip_prefix('*').map_or(rest, after_comment),
                '"' | '\'' => rest = rest.split_once(sign).map_or("", |(_, after)| after),
                _ => {}
            }
            if depth == 0 && (sign == end || (sign, end) == (';', '}')) {
                let piece = &css[..css.len() - rest.len() - 1];
                css = rest;
                return Some(piece);
            }
        }
        Some(std::mem::take(&mut css)).filter(|last| !last.is_empty())
    })
    .map(without_opening_comments)
    .filter(|piece| !piece.is_empty())
}

#[derive(Clone, Copy)]
pub(super) struct Declaration<'a> {
    pub name: &'a str,
    pub value: &'a str,
    pub important: bool,
}

pub(super) fn declarations(block: &str) -> impl Iterator<Item = Declaration<'_>> {
    pieces(block, ';').filter_map(|piece| {
        let (name, value) = piece.split_once(':')?;
        let value = without_opening_comments(value).split("/*").next()?;
        let (value, mark) = value.split_once('!').unwrap_or((value, ""));
        Some(Declaration { name: name.trim(), value: value.trim(), important: !mark.is_empty() })
    })
}

fn after_comment(inside: &str) -> &str {
    inside.split_once("*/").map_or("", |(_, after)| after)
}

fn without_opening_comments(mut text: &str) -> &str {
    while let Some(comment) = text.trim_start().strip_prefix("/*") {
        text = after_comment(comment);
    }
    text.trim()
}

#[cfg(test)]
mod tests {
    use super::pieces;

    #[test]
    fn cuts_fall_outside_brackets_comments_and_strings() {
        let sheet = "@import 'a;'; a{b:c;} /* }' */ @media x{a{} b{}}[id='}']{b:url(a/b)} open{";
        let rules = ["@import 'a;'", "a{b:c;", "@media x{a{} b{}", "[id='}']{b:url(a/b)", "open{"];
        assert_eq!(Vec::from_iter(pieces(sheet, '}')), rules);
        assert_eq!(Vec::from_iter(pieces("rgb(1, 2, 3), red", ',')), ["rgb(1, 2, 3)", "red"]);
    }
}
