//! The properties of an element: presentation attributes, then style sheets, then `style`.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

use roxmltree::{Document, Node};
use simplecss::{AttributeOperator, Element, PseudoClass, Selector};

use super::css::{Declaration, declarations, pieces};
use super::variables::Variables;
use crate::file::{InputError, InputErrorKind};
use crate::formats::Remarks;

const MAX_RULES: usize = 10_000;
/// Matching goes a call deeper for each.
const MAX_SELECTOR_PARTS: usize = 32;
/// Matching can take time exponential in the parts of a selector, so its work is counted.
const MAX_STEPS: usize = 50_000_000;
/// Each property of an element is looked for among all its declarations.
const STEPS_A_DECLARATION: usize = 16;

#[derive(Default)]
pub(super) struct Sheet<'a> {
    rules: Vec<(Selector<'a>, Rc<[Declaration<'a>]>)>,
    /// The rules that are just `.class` or `#id`, by that selector.
    simple: HashMap<String, Vec<usize>>,
    others: Vec<usize>,
    steps: Cell<usize>,
}

fn past_limit(most: usize, of: &str) -> InputError {
    let help = "save it with presentation attributes in place of a style sheet";
    InputError::new(format!("its style sheet is past the limit of {most} {of}"), help)
        .of_kind(InputErrorKind::LimitExceeded)
}

/// An element's own declarations, the strongest last.
pub(super) struct Declared<'a> {
    values: Vec<(&'a str, Cow<'a, str>)>,
    /// Whether some were left out as not valid, as a viewer leaves them out.
    pub has_invalid: bool,
}

impl Declared<'_> {
    pub fn get(&self, name: &str) -> Option<&str> {
        let (_, value) = self.values.iter().rfind(|(known, _)| known.eq_ignore_ascii_case(name))?;
        Some(value.trim())
            .filter(|value| !value.is_empty() && !value.eq_ignore_ascii_case("inherit"))
    }

    pub fn is(&self, name: &str, value: &str) -> bool {
        self.get(name).is_some_and(|found| found.eq_ignore_ascii_case(value))
    }
}

impl<'a> Sheet<'a> {
    pub fn of(document: &'a Document, remarks: &mut Remarks) -> Result<Self, InputError> {
        let mut sheet = Self::default();
        for node in document.descendants() {
            if node.pi().is_some_and(|instruction| instruction.target == "xml-stylesheet") {
                remarks.skip("style sheets in other files");
            } else if node.has_tag_name("style") {
                let texts = node.children().filter_map(|child| child.text());
                texts
                    .flat_map(|css| pieces(css, '}'))
                    .try_for_each(|rule| sheet.add(rule, remarks))?;
            }
        }
        sheet.rules.sort_by_key(|(selector, _)| selector.specificity());
        for (index, (selector, _)) in sheet.rules.iter().enumerate() {
            let selector = selector.to_string();
            let parts = selector.split(' ').filter(|part| !["+", ">"].contains(part));
            if parts.count() > MAX_SELECTOR_PARTS {
                return Err(past_limit(MAX_SELECTOR_PARTS, "nested parts in a rule"));
            }
            match simple_key(&selector) {
                Some(key) => sheet.simple.entry(key).or_default().push(index),
                None => sheet.others.push(index),
            }
        }
        Ok(sheet)
    }

    fn add(&mut self, rule: &'a str, remarks: &mut Remarks) -> Result<(), InputError> {
        let (selectors, block) = rule.split_once('{').unwrap_or((rule, ""));
        if selectors.starts_with("@import") {
            remarks.skip("style sheets in other files");
        } else if selectors.starts_with('@') {
            if block.contains('{') && !selectors.contains("keyframes") {
                remarks.skip("style rules under @media and its like");
            }
        } else {
            let block: Rc<[_]> = declarations(block).collect();
            for selector in pieces(selectors, ',') {
                match Selector::parse(if [":root", "svg:root"].contains(&selector) {
                    "svg"
                } else {
                    selector
                }) {
                    Some(selector) => self.rules.push((selector, block.clone())),
                    None => remarks.skip("style rules with a selector that is not understood"),
                }
                if self.rules.len() > MAX_RULES {
                    return Err(past_limit(MAX_RULES, "rules"));
                }
            }
        }
        Ok(())
    }

