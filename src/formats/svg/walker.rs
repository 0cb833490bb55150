//! Goes through the elements in the order in which they are painted, and makes figures of them.

use std::collections::HashMap;
use std::rc::Rc;

use roxmltree::{Node, NodeId};

use super::document::{INKSCAPE, Links};
use super::geometry::{Axis, SHAPES, Viewport};
use super::paint::Paint;
use super::style::{Declared, Sheet};
use super::transform;
use super::variables::Variables;
use crate::file::InputError;
use crate::formats::colour::Colour;
use crate::formats::drawing::{Affine, Clip, Drawing, Figure, Pen, Role};
use crate::formats::picker::{Pick, Picker, Tag};
use crate::formats::{Guess, ReadOptions, Remarks};
use crate::geometry::{Bounds, Point, Polygon};
use crate::map::limits;
use crate::map::validate::check_points;

const SVG: &str = "http://www.w3.org/2000/svg";
const CONTAINERS: [&str; 6] = ["svg", "symbol", "g", "a", "switch", "use"];
/// Elements that draw nothing where they stand.
const UNDRAWN: &str = "defs symbol style script title desc metadata clipPath mask marker pattern \
    filter linearGradient radialGradient font font-face view color-profile cursor";

/// What an element takes over from those round it.
#[derive(Clone)]
struct Scope<'a> {
    transform: Affine,
    viewport: Viewport,
    paint: Paint,
    variables: Variables<'a>,
    clip: Option<Rc<Clip>>,
    name: Option<&'a str>,
    hidden: bool,
    is_lettering: bool,
    /// The width and height that a `use` gives its symbol.
    size: [Option<f64>; 2],
    depth: usize,
}

#[derive(Default)]
pub(super) struct Progress {
    tags: Vec<Tag>,
    /// While a clip or a box is worked out, figures go here and not into the drawing.
    aside: Option<Vec<Figure>>,
    boxes: HashMap<NodeId, Option<Bounds>>,
    /// Clips and boxes go through elements again, so these count all visits.
    visits: u64,
    points_aside: usize,
    letters: usize,
}

pub(super) struct Walker<'a, 'r> {
    pub text: &'a str,
    /// The length of the blank start of `text`, which the XML parser has not seen.
    pub skipped: usize,
    pub links: Links<'a>,
    pub sheet: Sheet<'a>,
    pub options: &'a ReadOptions,
    pub picker: Picker<'a>,
    pub drawing: Drawing<'a>,
    pub remarks: &'r mut Remarks,
    /// The size on the map of a pixel of the page.
    pub pixel: f64,
    pub least_width: f64,
    pub black_is_lettering: bool,
    pub progress: Progress,
}

fn has_english(languages: &str) -> bool {
    languages.split(',').any(|language| language.trim().split('-').next() == Some("en"))
}

/// As Inkscape and Cairo mark text that they have turned into paths.
fn is_lettering(node: Node) -> bool {
    let id = node.attribute("id").unwrap_or_default();
    let stem = id.trim_end_matches(|c: char| c.is_ascii_digit() || c == '-');
    stem != id && ["text", "flowRoot", "glyph"].contains(&stem)
}

