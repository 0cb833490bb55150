//! PDF files, which these tests write by hand.

use std::fmt::Write;

use nxtpath::{FreeSpace, Map, Point, ReadOptions};

use super::{Scratch, assert_ground, case, common, length, remarks};

/// Makes a unit of the page a millimetre.
const IN_MM: &str = "2.834645669 0 0 2.834645669 0 0 cm";

fn stream(keys: &str, content: &str) -> String {
    format!("<<{keys}/Length {}>>\nstream\n{content}\nendstream", content.len())
}

/// Pages of 100 by 50 mm, each with more keys and its content. The `objects` are numbered from 3,
/// and the first of them is every page's `/X`.
fn pdf(pages: &[(&str, &str)], objects: &[String]) -> String {
    let first_page = 3 + objects.len();
    let kids: String = (0..pages.len())
        .map(|page| first_page + 2 * page)
        .map(|id| id.to_string() + " 0 R ")
        .collect();
    let mut all = vec![
        "<</Type/Catalog/Pages 2 0 R>>".to_owned(),
        format!("<</Type/Pages/Kids[{kids}]/Count {}>>", pages.len()),
    ];
    all.extend_from_slice(objects);
    for (keys, content) in pages {
        all.push(format!(
            "<</Type/Page/Parent 2 0 R/MediaBox[0 0 283.4645669 141.7322835]{keys}/Resources<</XObject<</X 3 0 R>>>>/Contents {} 0 R>>",
            all.len() + 2
        ));
        all.push(stream("", &format!("{IN_MM} {content}")));
    }
    let (mut text, mut table) = ("%PDF-1.4\n".to_owned(), "0000000000 65535 f \n".to_owned());
    for (index, object) in all.iter().enumerate() {
        writeln!(table, "{:010} 00000 n ", text.len()).unwrap();
        writeln!(text, "{} 0 obj\n{object}\nendobj", index + 1).unwrap();
    }
    let (count, start) = (all.len() + 1, text.len());
    format!(
        "{text}xref\n0 {count}\n{table}trailer\n<</Size {count}/Root 1 0 R>>\nstartxref\n{start}\n%%EOF\n"
    )
}

/// At 1:100, with the plane left open.
fn read(content: &str) -> Map {
    let mut options = ReadOptions::default();
    (options.scale, options.floor) = (Some(100.0), vec!["none".to_owned()]);
    Map::read_with(Scratch::new().write("a.pdf", content), &options).unwrap()
}

#[test]
fn a_vector_plan_gives_its_route() {
    let found = length(&[&case("plan.pdf"), "--scale", "50"], "2000,1000", "6000,1000").unwrap();
    assert!((found - 120.0 - 2.0 * 1940f64.hypot(2600.0)).abs() < 1.0, "{found}");
}

#[test]
fn what_is_filled_or_stroked_within_its_clip_is_solid() {
    for seed in 0..40 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut some_box = || [rng.i32(0..8), rng.i32(0..8), rng.i32(1..6), rng.i32(1..6)];
        let boxes: Vec<[[i32; 4]; 2]> = (0..4).map(|_| [some_box(), some_box()]).collect();
        let mut content = "3 0 0 3 0 0 cm 15 15 1 1 re f ".to_owned();
        for (index, [[x, y, width, height], [a, b, c, d]]) in boxes.iter().copied().enumerate() {
            let middle = f64::from(height) / 2.0;
            let mark = match index % 2 {
                0 => format!("0 0 {width} {height} re f"),
                _ => format!("{height} w 0 {middle} m {width} {middle} l S"),
            };
            write!(content, "q {a} {b} {c} {d} re W n 1 0 0 1 {x} {y} cm {mark} Q ").unwrap();
        }
        let space = FreeSpace::new(&read(&pdf(&[("", &content)], &[]))).unwrap();
        for (column, row) in (0..14).flat_map(|column| (0..14).map(move |row| (column, row))) {
            let holds = |&[x, y, width, height]: &[i32; 4]| {
                (x..x + width).contains(&column) && (y..y + height).contains(&row)
            };
            let middle = Point::new(f64::from(column) + 0.5, f64::from(row) + 0.5) * 300.0;
            let is_painted = boxes.iter().any(|pair| pair.iter().all(holds));
            assert_eq!(space.contains(middle), !is_painted, "seed {seed} at {middle}");
        }
    }
}

#[test]
fn a_page_is_picked_and_turned_as_a_viewer_turns_it() {
    let pages =
        [("", "0 0 10 10 re 90 40 9 9 re f"), ("/Rotate 90", "0 0 30 10 re 90 40 9 9 re f")];
    let folder = Scratch::new();
    let file = folder.write("a.pdf", pdf(&pages, &[]));
    assert!(remarks(&common::ok(&["check", &file])).contains("2 pages"));
    let mut options = ReadOptions::default();
    (options.page, options.floor) = (Some(2), vec!["none".to_owned()]);
    assert_ground(
        &Map::read_with(&file, &options).unwrap(),
        &[[5.0, 5.0], [25.0, 95.0]],
        &[[5.0, 75.0]],
    );
    let (code, refusal) = common::json(&["check", &file, "--page", "3"]);
    assert!(code == 2 && refusal["help"].to_string().contains("1 to 2"), "{refusal}");
}

#[test]
fn a_scan_is_read_from_its_picture_where_the_page_puts_it() {
    // A wall that rises from the foot of the picture, to three quarters of its height.
    let pixel = |at: usize| if at % 80 / 2 == 20 && at / 80 >= 10 { "00" } else { "ff" };
    let picture = stream(
        "/Subtype/Image/Width 80/Height 40/ColorSpace/DeviceGray/BitsPerComponent 8/Filter/ASCIIHexDecode",
        &((0..80 * 40).map(pixel).collect::<String>() + ">"),
    );
    let folder = Scratch::new();
    let file = folder.write("a.pdf", pdf(&[("", "80 0 0 40 10 5 cm /X Do")], &[picture]));
    let found = length(&[&file, "--scale", "100"], "2000,1500", "8200,1500").unwrap();
    assert!((found - 200.0 - 2.0 * 3000f64.hypot(2000.0)).abs() < 1.0, "{found}");
}

#[test]
fn a_file_that_is_cut_short_or_draws_itself_is_refused() {
    let whole = pdf(&[("", "0 0 10 10 re f")], &[]);
    let form = stream("/Subtype/Form/BBox[0 0 9 9]", "0 0 1 1 re f /X Do /X Do");
    let folder = Scratch::new();
    for (content, cause) in [
        (whole[..whole.len() / 2].to_owned(), "cut short"),
        (pdf(&[("", "/X Do")], &[form]), "nest"),
        ("%PDF-1.4\n%%EOF".to_owned(), "damaged"),
    ] {
        let (code, refusal) = common::json(&["check", &folder.write("a.pdf", content)]);
        assert!(code == 2 && refusal.to_string().contains(cause), "{refusal}");
    }
}
