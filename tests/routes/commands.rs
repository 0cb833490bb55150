//! What scripts and people see of `plan`, `batch`, `simulate` and `show`.

use serde_json::{Value, json};

use crate::common::{self, Scratch, json, number, ok, run};

const ROOM: &str = r#"{
  "units": "cm",
  "boundary": [[0, 0], [400, 0], [400, 300], [0, 300]],
  "obstacles": [{"name": "sofa <&>", "rect": [180, 0, 40, 260]}],
  "places": {"door": [50, 50], "desk": [350, 50]},
  "start": "door", "heading": 90, "goal": "desk"
}"#;

/// A folder with the room in it, and the room's path.
fn room() -> (Scratch, String) {
    let folder = Scratch::new();
    let map = folder.write("room.json", ROOM);
    (folder, map)
}

#[test]
fn lengths_are_in_the_maps_units_and_commands_in_millimetres() {
    let (_folder, map) = room();
    let plan = ok(&["plan", &map, "--to", "50,200"]);
    assert_eq!(
        (&plan["units"], &plan["length"], &plan["clearance"]),
        (&json!("cm"), &json!(150.0), &json!(50.0))
    );
    assert_eq!(
        (&plan["path"], &plan["commands"]),
        (&json!([[50.0, 50.0], [50.0, 200.0]]), &json!([{"drive": 1500.0}]))
    );
    let back = ok(&["plan", &map, "--to", "50,200", "--heading", "-135", "--end-heading", "0"]);
    assert_eq!(back["commands"], json!([{"turn": -135.0}, {"drive": 1500.0}, {"turn": -90.0}]));
    assert!(number(&back["seconds"]) > number(&plan["seconds"]));
}

#[test]
fn a_map_without_units_plans_for_a_point_and_nothing_is_guessed() {
    let folder = Scratch::new();
    let map = folder.write("plain.wkt", "POLYGON ((-9 -9, 9 -9, 9 9, -9 9, -9 -9))");
    let ends = ["--from", "-3,-4", "--to", "0,0"];
    let plan = ok(&[&["plan", &map, "--radius", "0"], &ends[..]].concat());
    assert_eq!((&plan["length"], &plan["commands"]), (&json!(5.0), &Value::Null));
    for command in [
        &["plan", &map][..],
        &["plan", &map, "--radius", "1cm"],
        &["simulate", &map, "--radius", "0"],
    ] {
        let (code, error) = json(&[command, &ends].concat());
        assert!(code == 2 && error["help"].as_str().unwrap().contains("--units"), "{error}");
    }
}

#[test]
fn blocked_names_the_end_and_the_obstacle_and_offers_a_point_that_works() {
    let (_folder, map) = room();
    for (flag, which, point) in [("--from", "start", "190,100"), ("--to", "goal", "225,100")] {
        let (code, blocked) = json(&["plan", &map, flag, point]);
        assert_eq!(
            (code, &blocked["status"], &blocked["which"]),
            (1, &json!("blocked"), &json!(which))
        );
        assert!(blocked["message"].as_str().unwrap().contains("sofa"), "{blocked}");
        let [x, y] = [0, 1].map(|axis| number(&blocked["nearest"][axis]));
        assert!(((x - 200.0).abs() - 34.0).abs() < 0.2 && y == 100.0, "{blocked}");
        ok(&["plan", &map, flag, &format!("{x},{y}")]);
    }
}

#[test]
fn no_route_offers_a_radius_that_gets_through() {
    let (_folder, map) = room();
    for command in ["plan", "reachable"] {
        let (code, refusal) = json(&[command, &map, "--radius", "300mm"]);
        assert_eq!((code, &refusal["status"]), (1, &json!("no-route")));
        assert!((19.5..20.0).contains(&number(&refusal["largest_radius"])), "{refusal}");
        ok(&[command, &map, "--radius", &refusal["largest_radius"].to_string()]);
    }
}

#[test]
fn simulate_checks_the_profiles_body_whatever_was_planned() {
    let (folder, map) = room();
    let arrived = ok(&["simulate", &map]);
    assert!(
        (number(&arrived["end"]["x"]) - 350.0).abs() < 1e-9 && arrived["collision_rate"] == 0.0
    );
    let (code, hit) = json(&["simulate", &map, "--radius", "0"]);
    assert_eq!(
        (code, &hit["status"], &hit["collision_rate"]),
        (1, &json!("collision"), &json!(1.0))
    );

    let (code, hit) =
        json(&["simulate", &map, "--script", &folder.write("route.txt", "turn -90\ndrive 3000\n")]);
    assert_eq!((code, &hit["collision"]["command"]), (1, &json!(2)));
    assert!(
        (number(&hit["collision"]["at"][0]) - 169.0).abs() < 1e-6
            && hit["collision"]["contact"][0] == 180.0,
        "{hit}"
    );
}

#[test]
fn risk_follows_the_seed_and_the_sizes_of_the_errors() {
    let (folder, map) = room();
    let errors = |heading: f64| {
        let text = format!(
            "wheel_error = 0\ntrack_error = 0\nslip = 0\nstart_error = 0\nheading_error = {heading}\n"
        );
        folder.write("robot.toml", text)
    };
    let risk = |robot: &str, seed: &str| {
        ok(&[
            "simulate", &map, "--to", "50,250", "--runs", "2000", "--robot", robot, "--seed", seed,
        ])
    };
    assert!(number(&risk(&errors(0.0), "1")["end_spread"]) < 1e-9);
    let robot = errors(1.0);
    let first = risk(&robot, "1");
    assert!(
        (number(&first["end_spread"]) / (200.0 * 1f64.to_radians()) - 1.0).abs() < 0.05,
        "{first}"
    );
    assert_eq!(first, risk(&robot, "1"));
    assert_ne!(first, risk(&robot, "2"));
}

