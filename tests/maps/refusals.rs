//! Bad files get exit code 2, with the file, the line, the cause and a remedy.

use nxtpath::Map;

use super::dxf::drawing;
use super::{Scratch, common, sample};

#[track_caller]
fn assert_refused(name: &str, content: impl AsRef<[u8]>, line: Option<u64>, words: &str) {
    let folder = Scratch::new();
    let path = folder.write(name, content);
    let (code, error) = common::json(&["check", &path]);
    assert_eq!(
        (code, &error["status"], &error["file"]),
        (2, &"error".into(), &path.into()),
        "{error}"
    );
    assert_eq!(error["line"].as_u64(), line, "{error}");
    let said =
        format!("{} {}", error["message"].as_str().unwrap(), error["help"].as_str().unwrap());
    assert!(said.contains(words), "{said}");
}

#[test]
fn json_faults_name_their_line() {
    for (second_line, words) in [
        (r#""obstacels": []"#, r#"did you mean "obstacles"?"#),
        (
            r#""obstacles": [{"wall": [[0, 0], [1, 1]], "thicknes": 1}]"#,
            r#"did you mean "thickness"?"#,
        ),
        (r#""obstacles": [], "Obstacles": []"#, "given twice"),
        (r#""new": 1, "version": 2"#, "newer"),
        (r#""boundary": [[0, 0], [4, 2], [4, 0], [0, 2]]"#, "crosses itself at 2,1"),
        (
            r#""obstacles": [[[0, 0], [1, 1], [3, 3], [3, 0], [1, 1], [0, 2]]]"#,
            "crosses itself at 1,1",
        ),
        (r#""obstacles": [[[0, 0], [1, 1], [2, 2]]]"#, "encloses nothing"),
        (
            r#""obstacles": [{"polygon": [[0, 0], [4, 0], [0, 4]], "holes": [[[5, 5], [6, 5], [5, 6]]]}]"#,
            "a hole",
        ),
        (r#""obstacles": [{"name": "bin", "circle": [0, 0, -1]}]"#, r#""bin" has a radius of -1"#),
        (r#""obstacles": [{"circle": [0, 0, 1], "rect": [0, 0, 1, 1]}]"#, "exactly one shape"),
        (r#""obstacles": [{"circle": [0, 0, 1e999]}]"#, "not finite"),
        (r#""obstacles": [{"circle": [0, 0, NaN]}]"#, "not finite"),
        (r#""obstacles": [], "units": "furlong""#, "unknown unit"),
        (
            r#""obstacles": [], "places": {"desk": [1, 1]}, "goal": "dsek""#,
            r#"did you mean "desk"?"#,
        ),
    ] {
        assert_refused("a.json", format!("{{\n{second_line}\n}}"), Some(2), words);
    }
}

#[test]
fn other_formats_name_theirs() {
    assert_refused("a.wkt", "\nPOLYGON((0 0,4 2,4 0,0 2,0 0))", Some(2), "crosses itself at 2,1");
    assert_refused("a.wkt", "POLYGON((0 0,\n4 inf,4 0))", Some(2), "finite");
    assert_refused("a.wkt", "POLYGON((0 0,4 0 4 4,0 4))", Some(1), "column 18");
    assert_refused("a.pol", "3\n0/1 0/1\n1/0 0/1 1/1 1/1", Some(3), "finite");
    assert_refused("a.map", "type octile\nhieght 1\n", Some(2), r#"did you mean "height"?"#);
    assert_refused(
        "a.yaml",
        "image: a.pgm\nresolutoin: 1\n",
        Some(2),
        r#"did you mean "resolution"?"#,
    );
    assert_refused("a.yaml", "image: a.pgm\nresolution: .nan\n", Some(2), "finite");
    assert_refused(
        "a.yaml",
        "resolution: 1\nimage: a.pgm\norigin: [0, 0, 0]",
        Some(2),
        "a.pgm: cannot read",
    );
    assert_refused("a.svg", "<svg>\n<rect width='NaN'/></svg>", Some(2), "width");
    assert_refused("a.svg", "<svg>\n<path d='M0 0 L5 5 L9'/></svg>", Some(2), "path's data");
    assert_refused("a.dxf", drawing("", "0 CIRCLE 10 0 20 0 40 nan"), Some(28), "finite");
    assert_refused(
        "a.geojson",
        "{\"type\": \"Feature\",\n\"geometri\": {}}",
        Some(2),
        r#"did you mean "geometry"?"#,
    );
    assert_refused("a.geojson", std::fs::read(sample("room.geojson")).unwrap(), None, "--units");
    assert_refused("a.pgm", "P2 1 1 255 255\n", None, "--resolution");
    assert_refused("a.dxf", "AC1027", None, "DWG");
    for name in ["a.json", "a.wkt", "a.svg", "a.dxf", "a.png", "a.yaml"] {
        assert_refused(name, " \n", None, "empty");
    }
}

#[test]
fn a_file_cut_short_anywhere_is_refused() {
    let folder = Scratch::new();
    for name in ["room.json", "room.wkt", "room.svg", "room.dxf", "everything.geojson", "grid.map"]
    {
        let bytes = std::fs::read(sample(name)).unwrap();
        for length in 0..bytes.trim_ascii_end().len() {
            assert!(Map::read(folder.write(name, &bytes[..length])).is_err(), "{name} at {length}");
        }
        let error = Map::read(folder.write(name, &bytes[..bytes.len() * 3 / 4])).unwrap_err();
        assert!(format!("{error} {}", error.help()).contains("cut short"), "{error}");
    }
}

#[test]
fn what_is_past_a_limit_is_refused_before_it_is_built() {
    assert_refused("a.pgm", "P5 60000 60000 255 ", None, "limit");
    assert_refused("a.pgm", "P5 9000 9000 255 ", None, "cut short");
    assert_refused("a.map", "type octile\nheight 99999\nwidth 99999\nmap\n", None, "limit");
    assert_refused("a.pol", "99999999999 0 0", None, "limit");
    assert_refused("a.json", format!("{{\"obstacles\": {}", "[".repeat(100_000)), Some(1), "limit");
    assert_refused("a.wkt", "GEOMETRYCOLLECTION(".repeat(100_000), None, "limit");
    let groups = format!("<svg>{}{}</svg>", "<g>".repeat(100_000), "</g>".repeat(100_000));
    assert_refused("a.svg", groups, Some(1), "limit");
    let doubled =
        |k: u32| format!(r##"<g id="g{}"><use href="#g{k}"/><use href="#g{k}"/></g>"##, k + 1);
    assert_refused(
        "a.svg",
        format!("<svg><g id='g0'/>{}</svg>", String::from_iter((0..40).map(doubled))),
        Some(1),
        "limit",
    );
    assert_refused("a.svg", "<svg><g id='a'><use href='#a'/></g></svg>", Some(1), "copy of itself");
    assert_refused(
        "a.svg",
        "<!DOCTYPE svg [<!ENTITY a 'x'><!ENTITY b '&a;&a;'>]><svg/>",
        Some(1),
        "entity",
    );
    let block = |inside| format!("0 BLOCK 2 b {inside} 0 ENDBLK");
    assert_refused(
        "a.dxf",
        drawing(&block(""), "0 INSERT 2 b 70 30000 71 30000"),
        Some(28),
        "limit",
    );
    assert_refused(
        "a.dxf",
        drawing(&block("0 INSERT 2 b"), "0 INSERT 2 b"),
        Some(20),
        "inside itself",
    );
    let folder = Scratch::new();
    std::fs::File::create(folder.path("huge.json")).unwrap().set_len(129 << 20).unwrap();
    assert!(
        Map::read(folder.path("huge.json")).unwrap_err().to_string().contains("limit of 128 MB")
    );
}

#[test]
fn svg_that_would_take_minutes_is_refused() {
    let entities = String::from_iter((0..101).map(|k| format!("<!ENTITY e{k} 'x'>")));
    assert_refused("a.svg", format!("<!DOCTYPE svg [{entities}]><svg/>"), Some(1), "XML entities");
    let comments = format!("<g id='a'>{}</g>", "<!---->".repeat(10_000));
    let copies = format!("<svg>{comments}{}</svg>", "<use href='#a'/>".repeat(10_000));
    assert_refused("a.svg", copies, Some(1), "expands past the limit");
    let styled = |css: String, body: String| format!("<svg><style>{css}</style>{body}</svg>");
    let long = "fill:red;".repeat(1000);
    let applied = styled(format!("g{{{long}}}"), "<g/>".repeat(4000));
    assert_refused("a.svg", applied, Some(1), "steps to apply");
    let nested = "<g>".repeat(90) + &"</g>".repeat(90);
    let searching = styled(format!("a{}{{fill:red}}", " g".repeat(20)), nested);
    assert_refused("a.svg", searching, Some(1), "steps to apply");
}

#[test]
fn dense_hatching_is_refused() {
    let net = (0..1000).map(|k| {
        let at = 10 * k + 5;
        format!("0 LINE 10 0 20 {at} 11 10000 21 {at} 0 LINE 10 {at} 20 0 11 {at} 21 10000 ")
    });
    assert_refused("a.dxf", drawing("", &String::from_iter(net)), None, "leave out hatching");
}

#[test]
fn a_double_spaced_drawing_names_its_own_line() {
    let spaced = drawing("", "0 CIRCLE 10 0 20 0 40 nan").replace('\n', "\r\r\n");
    assert_refused("a.dxf", spaced, Some(55), "finite");
}

#[test]
fn a_message_quotes_little_and_nothing_that_steers_a_terminal() {
    let text = format!("image: a.pgm\n\u{1b}[2J{}: 1\nresolution: 1", "k".repeat(100_000));
    let key = format!(r#"{{"obstacles": [], "{}": 1}}"#, "k".repeat(100_000));
    let folder = Scratch::new();
    for (name, content) in [("a.yaml", text), ("a.json", key)] {
        let message = Map::read(folder.write(name, content)).unwrap_err().to_string();
        assert!(message.len() < 2000 && !message.contains(char::is_control), "{message}");
    }
}

#[test]
fn no_command_writes_over_the_map_that_it_reads() {
    let (folder, drawing) = (Scratch::new(), std::fs::read(sample("room.svg")).unwrap());
    let path = folder.write("room.svg", &drawing);
    let same = folder.path("./room.svg");
    for command in ["plan", "simulate", "export", "show", "see", "guards", "patrol", "convert"] {
        let needed: &[&str] = match command {
            "export" => &["--format", "geojson"],
            "see" => &["--from", "400,400"],
            _ => &[],
        };
        let (code, error) = common::json(&[&[command, &path, "-o", &same], needed].concat());
        assert!(
            code == 2 && error["message"].as_str().unwrap().contains("would replace"),
            "{error}"
        );
    }
    assert_eq!(std::fs::read(&path).unwrap(), drawing);
}