    /// Adds the element's own custom properties to `variables`.
    pub fn declared(
        &self,
        node: Node<'a, 'a>,
        variables: &mut Variables<'a>,
    ) -> Result<Declared<'a>, InputError> {
        let classes = node.attribute("class").unwrap_or_default().split_whitespace();
        let keys =
            classes.map(|c| format!(".{c}")).chain(node.attribute("id").map(|id| format!("#{id}")));
        let styled = Styled { node, steps: &self.steps };
        let named = keys.filter_map(|key| self.simple.get(&key)).flatten();
        let matching = self.others.iter().filter(|&&k| self.rules[k].0.matches(&styled));
        let afforded = |&k: &usize| styled.spend(1 + STEPS_A_DECLARATION * self.rules[k].1.len());
        let mut rules: Vec<usize> = named.chain(matching).copied().take_while(afforded).collect();
        if !styled.spend(self.others.len()) {
            return Err(past_limit(MAX_STEPS, "steps to apply"));
        }
        rules.sort_unstable();
        let from_sheet = rules.iter().flat_map(|&k| self.rules[k].1.iter().copied());
        let mut css: Vec<_> = from_sheet.collect();
        css.extend(declarations(node.attribute("style").unwrap_or_default()));
        css.sort_by_key(|declaration| declaration.important);
        let plain = node.attributes().filter(|attribute| attribute.namespace().is_none());
        let attributes = plain.map(|attribute| (attribute.name(), attribute.value()));
        let (custom, css): (Vec<_>, Vec<_>) =
            css.iter().map(|d| (d.name, d.value)).partition(|(name, _)| name.starts_with("--"));
        *variables = variables.with(custom);
        let mut own = Declared { values: Vec::new(), has_invalid: false };
        for (name, value) in attributes.chain(css) {
            let mut steps = 0;
            // A variable that is not there leaves the property unset.
            let value = variables.substituted(value, &mut steps).unwrap_or_default();
            if !styled.spend(steps) {
                return Err(past_limit(MAX_STEPS, "steps to apply"));
            }
            match is_invalid(name, value.trim()) {
                true => own.has_invalid = true,
                false => own.values.push((name, value)),
            }
        }
        Ok(own)
    }
}

/// Scripts write `null` for what they have no value for.
fn is_invalid(name: &str, value: &str) -> bool {
    let is_word = || {
        value.chars().all(|c| c.is_ascii_alphabetic())
            && !["", "inherit", "initial", "unset"].contains(&value)
    };
    match name {
        "fill" | "stroke" => {
            is_word()
                && value.parse::<svgtypes::Color>().is_err()
                && !["none", "currentcolor"].contains(&&*value.to_lowercase())
        }
        "stroke-width" => is_word() || value.starts_with('-'),
        _ => ["null", "undefined"].contains(&value),
    }
}

/// `.wall` for a selector that prints as `*[class~='wall']`, and `#door` likewise.
fn simple_key(selector: &str) -> Option<String> {
    let test = selector.strip_prefix("*[")?.strip_suffix("']")?;
    let key = match test.split_once('\'')? {
        ("class~=", name) => format!(".{name}"),
        ("id=", name) => format!("#{name}"),
        _ => return None,
    };
    (!key.contains('\'')).then_some(key)
}

/// An element as selectors see it. Once the steps are spent, it has no relatives.
#[derive(Clone, Copy)]
struct Styled<'a> {
    node: Node<'a, 'a>,
    steps: &'a Cell<usize>,
}

impl Styled<'_> {
    /// Whether so many more steps are within the limit.
    fn spend(&self, steps: usize) -> bool {
        self.steps.set(self.steps.get().saturating_add(steps));
        self.steps.get() <= MAX_STEPS
    }
}

impl Element for Styled<'_> {
    fn parent_element(&self) -> Option<Self> {
        let node = self.node.parent_element().filter(|_| self.spend(1))?;
        Some(Self { node, ..*self })
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        let mut before = self.node.prev_siblings().skip(1).take_while(|_| self.spend(1));
        Some(Self { node: before.find(Node::is_element)?, ..*self })
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.node.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        let matches = |value: &str| self.spend(value.len() / 4) && operator.matches(value);
        self.spend(1 + self.node.attributes().len())
            && self.node.attribute(name).is_some_and(matches)
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.prev_sibling_element().is_none()
    }
}
