//! What does, and what does not, make a study or a condition another one.

use crate::*;
use std::collections::HashMap;

#[test]
fn spelling_runs_criteria_and_swept_values_leave_the_digest_alone() {
    let usual = load(&fitted(), WAVES);
    let craft = edit(
        &fitted(),
        "mass = \"6 t\"\ncg = [0, 0, 0]",
        "# Weighed again.\nMass = 6e3",
    );
    let craft = edit(
        &edit(&craft, "\"Example\"", "\"Renamed\""),
        "chord = 0.5",
        "chord = \"500 mm\"",
    );
    let craft = edit(
        &craft,
        "{ drift = 1, gyro = 3 }",
        "{ gyro = 3.0, drift = 1.0 }",
    )
    .replace("data/polar.csv", "moved.csv");
    let study = "runs = 7\nseed = \"1\"\nduration = \"０.５ ｈ\"\nfree = [\"yaw\", \"pitch\", \"roll\", \"heave\", \"sway\", \"surge\"]\n\
        [sea]\ntp = 9\n[sweep]\nhs = [1, 2]\nspeed = \"30 kn\"\nmass = 7000\n[criteria]\nroll_rms_deg = 1\n[operability]\nscatter = \"scatter.csv\"";
    let moved = DATA[0]
        .1
        .replace(',', ";")
        .replace('.', ",")
        .replace('\n', "\r\n");
    let respelt = load_with(&craft, study, &[("moved.csv", &moved)]).unwrap();
    assert_eq!(respelt.changes_from(&usual), [""; 0]);
    assert_eq!(respelt.digest(), usual.digest());
}

#[test]
fn a_change_is_named_in_the_words_of_the_file() {
    let usual = load(PLAIN, WAVES);
    let changed = load(
        &edit(PLAIN, "chord = 0.5", "chord = 0.55"),
        &format!("seed = 2\n{WAVES}"),
    );
    let expected = [
        "craft: foil.forward.chord was 0.5 m and is now 0.55 m",
        "study: seed was 1 and is now 2",
    ];
    assert_eq!(changed.changes_from(&usual), expected);
    let other_polar = load_with(
        &fitted(),
        WAVES,
        &[("data/polar.csv", &DATA[0].1.replace("0.02", "0.03"))],
    )
    .unwrap();
    assert!(other_polar.changes_from(&load(&fitted(), WAVES))[0].contains("section.thin"));
}

/// Changes each digit of both files in turn.
#[test]
fn whatever_changes_a_condition_changes_its_digest_or_key() {
    let study = "seed = 3\nduration = 900\nsettle = 40\nstep = 0.01\ninitial.roll = 1\nschedule = [{ at = 5, over = 1, height = 0.1 }]\n\
        water = { density = 1020, depth = 50, vapour_pressure = 2000 }\nswell = { hs = 1, te = 12, offset = 30, gamma = 5 }\nwind.speed = \"9 kn\"\n\
        [sea]\ngamma = 2\nspreading = \"cos-2s\"\ns = 4\ncomponents = 64\nfrequency_range = [\"0.2 rad/s\", \"3 rad/s\"]\n\
        [sweep]\nspeed = \"25 kn\"\nhs = 1\ntz = 6\nheading = 30\ncg_shift_z = 0.1\nsection.main.cm0 = 0.1";
    let texts = [fitted(), study.to_owned()];
    let usual = load(&texts[0], &texts[1]);
    let mut compared = 0;
    for file in 0..2 {
        for (at, digit) in texts[file].match_indices(|letter: char| letter.is_ascii_digit()) {
            let mut changed = texts.clone();
            changed[file].replace_range(at..=at, if digit == "1" { "2" } else { "1" });
            let Ok(other) = load_with(&changed[0], &changed[1], &[]) else {
                continue;
            };
            let same_name = (other.digest(), other.key(0)) == (usual.digest(), usual.key(0));
            assert_eq!(
                same_name,
                other.condition(0) == usual.condition(0),
                "{}",
                &changed[file][at.saturating_sub(20)..=at]
            );
            compared += 1;
        }
    }
    assert!(compared > 200, "{compared}");
}

#[test]
fn a_condition_keeps_its_key_when_values_and_axes_are_added() {
    let small = load(PLAIN, &edit(WAVES, "hs = 1", "hs = [1, 2]"));
    let more = "hs = [2, 1.5, 1]\nheading = [90, 180]\ncg_shift_x = [0.1, 0]\nmass = [5000, 6000]\ngamma = [1, 3.3]";
    let large = load(PLAIN, &edit(WAVES, "hs = 1", more));
    assert_eq!(small.digest(), large.digest());
    let by_key: HashMap<_, _> = (0..large.condition_count())
        .map(|index| (large.key(index), index))
        .collect();
    assert_eq!(by_key.len(), 48);
    for index in 0..2 {
        assert_eq!(
            large.condition(by_key[&small.key(index)]),
            small.condition(index)
        );
    }
}

#[test]
fn a_record_keeps_its_key_when_its_file_grows_but_not_when_it_changes() {
    let key = |file: &str, index| {
        load_with(
            PLAIN,
            &format!("sea.file = \"buoy.txt\"\n{CALM}"),
            &[("buoy.txt", file)],
        )
        .unwrap()
        .key(index)
    };
    let buoy = DATA[3].1;
    let grown = edit(
        buoy,
        "2020 06 01 00",
        "2020 05 31 00 00 0.00 2.00 1.00 0.00\n2020 06 01 00",
    );
    assert_eq!(key(buoy, 0), key(&grown, 1));
    assert_ne!(key(buoy, 0), key(&edit(buoy, "0.25", "0.26"), 0));
}

/// Results folders hold these, so a change here would stop old campaigns from resuming.
#[test]
fn stored_digests_and_keys_stay_as_they_are() {
    let study = load(PLAIN, WAVES);
    assert_eq!(
        (
            &study.digest()[..16],
            u128::from_be_bytes(study.key(0).0) >> 64
        ),
        ("f38a5c1699c312fc", 17946152660128106703)
    );
}