impl<'a> Walker<'a, '_> {
    pub fn walk(
        &mut self,
        root: Node<'a, 'a>,
        transform: Affine,
        viewport: Viewport,
    ) -> Result<(), InputError> {
        let (variables, clip, name, hidden, is_lettering, size, depth) = Default::default();
        let paint = Paint::INITIAL;
        self.visit(
            root,
            Scope {
                transform,
                viewport,
                paint,
                variables,
                clip,
                name,
                hidden,
                is_lettering,
                size,
                depth,
            },
        )?;
        if let count @ 1.. = self.progress.letters {
            self.remarks
                .guess(Guess::Lettering, format!("outlines of lettering, left out: {count}"));
        }
        Ok(())
    }

    fn visit(&mut self, node: Node<'a, 'a>, scope: Scope<'a>) -> Result<(), InputError> {
        let depth = self.progress.tags.len();
        let result = self.element(node, scope);
        self.progress.tags.truncate(depth);
        result.map_err(|error| error.at_offset(self.text, self.skipped + node.range().start))
    }

    fn skip(&mut self, kind: &str) {
        if self.progress.aside.is_none() {
            self.remarks.skip(kind);
        }
    }

    fn element(&mut self, node: Node<'a, 'a>, mut scope: Scope<'a>) -> Result<(), InputError> {
        (scope.depth, self.progress.visits) = (scope.depth + 1, self.progress.visits + 1);
        limits::check_nesting(scope.depth / 2)?;
        if self.progress.visits > 4 * limits::ELEMENTS {
            return Err(limits::too_many_elements());
        }
        let (kind, own) =
            (node.tag_name().name(), self.sheet.declared(node, &mut scope.variables)?);
        if !SHAPES.contains(&kind) && !CONTAINERS.contains(&kind) {
            self.skip(&format!("<{kind}>"));
            if kind != "image" {
                return Ok(());
            }
        }
        scope.name = self.name(node).or(scope.name);
        scope.viewport = scope.viewport.with_font(&own);
        scope.paint = scope.paint.with(&own, scope.viewport, &self.links);
        scope.hidden |= own.is("display", "none");
        scope.is_lettering |= is_lettering(node);
        let frame = match transform::needs_box(&own) {
            true => self.box_of(node, &own, &scope)?.unwrap_or(Bounds::at(Point::default())),
            false => Bounds::at(Point::default()).with(scope.viewport.size),
        };
        let transform = transform::transform(&own, scope.viewport, frame);
        if own.has_invalid
            || transform.is_none()
            || scope.viewport.size(&own, "stroke-width", Axis::X).is_err()
        {
            self.skip("style values that are not valid");
        }
        scope.transform = scope.transform * transform.unwrap_or(Affine::identity());
        for property in ["clip-path", "mask"].into_iter().filter(|name| !own.is(name, "none")) {
            if let Some(value) = own.get(property).filter(|_| !scope.hidden) {
                scope.clip = self.clip(value, node, &own, &scope)?.or(scope.clip);
            }
        }
        self.content(node, &own, scope)
    }

    /// Draws an element whose transform and clip are in `scope`.
    fn content(
        &mut self,
        node: Node<'a, 'a>,
        own: &Declared,
        mut scope: Scope<'a>,
    ) -> Result<(), InputError> {
        let (kind, outer, [width, height]) =
            (node.tag_name().name(), scope.viewport, std::mem::take(&mut scope.size));
        if SHAPES.contains(&kind) {
            return self.shape(node, own, scope);
        }
        if kind == "image" {
            self.picture(own, &scope);
            return Ok(());
        }
        let nested = node.parent_element().is_some() && matches!(kind, "svg" | "symbol");
        if nested || kind == "use" {
            scope.transform = scope.transform * Affine::shift(outer.point(own, "x", "y")?);
        }
        if nested {
            let size = outer.extent(own, outer.size)?;
            let size = Point::new(width.unwrap_or(size.x), height.unwrap_or(size.y));
            if size.x > 0.0
                && size.y > 0.0
                && !own.is("overflow", "visible")
                && !own.is("overflow", "auto")
            {
                let window = Figure::filled(
                    &Bounds::at(Point::default()).with(size).ring(),
                    node.range().start,
                );
                let window = Figure { transform: scope.transform, ..window };
                check_points("a viewport", &Vec::from_iter(window.points()))?;
                scope.clip = Some(Rc::new(Clip { figures: vec![window], outer: scope.clip }));
            }
            let (fit, viewport) = outer.open(own, size)?;
            (scope.transform, scope.viewport) = (scope.transform * fit, viewport);
        }
        if kind != "use" {
            return self.children(node, &scope);
        }
        scope.size = [outer.size(own, "width", Axis::X)?, outer.size(own, "height", Axis::Y)?];
        match self.links.target(node) {
            Some(target) => self.visit(target, scope)?,
            None => {
                self.skip("<use> of something that is not in the file");
                self.remarks
                    .leave_unread("a <use> of something that is not in the file", Vec::new());
            }
        }
        Ok(())
    }

    fn children(&mut self, node: Node<'a, 'a>, scope: &Scope<'a>) -> Result<(), InputError> {
        let drawn = node.children().filter(|child| {
            let name = child.tag_name();
            child.is_element()
                && name.namespace().is_none_or(|space| space == SVG)
                && !UNDRAWN.split(' ').any(|undrawn| undrawn == name.name())
                && !child.has_attribute("requiredExtensions")
                && child.attribute("systemLanguage").is_none_or(has_english)
        });
        let most = if node.has_tag_name("switch") { 1 } else { usize::MAX };
        drawn.take(most).try_for_each(|child| self.visit(child, scope.clone()))
    }

    /// The figures that `draw` makes, which do not go into the drawing.
    fn set_aside(
        &mut self,
        draw: impl FnOnce(&mut Self) -> Result<(), InputError>,
    ) -> Result<Vec<Figure>, InputError> {
        let outer = self.progress.aside.replace(Vec::new());
        draw(self)?;
        Ok(std::mem::replace(&mut self.progress.aside, outer).unwrap_or_default())
    }

    /// Round an element, in its own coordinates.
    fn box_of(
        &mut self,
        node: Node<'a, 'a>,
        own: &Declared,
        scope: &Scope<'a>,
    ) -> Result<Option<Bounds>, InputError> {
        if let Some(&known) = self.progress.boxes.get(&node.id()) {
            return Ok(known);
        }
        let paint = scope.paint.for_a_clip();
        let scope = Scope { transform: Affine::identity(), paint, ..scope.clone() };
        let figures = self.set_aside(|walker| walker.content(node, own, scope))?;
        let bounds =
            Bounds::of(figures.iter().filter_map(Figure::bounds).flat_map(Bounds::corners));
        self.progress.boxes.insert(node.id(), bounds);
        Ok(bounds)
    }

    /// What the clip path or the mask that `value` names lets show of `node`.
    fn clip(
        &mut self,
        value: &str,
        node: Node<'a, 'a>,
        own: &Declared,
        scope: &Scope<'a>,
    ) -> Result<Option<Rc<Clip>>, InputError> {
        let is_source =
            |source: &Node| source.has_tag_name("clipPath") || source.has_tag_name("mask");
        let source = self.links.named_by(value).filter(is_source);
        let is_drawn = |source: &Node| {
            !source
                .descendants()
                .take(64)
                .any(|part| part.has_tag_name("image") || part.has_tag_name("text"))
        };
        let Some(source) = source.filter(is_drawn) else {
            self.skip("clips that cannot be followed, whose shapes count whole");
            return Ok(None);
        };
        let mut inner = Scope { clip: None, size: [None; 2], ..scope.clone() };
        let its = self.sheet.declared(source, &mut inner.variables)?;
        let is_mask = source.has_tag_name("mask");
        inner.paint = if is_mask { Paint::INITIAL } else { Paint::INITIAL.for_a_clip() }.with(
            &its,
            scope.viewport,
            &self.links,
        );
        let frame = Bounds::at(Point::default()).with(scope.viewport.size);
        inner.transform = inner.transform
            * transform::transform(&its, scope.viewport, frame).unwrap_or(Affine::identity());
        if ["clipPathUnits", "maskContentUnits"]
            .iter()
            .any(|name| its.is(name, "objectBoundingBox"))
        {
            let Some(frame) = self.box_of(node, own, scope)? else { return Ok(None) };
            inner.transform = inner.transform
                * Affine::shift(frame.min)
                * Affine::scale(frame.width(), frame.height());
        }
        let mut figures = self.set_aside(|walker| walker.children(source, &inner))?;
        let by_alpha = own.is("mask-mode", "alpha") || its.is("mask-type", "alpha");
        for figure in figures.iter_mut().filter(|_| is_mask && !by_alpha) {
            if figure
                .look
                .fill
                .or(figure.look.stroke)
                .is_some_and(|colour| colour.brightness() < 16)
            {
                figure.role = Role::Mask;
            }
        }
        let deeper = Scope { depth: scope.depth + 1, ..scope.clone() };
        limits::check_nesting(deeper.depth / 2)?;
        let outer =
            its.get("clip-path").map(|value| self.clip(value, node, own, &deeper)).transpose()?;
        Ok(Some(Rc::new(Clip { figures, outer: outer.flatten().or(scope.clip.clone()) })))
    }

    /// A picture is not read, though it may be the plan itself.
    fn picture(&mut self, own: &Declared, scope: &Scope) {
        let place = scope
            .viewport
            .point(own, "x", "y")
            .and_then(|corner| Ok((corner, scope.viewport.extent(own, scope.viewport.size)?)));
        let is_shown = !scope.hidden
            && self.progress.aside.is_none()
            && !self.picker.ignores(&self.progress.tags);
        if let (true, Ok((corner, size))) = (is_shown, place) {
            let ring = Bounds::at(corner)
                .with(corner + size)
                .corners()
                .map(|at| scope.transform.apply(at));
            let outline = ring
                .iter()
                .all(|at| at.in_range())
                .then(|| Polygon::new(ring.to_vec(), Vec::new()));
            self.remarks.leave_unread("an embedded picture", Vec::from_iter(outline));
        }
    }

    /// Notes the names that pick an element, and gives the one that a person chose, if any.
    fn name(&mut self, node: Node<'a, 'a>) -> Option<&'a str> {
        let title = || node.children().find(|child| child.has_tag_name("title"))?.text();
        let label =
            node.attribute((INKSCAPE, "label")).or(node.attribute("data-name")).or_else(title);
        let is_layer = node.attribute((INKSCAPE, "groupmode")) == Some("layer");
        let id = node.attribute("id");
        node.parent_element().filter(|_| self.progress.aside.is_none())?;
        self.progress
            .tags
            .extend(label.map(|l| self.picker.tag(if is_layer { "layer" } else { "label" }, l)));
        self.progress.tags.extend(id.map(|id| self.picker.tag("id", id)));
        let classes = node.attribute("class").unwrap_or_default().split_whitespace().take(8);
        self.progress.tags.extend(classes.map(|class| self.picker.tag("class", class)));
        let chosen = |name: &&str| {
            let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || " -_#".contains(c));
            !SHAPES.contains(&stem) && !["", "g", "use", "svg", "layer", "Layer"].contains(&stem)
        };
        label.filter(chosen).or(id.filter(chosen)).map(limits::short_name)
    }

    fn shape(&mut self, node: Node, own: &Declared, scope: Scope) -> Result<(), InputError> {
        let kind = node.tag_name().name();
        let fill = scope.paint.fill().filter(|_| kind != "line" || scope.paint.is_clip);
        let mut pen = scope.paint.pen();
        if scope.hidden || !scope.paint.visible || (fill.is_none() && pen.is_none()) {
            self.skip("hidden shapes");
            return Ok(());
        }
        let (colour, look) = (scope.paint.colour(fill.is_some()), scope.paint.look(fill.is_some()));
        let mut role = Role::Obstacle;
        if self.progress.aside.is_none() {
            let is_black =
                self.black_is_lettering && pen.is_none() && colour == Some(Colour::BLACK);
            if (scope.is_lettering || is_black) && self.options.guesses(Guess::Lettering) {
                self.progress.letters += 1;
                return Ok(());
            }
            self.progress
                .tags
                .extend(colour.map(|colour| self.picker.tag("colour", &colour.to_string())));
            match self.picker.pick(&self.progress.tags) {
                Pick::Dropped => return Ok(()),
                Pick::Kept => {}
                Pick::Floor => role = Role::Floor,
            }
        }
        if let Some(pen) = &mut pen {
            if own.is("vector-effect", "non-scaling-stroke") {
                *pen = Pen { width: pen.width * self.pixel, transformed: false, ..*pen };
            }
            let scale = if pen.transformed { scope.transform.stretch().1 } else { 1.0 };
            if pen.width * scale < self.least_width {
                *pen = Pen { width: self.least_width, transformed: false, ..*pen };
            }
        }
        if scope.paint.markers && !matches!(kind, "rect" | "circle" | "ellipse") {
            self.skip("markers");
        }
        let (contours, radius) = scope.viewport.outlines(kind, own)?;
        let (name, transform, clip) = (scope.name.map(str::to_owned), scope.transform, scope.clip);
        let blank = Figure::new(contours, self.skipped + node.range().start);
        let figure = Figure { name, role, transform, fill, pen, radius, look, clip, ..blank };
        let Some(aside) = &mut self.progress.aside else {
            self.picker.weigh(&self.progress.tags, figure.edge_weight());
            return self.drawing.add(figure);
        };
        let points = Vec::from_iter(figure.points());
        self.progress.points_aside += points.len();
        aside.push(figure);
        check_points("a clip", &points).and(limits::check_vertices(self.progress.points_aside))
    }
}