#[test]
fn a_risky_route_is_warned_of_and_its_suggested_margin_is_safe() {
    assert!(run(&["plan", "living-room"]).stderr.contains("too long for its margin"));
    assert_eq!(run(&["plan", "living-room", "--objective", "safest"]).stderr, "");
    let risky = ok(&["simulate", "table-top", "--runs", "1000"]);
    assert!(
        number(&risky["collision_rate"]) > 0.05 && number(&risky["worst_leg"]) >= 1.0,
        "{risky}"
    );
    let radius = format!("{}mm", 110.0 + number(&risky["safe_margin"]));
    assert!(
        number(
            &ok(&["simulate", "table-top", "--runs", "1000", "--radius", &radius])["collision_rate"]
        ) < 0.01
    );
}

#[test]
fn batch_keeps_order_and_statuses_with_any_number_of_threads() {
    let (folder, map) = room();
    let rows: String = (0..3000)
        .map(|row| format!("{},{},350,{}\n", 20 + row % 360, 20 + row % 211, 20 + row % 97))
        .collect();
    let table = folder.write(
        "queries.csv",
        format!("sx,sy,gx,gy\n50,50,50,80\n200,50,50,50\n50,50,350,50\n{rows}"),
    );
    let batch = |radius: &str, threads: &str| {
        run(&["batch", &map, &table, "--radius", radius, "--threads", threads]).stdout
    };
    assert!(batch("21", "2").starts_with("sx,sy,gx,gy,length,status\n50,50,50,80,30,ok\n200,50,50,50,,blocked\n50,50,350,50,,no-route\n"));
    let alone = batch("0", "1");
    assert_eq!(alone.lines().count(), 3004);
    assert_eq!(alone, batch("0", "3"));
    assert_eq!(ok(&["batch", &map, &table])["results"][1]["status"], "blocked");
}

#[test]
fn many_stops_are_ordered_by_local_search_and_it_says_so() {
    let ring = |stop: u32| f64::from(stop * 17 % 60) * std::f64::consts::TAU / 60.0;
    let stops = (1..60).map(|stop| {
        format!("--to={},{}", 90.0 + 60.0 * ring(stop).cos(), 150.0 + 60.0 * ring(stop).sin())
    });
    let (_folder, map) = room();
    let output = common::command()
        .args(["plan", &map, "--from", "150,150", "--best-order", "--return", "--json"])
        .args(stops)
        .output();
    let tour: Value = serde_json::from_slice(&output.unwrap().stdout).unwrap();
    assert_eq!(tour["order_optimal"], false);
    assert!(
        (number(&tour["length"]) - 7200.0 * 3f64.to_radians().sin()).abs() < 1e-9,
        "{}",
        tour["length"]
    );
}

#[test]
fn pictures_keep_names_as_text_and_never_replace_a_map() {
    let (folder, map) = room();
    let picture = folder.path("out.svg");
    for command in [
        &["plan"][..],
        &["simulate", "--runs", "20"],
        &["show", "--layer", "roadmap", "--radius", "10"],
    ] {
        ok(&[command, &[&map, "-o", &picture]].concat());
        let svg = std::fs::read_to_string(&picture).unwrap();
        assert!(
            svg.contains(">sofa &lt;&amp;&gt;<")
                && svg.contains(">50 cm<")
                && svg.contains(">obstacle<")
        );
        assert_eq!(run(&[command, &[&map, "-o", &map]].concat()).code, 2);
    }
}

#[test]
fn show_counts_what_it_gives() {
    let (_folder, map) = room();
    let shown = ok(&[
        "show",
        &map,
        "--layer",
        "free",
        "slabs",
        "trapezoids",
        "roadmap",
        "visibility-graph",
    ]);
    let expected = [
        ("free", "polygons", 1),
        ("slabs", "polygons", 3),
        ("trapezoids", "polygons", 3),
        ("roadmap", "segments", 4),
        ("visibility-graph", "segments", 16),
    ];
    for (layer, geometry, count) in expected {
        let layer = &shown["layers"][layer];
        assert_eq!(
            (&layer["count"], layer[geometry].as_array().unwrap().len()),
            (&json!(count), count),
            "{layer}"
        );
    }
}

#[test]
#[ignore = "needs the NXT firmware"]
fn on_the_firmware_fastest_arrives_sooner_where_the_plan_says_so() {
    let folder = Scratch::new();
    let slow = folder.write("slow.toml", "turn_speed = 20");
    for (map, robot) in [("slalom", slow.as_str()), ("slalom", "tribot")] {
        let [shortest, fastest] = ["shortest", "fastest"].map(|objective| {
            let route = [map, "--robot", robot, "--objective", objective];
            [&["plan"][..], &["drive", "--port", "emulator"]]
                .map(|command| number(&ok(&[command, &route].concat())["seconds"]))
        });
        println!("{robot}: planned and driven, shortest {shortest:.1?} s, fastest {fastest:.1?} s");
        assert!(fastest[0] < shortest[0] && fastest[1] < shortest[1]);
    }
}
