//! The ways to state a sea.

use crate::*;
use foilborne_core::sea::{Sea, Spreading, WaveSystem};
use foilborne_study::Cell;

fn sea(keys: &str, sweep: &str) -> Study {
    load(&fitted(), &format!("[sea]\n{keys}\n{CALM}{sweep}"))
}

fn systems(study: &Study, index: usize) -> Vec<WaveSystem> {
    match study.condition(index).sea {
        Sea::Irregular(sea) => sea.systems,
        other => panic!("{other:?}"),
    }
}

/// The periods are wavespectra's for Tp 9.7 s.
#[test]
fn any_kind_of_period_gives_the_peak_period() {
    let cases = [
        ("gamma = 3.3", "tz = 7.541"),
        ("", "tm01 = 8.093"),
        ("spectrum = \"Bretschneider\"", "tz = 6.891"),
        ("gamma = 1", "tm01 = 7.486"),
    ];
    for (keys, period) in cases {
        let study = sea(keys, &format!("hs = 3.25\n{period}"));
        assert_close(column(&study, "tp_s")[0].unwrap(), 9.7, 1e-3);
        assert_close(study.condition(0).sea.peak_period().unwrap(), 9.7, 1e-3);
        assert_eq!(
            (column(&study, "hs_m")[0], column(&study, "heading_deg")[0]),
            (Some(3.25), Some(180.0))
        );
    }
}

/// Pierson and Moskowitz: Hs = 0.21 U²/g, and the peak is at 0.877 g/U.
#[test]
fn a_developed_sea_follows_from_its_wind_or_its_height() {
    for size in ["wind_speed = \"15 m/s\"", "hs = 4.80"] {
        let study = sea("spectrum = \"Pierson Moskowitz\"", size);
        assert_close(
            column(&study, "hs_m")[0].unwrap(),
            0.21 * 225.0 / 9.81,
            0.01,
        );
        assert_close(column(&study, "tp_s")[0].unwrap(), 10.96, 0.002);
    }
    let study = sea(
        "spectrum = \"neumann\"\nspreading = \"martin\"\nwind_speed = \"10 m/s\"",
        "",
    );
    assert_eq!(
        systems(&study, 0)[0].spreading,
        Spreading::Martin { wind_speed: 10.0 }
    );
    assert_eq!(column(&study, "wind_speed_m_s"), [Some(10.0)]);
}

#[test]
fn a_sea_of_no_height_is_calm() {
    let study = sea("", "hs = [0, 1]\ntp = 8");
    assert_eq!(
        (study.condition(0).sea, column(&study, "tp_s")[0]),
        (Sea::Calm, Some(8.0))
    );
    let study = sea(
        "spectrum = \"pierson-moskowitz\"",
        "wind_speed = [0, \"20 kn\"]",
    );
    assert_eq!(
        (study.condition(0).sea, &study.cells(0)[..2]),
        (Sea::Calm, &[Cell::Number(0.0), Cell::Null][..])
    );
}

#[test]
fn a_regular_wave_of_given_length_is_slower_in_shallow_water() {
    let study = sea(
        "spectrum = \"regular\"\nheight = 1\nlength = 100",
        "water.depth = [1000, 10]",
    );
    let periods = column(&study, "tp_s");
    assert_close(periods[0].unwrap(), 8.004, 1e-3);
    assert_close(periods[1].unwrap(), 10.726, 1e-3);
    assert_eq!(
        (
            column(&study, "hs_m")[0],
            column(&study, "wave_height_m")[0]
        ),
        (None, Some(1.0))
    );
    assert_eq!(study.condition(1).water.depth, Some(10.0));
}

