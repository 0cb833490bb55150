use nxtpath::{Map, Planner, Point, Shape, Units};

use super::{Scratch, assert_ground, common, read, remarks};

/// A page of 100 mm, on which (x, y) becomes (x, 100 - y).
fn page(body: &str) -> String {
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="10cm" viewBox="0 0 100 100">{body}</svg>"#
    )
}

fn solid(body: &str) -> Map {
    read(&page(body), |options| options.floor = vec!["none".into()])
}

#[test]
fn fill_rules_decide_what_is_a_hole() {
    let nested =
        |rule| solid(&format!(r#"<path fill-rule="{rule}" d="M0 0h90v90H0z M30 30h30v30H30z"/>"#));
    assert_ground(&nested("evenodd"), &[[45.0, 55.0]], &[[10.0, 55.0]]);
    assert_ground(&nested("nonzero"), &[], &[[45.0, 55.0], [10.0, 55.0]]);
}

#[test]
fn strokes_have_their_width_caps_and_joins() {
    let bend = |style| {
        solid(&format!(
            r#"<path d="M20 50H60V90" style="fill:none;stroke:red;stroke-width:10;{style}"/>"#
        ))
    };
    assert_ground(&bend(""), &[[19.9, 50.0], [40.0, 55.1]], &[[40.0, 54.9], [64.9, 54.9]]);
    let square = bend("stroke-linecap:square;stroke-linejoin:bevel");
    assert_ground(&square, &[[14.9, 50.0], [62.6, 52.6]], &[[15.1, 54.9], [62.4, 52.4]]);
    let round = bend("-inkscape-stroke:none;stroke-linecap:round;stroke-linejoin:round");
    assert_ground(&round, &[[16.0, 54.0], [63.6, 53.6]], &[[15.001, 50.0], [63.53, 53.53]]);
    let stretched = solid(
        r#"<path d="M10 0V50H20" fill="none" stroke="red" stroke-width="2" transform="scale(4 1)"/>"#,
    );
    assert_ground(&stretched, &[[44.1, 80.0], [70.0, 51.1]], &[[43.9, 80.0], [70.0, 50.9]]);
}

#[test]
fn arcs_take_the_way_that_their_flags_say() {
    let arc = |flags| solid(&format!(r#"<path d="M40 50A20 20 0 {flags} 60 50z"/>"#));
    assert_ground(&arc("0 1"), &[[50.0, 52.8], [50.0, 49.0]], &[[50.0, 52.6]]);
    assert_ground(&arc("0 0"), &[[50.0, 47.2], [50.0, 51.0]], &[[50.0, 47.4]]);
    assert_ground(&arc("1 1"), &[[50.0, 87.4], [50.0, 49.0]], &[[50.0, 87.3]]);
    assert_ground(&arc("1 0"), &[[50.0, 12.6], [50.0, 51.0]], &[[50.0, 12.7]]);
    let too_small = solid(r#"<path d="M40 50a1 2 0 0 1 20 0z"/>"#);
    assert_ground(&too_small, &[[50.0, 70.1]], &[[50.0, 69.99]]);
}

#[test]
fn styles_cascade_and_hidden_shapes_are_left_out() {
    let map = solid(
        r#"<style>.gone { display: none } #kept { display: inline } g rect.pale { opacity: 0 !important }</style>
        <rect class="a gone" width="5" height="5"/>
        <rect class="gone" id="kept" x="10" width="5" height="5"/>
        <g><rect class="pale" style="opacity:1" x="20" width="5" height="5"/></g>
        <g visibility="hidden"><rect x="30" width="5" height="5"/><rect visibility="visible" x="40" width="5" height="5"/></g>
        <g fill="none"><rect x="50" width="5" height="5"/><rect fill="none" style="fill:red" x="60" width="5" height="5"/></g>
        <defs><rect x="70" width="5" height="5"/></defs>"#,
    );
    let at = |x: f64| [x + 2.0, 98.0];
    assert_ground(&map, &[0.0, 20.0, 30.0, 50.0, 70.0].map(at), &[10.0, 40.0, 60.0].map(at));
}

#[test]
fn use_places_and_fits_its_copies() {
    let map = solid(
        r##"<symbol id="s" viewBox="0 0 2 1"><rect width="2" height="1"/></symbol>
        <use href="#s" x="10" y="10" width="20" height="20" transform="translate(50)"/>"##,
    );
    let expected =
        Shape::Rect { corner: Point::new(60.0, 75.0), width: 20.0, height: 10.0, rotate: 0.0 };
    assert_eq!(map.obstacles.iter().map(|o| &o.shape).collect::<Vec<_>>(), [&expected]);
}

#[test]
fn the_bottom_shape_is_the_floor_only_if_all_others_lie_on_it() {
    let floors = |others: &str| {
        read(&page(&format!(r#"<rect width="50" height="50"/>{others}"#)), |_| ()).floor.len()
    };
    assert_eq!(floors(r#"<rect x="45" y="45" width="9" height="9"/>"#), 1);
    assert_eq!(floors(r#"<path d="M-5 9H90" stroke="red"/>"#), 1);
    assert_eq!(floors(r#"<rect x="50" width="9" height="9"/>"#), 0);
    assert_eq!(floors(r#"<rect x="9" y="9" width="60" height="60"/>"#), 0);
    let round = read(&page(r#"<circle cx="50" cy="50" r="40"/>"#), |_| ());
    assert!(
        round.floor[0].outline().iter().all(|p| p.distance(Point::new(50.0, 50.0)) < 40.0 + 1e-9)
    );
}

#[test]
fn layers_are_picked_by_name() {
    let drawing = page(
        r#"<g id="walls"><rect width="9" height="9"/></g><rect id="rug" fill="lime" x="20" width="9" height="9"/>
        <rect class="ground" width="90" height="90"/>"#,
    );
    let map = read(&drawing, |o| (o.only, o.floor) = (vec!["WALL*".into()], vec!["ground".into()]));
    assert_ground(&map, &[[25.0, 95.0]], &[[5.0, 95.0], [95.0, 50.0]]);
    assert_eq!(read(&drawing, |o| o.ignore = vec!["#00FF00".into()]).obstacles.len(), 2);
    let (code, error) =
        common::json(&["check", &Scratch::new().write("a.svg", drawing), "--ignore", "wals"]);
    assert_eq!((code, error["help"].as_str()), (2, Some(r#"did you mean "walls"?"#)));
}

#[test]
fn pixels_are_read_at_96_to_the_inch_and_it_says_so() {
    let drawing = r#"<svg width="192" height="96"><rect width="96" height="48"/></svg>"#;
    let check = common::ok(&["check", &Scratch::new().write("a.svg", drawing), "--scale", "1:100"]);
    assert_eq!(check["bounds"], serde_json::json!([0.0, 1270.0, 2540.0, 2540.0]));
    assert!(remarks(&check).contains("96 to the inch and a scale of 1:100"), "{check}");
    assert_eq!(read(drawing, |o| o.units = Some(Units::Cm)).floor[0].area(), 960.0 * 480.0);
}

#[test]
fn hairline_gaps_are_closed_and_real_ones_stay() {
    let passable = |gap: f64, turn: f64| {
        let body = format!(
            r#"<g transform="rotate({turn} 50 50)"><rect width="100" height="100"/>
            <rect x="45" y="-5" width="10" height="{}"/></g>"#,
            105.0 - gap
        );
        let planner = Planner::new(&read(&page(&body), |_| ()), 0.0).unwrap();
        planner.reachable(Point::new(20.0, 50.0), Point::new(80.0, 50.0)).unwrap()
    };
    for turn in [0.0, 7.0, 31.0] {
        assert_eq!(
            [0.0, 1e-7, 0.001, 0.1].map(|gap| passable(gap, turn)),
            [false, false, false, true]
        );
    }
}

fn said(text: &str) -> String {
    remarks(&common::ok(&["check", &Scratch::new().write("a.svg", text)]))
}

#[test]
fn a_style_is_applied_or_counted() {
    let styled =
        |css: &str| format!("<style>{css}</style><path class='w' stroke='red' d='M0 50H99'/>");
    for css in [
        "/* a, b; { */ x, .w {-x-y: z; --v: 1; font: 9px 'a;b'; stroke-width: 20}",
        "@font-face {src: url(data:a;b,c)} svg > :first-child + path {stroke-width: 20}",
    ] {
        assert_ground(&solid(&styled(css)), &[[50.0, 61.0]], &[[50.0, 59.0]]);
        assert!(!said(&page(&styled(css))).contains("skipped"));
    }
    for css in ["[id^=w] {fill: red}", "@media screen {.w {fill: red}}", "@import 'a.css';"] {
        assert!(said(&page(&styled(css))).contains("skipped: style"), "{css}");
    }
}

#[test]
fn rarer_forms_stand_where_a_viewer_draws_them() {
    for (body, free, covered) in [
        ("<g font-size='5'><rect width='2em' height='100' font-size='200%'/></g>", 21.0, 19.0),
        ("<path d='M50 50z' stroke='red' stroke-width='20' stroke-linecap='round'/>", 61.0, 59.0),
        ("<switch><g systemLanguage='fr'/><rect width='9' height='99'/></switch>", 10.0, 8.0),
        (
            "<rect x='40' width='10' height='99' style='transform: scale(2, 1); transform-box: fill-box'/>",
            61.0,
            59.0,
        ),
        (
            "<circle cx='50' cy='50' r='5' transform='scale(2)' style='transform-box: fill-box; transform-origin: center'/>",
            61.0,
            59.0,
        ),
    ] {
        assert_ground(&solid(body), &[[free, 50.0]], &[[covered, 50.0]]);
    }
    let themed = "<rect width='9' height='9' style='fill: light-dark(rgb(1, 2, 3), white)'/>";
    assert_eq!(read(&page(themed), |o| o.only = vec!["#010203".into()]).obstacles.len(), 1);
}

#[test]
fn a_likely_wrong_scale_or_floor_is_pointed_out() {
    let drawing =
        |head: &str| format!("<svg viewBox='0 0 9 9' {head}<rect width='9' height='9'/></svg>");
    assert!(said(&drawing("><!-- Generator: Adobe Illustrator 27 -->")).contains("1.3333 times"));
    let inkscape = |version| {
        said(&drawing(&format!(
            "xmlns:i='http://www.inkscape.org/namespaces/inkscape' i:version='{version}'>"
        )))
    };
    assert!(inkscape("0.48.4").contains("1.0667 times") && !inkscape("0.92").contains("times"));
    let walls =
        "<path fill-rule='evenodd' d='M0 0H99V99H0ZM5 5V94H94V5Z'/><rect width='9' height='9'/>";
    assert!(said(&page(walls)).contains("mostly holes"));
}
