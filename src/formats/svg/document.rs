//! Parses the XML, and measures what it expands to before anything is drawn.

use std::collections::HashMap;

use roxmltree::{Document, Node, NodeId, ParsingOptions};

use crate::file::{InputError, InputErrorKind};
use crate::map::limits::{self, Expansion};

pub(super) const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";
const XLINK: &str = "http://www.w3.org/1999/xlink";
const MAX_NODES: u32 = 4 * limits::ELEMENTS as u32;
/// The XML parser goes through all entities for each reference.
const MAX_ENTITIES: usize = 100;

pub(super) fn parse(text: &str) -> Result<Document<'_>, InputError> {
    check_entities(text)?;
    let options = ParsingOptions { allow_dtd: true, nodes_limit: MAX_NODES, ..Default::default() };
    // The XML declaration must come first, but editors put empty lines above it.
    let trimmed = text.trim_start();
    let skipped = text[..text.len() - trimmed.len()].matches('\n').count();
    let document = Document::parse_with_options(trimmed, options).map_err(|error| {
        use roxmltree::Error::*;
        let rest = trimmed.split('\n').skip(error.pos().row as usize - 1).flat_map(str::chars);
        let at_end = !rest.skip(error.pos().col as usize - 1).any(|c| c == '>');
        match error {
            NodesLimitReached => limits::too_many_elements(),
            _ if at_end || matches!(error, UnexpectedEndOfStream | UnclosedRootNode) => {
                InputError::new("the file is cut short", "save it or copy it again")
                    .at_offset(text.trim_end(), usize::MAX)
            }
            _ => InputError::new(format!("it is not valid XML: {error}"), "save it again as SVG")
                .at_line(error.pos().row as usize + skipped),
        }
    })?;
    match document.root_element().tag_name().name() {
        "svg" => Ok(document),
        other => {
            let cause = format!("it is XML, but begins with <{other}> and not <svg>");
            Err(InputError::new(cause, "save the drawing as SVG")
                .of_kind(InputErrorKind::UnknownFormat)
                .at_line(1))
        }
    }
}

/// Illustrator names its namespaces with entities. Long or nested ones could expand without end.
fn check_entities(text: &str) -> Result<(), InputError> {
    let references = text.matches('&').count() as u64;
    for (index, declaration) in text.split("<!ENTITY").skip(1).enumerate() {
        if index == MAX_ENTITIES {
            let cause = format!("it defines more XML entities than the limit of {MAX_ENTITIES}");
            return Err(InputError::new(cause, "save it as plain SVG")
                .of_kind(InputErrorKind::LimitExceeded)
                .at_part(text, declaration));
        }
        let value = declaration.find(['"', '\'']).and_then(|open| {
            declaration[open + 1..].split_once(&declaration[open..=open]).map(|(value, _)| value)
        });
        let expanded = |value: &str| value.len() as u64 * references;
        if value.is_none_or(|v| v.contains(['&', '<']) || expanded(v) > limits::FILE_BYTES / 4) {
            let cause = "it defines an XML entity that is nested or expands past the limit";
            return Err(InputError::new(cause, "save it as plain SVG")
                .of_kind(InputErrorKind::LimitExceeded)
                .at_part(text, declaration));
        }
    }
    Ok(())
}

/// The program that saved the drawing and its pixels to the inch, if those are not the usual.
pub(super) fn maker(document: &Document) -> Option<(&'static str, f64)> {
    if let Some(version) = document.root_element().attribute((INKSCAPE, "version")) {
        let minor = version.strip_prefix("0.")?.get(..2)?.parse::<u8>().ok()?;
        return (minor < 92).then_some(("Inkscape before 0.92", 90.0));
    }
    let mut comments = document.descendants().filter(Node::is_comment).filter_map(|c| c.text());
    comments.any(|text| text.contains("Adobe Illustrator")).then_some(("Illustrator", 72.0))
}

/// Its plans are drawn a centimetre to the pixel.
pub(super) fn is_from_sweet_home(document: &Document) -> bool {
    let about = document.root_element().children().filter(|child| child.has_tag_name("desc"));
    about.filter_map(|about| about.text()).any(|text| text.contains("sweethome3d"))
}

/// The elements that `use` can refer to.
pub(super) struct Links<'a> {
    by_id: HashMap<&'a str, Node<'a, 'a>>,
    measured: HashMap<NodeId, Expansion>,
}

impl<'a> Links<'a> {
    pub fn of(document: &'a Document) -> Result<Self, InputError> {
        let named =
            document.descendants().rev().filter_map(|node| Some((node.attribute("id")?, node)));
        let mut links = Self { by_id: named.collect(), measured: HashMap::new() };
        links.measure(document.root_element(), &mut Vec::new())?;
        Ok(links)
    }

    pub fn target(&self, node: Node) -> Option<Node<'a, 'a>> {
        let link = node.attribute("href").or(node.attribute((XLINK, "href")))?;
        self.by_id.get(link.trim().strip_prefix('#')?).copied()
    }

    /// The element that a value such as `url(#a)` names.
    pub fn named_by(&self, value: &str) -> Option<Node<'a, 'a>> {
        let (_, id) = value.strip_prefix("url(")?.split_once('#')?;
        self.by_id.get(id.trim_end_matches([')', '"', '\'', ' '])).copied()
    }

    fn measure(
        &mut self,
        node: Node<'a, 'a>,
        open: &mut Vec<NodeId>,
    ) -> Result<Expansion, InputError> {
        let placed = |e: InputError| e.at_offset(node.document().input_text(), node.range().start);
        if let Some(&known) = self.measured.get(&node.id()) {
            return Ok(known);
        }
        if open.contains(&node.id()) {
            let cause = "an element is a copy of itself, through <use>";
            return Err(placed(InputError::new(cause, "unlink the clone")));
        }
        limits::check_nesting(open.len()).map_err(placed)?;
        let drawn = node.attributes().filter(|attribute| attribute.name() != "href");
        let sizes = drawn.map(|attribute| attribute.name().len() + attribute.value().len());
        let texts = node.children().filter(|child| !child.is_element());
        let mut total = Expansion::of_element(sizes.chain(texts.map(|t| t.range().len())).sum());
        open.push(node.id());
        let target = self.target(node).filter(|_| node.has_tag_name("use"));
        for child in node.children().filter(Node::is_element).chain(target) {
            total.include(self.measure(child, open)?, 1).map_err(placed)?;
        }
        open.pop();
        if node.has_attribute("id") {
            self.measured.insert(node.id(), total);
        }
        Ok(total)
    }
}