#[test]
fn swell_and_wind_turn_with_the_sea_unless_their_heading_is_given() {
    let others = "[swell]\ntp = 14\noffset = 90\nspreading = \"cos2s\"\ns = 40\n[wind]\nspeed = \"20 kn\"\nheading = 10";
    let study = sea(
        others,
        "hs = 1\ntp = 6\nheading = [0, 60]\nswell.hs = [0, 2]",
    );
    assert_eq!(systems(&study, 2).len(), 1);
    let swell = &systems(&study, 3)[1];
    assert_eq!(
        (swell.heading, &swell.spreading),
        (150f64.to_radians(), &Spreading::Cos2s { s: 40.0 })
    );
    assert_eq!(study.condition(3).wind.unwrap().heading, 10f64.to_radians());
    assert_close(
        study.condition(3).sea.statistics().unwrap().hs,
        5f64.sqrt(),
        1e-9,
    );
    assert_eq!(column(&study, "swell_hs_m")[3], Some(2.0));
}

fn labels(study: &Study) -> Vec<Cell> {
    (0..study.condition_count())
        .map(|index| study.cells(index)[7].clone())
        .collect()
}

#[test]
fn each_usable_record_is_a_condition() {
    let study = sea("file = \"buoy.txt\"", "");
    let days = |days: &[u8]| {
        days.iter()
            .map(|day| Cell::Text(format!("2020-06-0{day} 00:00")))
            .collect::<Vec<_>>()
    };
    assert_eq!(labels(&study), days(&[1, 2, 3]));
    for (hs, expected) in column(&study, "hs_m").into_iter().zip([1.0, 2.0, 3.0]) {
        assert_close(hs.unwrap(), expected, 1e-9);
    }
    assert!(warnings(&study).contains("buoy.txt"));
    assert_eq!(
        labels(&sea(
            "file = \"buoy.txt\"\nstart = 2020-06-02\nend = \"2020-06-02\"",
            ""
        )),
        days(&[2])
    );
    assert_eq!(
        labels(&sea("file = \"buoy.txt\"\nend = \"2020-06-02 23:00\"", "")),
        days(&[1, 2])
    );
    assert_eq!(
        labels(&sea("file = \"buoy.txt\"\nevery = 2", "")),
        days(&[1, 3])
    );
    assert_eq!(
        labels(&sea("file = \"buoy.txt\"", "record = [2, 0]")),
        days(&[3, 1])
    );
}

#[test]
fn waves_from_the_north_meet_a_northbound_craft_head_on() {
    let north = "#YY  MM DD hh mm .0500 .1000 .1500 .2000\n2020 06 01 00 00 ";
    let file = |values: &str| format!("{north}{values}\n");
    let files = [
        ("41001w2020.txt", file("0.00 1.00 0.25 0.00")),
        ("41001d2020.txt", file("0 0 0 0")),
        ("41001i2020.txt", file("0 0 0 0")),
        ("41001j2020.txt", file("90 90 90 90")),
        ("41001k2020.txt", file("70 70 70 70")),
    ];
    let files: Vec<(&str, &str)> = files
        .iter()
        .map(|(name, text)| (*name, text.as_str()))
        .collect();
    let study = load_with(
        PLAIN,
        &format!("sea.file = \"41001w2020.txt\"\n{CALM}course = [0, 90]"),
        &files,
    )
    .unwrap();
    let headings = column(&study, "heading_deg");
    assert_close(headings[0].unwrap(), 180.0, 1e-6);
    // Heading east, north is to port.
    assert_close(headings[1].unwrap(), 90.0, 1e-6);
    assert_eq!(study.inputs().files().count(), 7);
}

#[test]
fn records_that_are_not_there_are_refused() {
    let cases = [
        ("", "course = 0", "has none"),
        ("", "record = 3", "no record 3"),
        ("", "hs = 1", "each record has its own"),
        ("start = \"2021-01-01\"", "", "runs from 2020-06-01"),
        ("start = \"01/06/2020\"", "", "not a date"),
        ("location = 2", "", "location 2"),
        (
            "spectrum = \"jonswap\"",
            "hs = 1\ntp = 8",
            "either file or spectrum",
        ),
    ];
    for (keys, sweep, expected) in cases {
        let said = refusal(
            PLAIN,
            &format!("[sea]\nfile = \"buoy.txt\"\n{keys}\n{CALM}{sweep}"),
        );
        assert!(
            said.0.len() == 1 && said.to_string().contains(expected),
            "{said}"
        );
    }
}
