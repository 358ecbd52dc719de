//! What is said of files that cannot mean what they say.

use crate::*;

#[track_caller]
fn assert_refused(craft: &str, study: &str, place: &str, cause: &str) {
    let said = Site::new(craft, &format!("{study}{AT_43_KNOTS}")).messages(2);
    assert!(said.contains(place) && said.contains(cause), "{said}");
}

#[test]
fn mistakes_in_a_manoeuvre_are_refused_at_their_lines() {
    let cases = [
        ("manoeuvre = 'launch'", 2, "take-off"),
        ("throttle_time = 3", 2, "no effect unless manoeuvre"),
        (
            "manoeuvre = 'take-off'\nstop_speed = '3 kn'",
            3,
            "no effect",
        ),
        (
            "manoeuvre = 'landing'\nstop_speed = '50 kn'",
            3,
            "starts from 43 kn",
        ),
        (
            "manoeuvre = 'landing'\nfree = ['heave']",
            3,
            "surge and heave",
        ),
        (
            "criteria.take_off_probability = 0.9",
            2,
            "take_off_probability",
        ),
        (
            "manoeuvre = 'take-off'\ncriteria.take_off_probability = 90",
            3,
            "at most 1",
        ),
    ];
    for (study, line, cause) in cases {
        assert_refused(&ferry(), study, &format!("study.toml:{line}:"), cause);
    }
}

#[test]
fn craft_without_a_hull_has_no_take_off_and_no_curve() {
    let whole = ferry();
    let [start, end] = ["[[hull.station]]", "[[thruster]]"].map(|table| whole.find(table).unwrap());
    let craft = [&whole[..start], &whole[end..]].concat();
    assert_refused(&craft, TAKE_OFF, "study.toml:2:", "needs a hull");
    let site = Site::new(&craft, AT_43_KNOTS);
    assert!(common::messages(site.path(), &["drag", "study.toml"], 2).contains("no hull"));
}

#[test]
fn mistakes_in_a_thruster_are_refused() {
    let cases = [
        ("", "no max_thrust"),
        ("max_thrust = 9e4\npower = '2 MW'", "no efficiency"),
        (
            "max_thrust = 9e4\npower = 2000\nefficiency = 0.6",
            "no unit",
        ),
        ("max_thrust = 9e4\nintake = [0, 0, 4]", "no diameter"),
        ("max_thrust = 9e4\nspeeds = ['1 kn']", "without thrusts"),
        ("thrusts = [9e4]", "1 values for 0 speeds"),
        ("speeds = []\nthrusts = []", "0 values"),
        ("speeds = ['1 kn']\nthrusts = [0]", "all zero"),
        (
            "speeds = ['9 kn', '1 kn']\nthrusts = [9e4, 8e4]",
            "ascending",
        ),
    ];
    for (keys, cause) in cases {
        assert_refused(&ferry_driven_by(keys), "", "craft.toml:", cause);
    }
}

#[test]
fn thrust_curve_that_ends_below_the_study_is_warned_of() {
    let craft = ferry_driven_by("speeds = ['0 kn', '30 kn']\nthrusts = [9e4, 7e4]");
    assert!(
        Site::new(&craft, AT_43_KNOTS)
            .messages(0)
            .contains("curve ends at 30 kn")
    );
}

#[test]
fn stating_a_cruises_default_duration_makes_another_take_off() {
    let digest = |duration: &str| {
        let site = Site::new(&ferry(), &format!("{TAKE_OFF}{duration}{AT_43_KNOTS}"));
        site.json("check")["digest"].take()
    };
    assert_eq!(digest(""), digest("duration = '3 min'"));
    assert_ne!(digest(""), digest("duration = '30 min'"));
}
