use image::codecs::jpeg::JpegEncoder;
use image::{GrayImage, ImageEncoder, Luma, Rgba, RgbaImage};
use nxtpath::{Map, ReadOptions};

use super::{Scratch, assert_ground, common, remarks};

fn read_image(path: &str) -> Map {
    let mut options = ReadOptions::default();
    options.resolution = Some(1.0.into());
    Map::read_with(path, &options).unwrap()
}

#[test]
fn ros_settings_decide_what_is_free() {
    let folder = Scratch::new();
    folder.write("my scan.pgm", "P2 4 1 255 0 100 205 254\n");
    let yaml = |settings: &str| {
        let head = "# saved elsewhere\nimage: \"C:\\maps\\my scan.pgm\"\nresolution: 1 # m\norigin:\n- 0\n- 0.\n- 0\n";
        folder.write("a.yaml", format!("{head}{settings}"))
    };
    let free = |settings| common::ok(&["check", &yaml(settings)])["bounds"].to_string();
    assert_eq!(free("negate: 0\nfree_thresh: 0.196"), "[3.0,0.0,4.0,1.0]");
    assert_eq!(free("negate: true\nfree_thresh: 0.5"), "[0.0,0.0,2.0,1.0]");
    assert_eq!(free("MODE: raw\nfree_thresh: 0.5"), "[0.0,0.0,1.0,1.0]");
    let warns = |settings| remarks(&common::ok(&["check", &yaml(settings)])).contains("grey 205");
    assert_eq!([warns("free_thresh: 0.25"), warns("free_thresh: 0.196")], [true, false]);
}

#[test]
fn a_ros_map_turns_about_its_origin() {
    let folder = Scratch::new();
    folder.write("a.pgm", "P2 3 2 255 254 0 0 254 254 254\n");
    let map =
        Map::read(folder.write("a.yaml", "image: a.pgm\nresolution: 2\norigin: [10, 20, 1.5708]"))
            .unwrap();
    assert_ground(&map, &[[9.0, 25.0], [7.0, 21.0]], &[[7.0, 25.0], [11.0, 21.0]]);
}

#[test]
fn specks_go_only_on_request_and_clear_pixels_are_free() {
    let (folder, mut picture) = (Scratch::new(), RgbaImage::new(20, 20));
    for (x, y) in [(3, 3), (10, 10), (11, 11), (12, 12), (0, 5)] {
        picture.put_pixel(x, y, Rgba([0, 0, 90, 255]));
    }
    let path = folder.path("a.png");
    picture.save(&path).unwrap();
    assert_eq!(common::ok(&["check", &path, "--resolution", "1"])["obstacles"], 2);
    let check = common::ok(&["check", &path, "--resolution", "1", "--specks", "2"]);
    assert!(check["obstacles"] == 1 && remarks(&check).contains("dropped 1 specks"), "{check}");
}

#[test]
fn a_photograph_is_turned_as_its_camera_says_and_must_be_whole() {
    let picture = GrayImage::from_fn(32, 16, |x, _| Luma([if x < 16 { 0 } else { 255 }]));
    let mut jpeg = Vec::new();
    let mut encoder = JpegEncoder::new(&mut jpeg);
    // One EXIF entry: the orientation is 2, mirrored left for right.
    encoder
        .set_exif_metadata(
            b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x02\0\0\0\0\0\0".to_vec(),
        )
        .unwrap();
    picture.write_with_encoder(encoder).unwrap();
    let folder = Scratch::new();
    assert_ground(&read_image(&folder.write("a.jpg", &jpeg)), &[[8.0, 8.0]], &[[24.0, 8.0]]);
    let cut = folder.write("cut.jpg", &jpeg[..jpeg.len() - 6]);
    assert!(common::run(&["check", &cut, "--resolution", "1"]).stderr.contains("cut short"));
}

#[test]
fn an_image_with_nothing_dark_brings_a_warning() {
    let folder = Scratch::new();
    let path = folder.write("a.pgm", "P2 2 1 255 255 255\n");
    assert!(
        remarks(&common::ok(&["check", &path, "--resolution", "1m"])).contains("no pixel is dark")
    );
}
