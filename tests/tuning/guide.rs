//! The guide, followed as it is written but with little flying.

use crate::common::{Table, in_repository, succeeds};
use std::fs;

const SHORTER: [(&str, &str); 8] = [
    ("\"5 min\"", "10"),
    ("\"10 min\"", "10"),
    ("components = 128", "components = 16"),
    ("components = 64", "components = 16"),
    ("step = 45", "step = 180"),
    ("resolution = 0.1", "resolution = 0.6"),
    ("--budget 1min", "--budget 1s"),
    (
        "\"crash\"",
        "'crash'\nwindow = 4\nbudget = '1 h'\nfloor = '1 /h'",
    ),
];

fn shortened(text: &str) -> String {
    (SHORTER.iter()).fold(text.to_owned(), |text, (long, short)| {
        text.replace(long, short)
    })
}

#[test]
fn the_guide_leads_from_init_to_a_crash_rate() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let guide = shortened(&fs::read_to_string(in_repository("docs/guide.md")).unwrap());
    for block in guide.split("```").skip(1).step_by(2) {
        let (heading, text) = block.split_once('\n').unwrap();
        if let Some((_, name)) = heading.split_once(' ') {
            fs::write(path(name), text).unwrap();
            continue;
        }
        for command in text.lines() {
            succeeds(folder.path(), &Vec::from_iter(command.split(' ').skip(1)));
            if command.contains(" init ") {
                let study = fs::read_to_string(path("boat/study.toml")).unwrap();
                fs::write(path("boat/study.toml"), shortened(&study)).unwrap();
            }
        }
    }

    let craft = |name: &str| fs::read(path(&format!("{name}/craft.toml"))).unwrap();
    assert!(craft("envelope/inputs") == craft("tuned") && craft("tuned") != craft("boat"));
    for (table, column, rows) in [
        ("envelope/operability", "operability_pct", 1),
        ("take-off/conditions", "take_off_probability", 2),
        ("failures/conditions", "accel_horizontal_peak_g", 3),
        ("rare/rare", "rate_high_per_hour", 1),
    ] {
        let table = Table::read(&path(&format!("{table}.parquet")));
        assert_eq!(table.numbers(column).len(), rows, "{column}");
    }
}
