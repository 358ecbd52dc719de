//! Mistakes in a study file.

use super::assert_study_cases;
use crate::*;

#[test]
fn a_key_in_the_wrong_table_is_sent_to_the_right_one() {
    assert_study_cases(
        WAVES,
        &[
            [
                "tp = 8",
                "tp = 8\nruns = 4",
                "runs",
                "at the top of the file",
            ],
            [
                "[sea]",
                "[sea]\nduration = 900",
                "duration",
                "at the top of the file",
            ],
            ["[sea]", "heading = 90\n[sea]", "heading", "or `sweep`"],
            [
                "[sea]",
                "[sea]\nheading = [0, 90]",
                "heading",
                "a list under [sweep]",
            ],
        ],
    );
}

#[test]
fn nothing_in_a_study_is_ignored() {
    assert_study_cases(
        WAVES,
        &[
            [
                "\"jonswap\"",
                "\"bretschneider\"\ngamma = 2",
                "gamma",
                "no effect on a \"bretschneider\" sea",
            ],
            ["tp = 8", "tp = 8\ntz = 6", "tz", "two ways"],
            ["[sea]\n", "[sea]\nhs = 2\n", "hs = 2", "also under [sweep]"],
            [
                "[sea]\nspectrum = \"jonswap\"\n",
                "",
                "hs",
                "without a [sea] table",
            ],
            ["[sea]\n", "[sea]\ns = 4\n", "s = 4", "unless spreading"],
            ["\"jonswap\"", "\"regular\"", "hs", "crest to trough"],
            [
                "tp = 8",
                "tp = 8\ncourse = 90",
                "course",
                "only a measured sea",
            ],
            [
                "tp = 8",
                "tp = 8\nrecord = 0",
                "record",
                "without a measured sea",
            ],
            [
                "[sea]",
                "[wind]\nspeed = \"9 m/s\"\n[sea]",
                "wind",
                "no windage",
            ],
            [
                "[sea]",
                "free = \"heave\"\ninitial.pitch = 1\n[sea]",
                "pitch",
                "while pitch is held",
            ],
            [
                "[sea]",
                "[[schedule]]\nat = \"1 h\"\nheight = 1\n[sea]",
                "at",
                "after the run's end",
            ],
            [
                "[sea]",
                "[[schedule]]\nat = 1\n[sea]",
                "schedule",
                "commands nothing",
            ],
            ["tp = 8\n", "", "[sea]", "needs tp, tz, tm01 or te"],
            ["speed = \"25 kn\"\n", "", "[sweep]", "sweep has no speed"],
        ],
    );
}

#[test]
fn impossible_seas_are_refused() {
    assert_study_cases(
        WAVES,
        &[
            [
                "hs = 1\ntp = 8",
                "hs = [1, 8]\ntp = [4, 5]",
                "hs",
                "Hs 8 m and Tp 4 s is too steep",
            ],
            [
                "hs = 1\ntp = 8",
                "hs = [5, 8]\ntp = [4, 12]",
                "hs",
                "too steep",
            ],
            [
                "hs = 1\ntp = 8",
                "hs = 8\ntp = 4",
                "hs",
                "hs by at least 56%, or lengthen the period by at least 50%",
            ],
            [
                "[sea]",
                "water.depth = 1.2\n[sea]",
                "hs",
                "too high to exist",
            ],
            [
                "[sea]",
                "[swell]\nhs = 12\ntp = 3\n[sea]",
                "12",
                "too steep",
            ],
            [
                "[sea]",
                "[sea]\nfrequency_range = [\"4 Hz\", \"9 Hz\"]",
                "range",
                "leaves out 100%",
            ],
            [
                "[sea]",
                "[sea]\nfrequency_range = [\"3 rad/s\", \"0.4 rad/s\"]",
                "range",
                "lower frequency first",
            ],
            ["hs = 1", "hs = -1", "hs", "at least 0 m"],
        ],
    );
    assert_study_cases(
        CALM,
        &[
            [
                "[sweep]",
                "[sea]\nspectrum = \"regular\"\nheight = 2\nlength = 10\n[sweep]",
                "height",
                "breaks at 1.429 m",
            ],
            [
                "[sweep]",
                "water.depth = 0.5\n[sweep]",
                "depth",
                "foils reach 0.9 m",
            ],
        ],
    );
}

#[test]
fn faulty_sweeps_are_refused() {
    assert_study_cases(
        WAVES,
        &[
            ["hs = 1", "hs = []", "hs", "no values"],
            ["hs = 1", "hs = [1, \"100 cm\"]", "hs", "1 m twice"],
            [
                "hs = 1",
                "hs = { from = 1, to = 2, step = 0 }",
                "hs",
                "never reaches",
            ],
            [
                "hs = 1",
                "hs = { from = 2, to = 1, step = 0.5 }",
                "hs",
                "never reaches",
            ],
            [
                "hs = 1",
                "hs = { from = 1, to = 2 }",
                "hs",
                "either step or count",
            ],
            [
                "hs = 1",
                "hs = { from = 1, to = 2, stpe = 1 }",
                "hs",
                "did you mean `step`?",
            ],
            [
                "hs = 1",
                "hs = 1\nheadings = 0",
                "headings",
                "did you mean `heading`?",
            ],
            [
                "hs = 1",
                "hs = 1\nfoil.forwrd.chord = 1",
                "forwrd",
                "did you mean `foil.forward.chord`?",
            ],
            [
                "hs = 1",
                "hs = 1\nfoil.aft.tip = 1",
                "tip",
                "such as \"foil.aft.tip.x\"",
            ],
            [
                "hs = 1",
                "hs = 1\nfoil.aft.aspect_ratio = 4",
                "aspect",
                "give it a value there first",
            ],
            [
                "hs = 1",
                "hs = 1\nmass = [\"6 t\", \"6 m\"]",
                "mass",
                "not a mass",
            ],
            [
                "hs = 1",
                "hs = 1\nmass = 5000\ncraft.mass = 7000",
                "mass",
                "swept twice",
            ],
            [
                "hs = 1",
                "hs = 1\nmass = { values = 5000, carry = \"flying_height\" }",
                "mass",
                "is a length, so it cannot move",
            ],
        ],
    );
    let said = refusal(PLAIN, &format!("{CALM}\"foil.aft.tip.y\" = [1, 0]")).to_string();
    assert!(
        said.starts_with(
            "craft.toml:27: with foil.aft.tip.y = 0 m from the sweep, foil `aft` has zero span"
        ),
        "{said}"
    );
}

#[test]
fn what_is_over_a_limit_is_refused_before_it_is_made() {
    assert_study_cases(
        WAVES,
        &[
            [
                "hs = 1",
                "hs = { from = 0, to = 1, step = 1e-12 }",
                "hs",
                "over the limit of 1000000",
            ],
            [
                "hs = 1",
                "hs = { from = 0, to = 1, count = 9000 }\nheading = { from = 0, to = 90, count = 9000 }",
                "[sweep]",
                "9000 hs × 9000 heading",
            ],
            [
                "hs = 1",
                "hs = 1\nmass = { from = 5e3, to = 7e3, count = 400 }\ncg.x = { from = 0, to = 1, count = 400 }",
                "[sweep]",
                "different crafts",
            ],
            [
                "[sea]",
                "runs = 1000000000000\n[sea]",
                "runs",
                "at most 100000000",
            ],
            [
                "[sea]",
                "runs = { min = 9, max = 8 }\n[sea]",
                "runs",
                "min above its max",
            ],
            [
                "[sea]",
                "[sea]\ncomponents = 1e9",
                "components",
                "at most 65536",
            ],
            ["[sea]", "duration = 1e300\n[sea]", "duration", "at most"],
            [
                "[sea]",
                "step = 1e-7\n[sea]",
                "step",
                "over the limit of 2e9",
            ],
        ],
    );
    let said = refusal(&"# padding\n".repeat(300_000), CALM).to_string();
    assert!(said.contains("over the limit of 2 MiB"), "{said}");
}

#[test]
fn doubtful_studies_are_accepted_with_a_warning() {
    let cases = [
        (
            "[sea]",
            "duration = 30\n[sea]",
            "too short for its statistics",
        ),
        ("[sea]", "settle = 5\n[sea]", "settle is raised"),
        ("hs = 1\ntp = 8", "hs = 4\ntp = 5", "steeper than real seas"),
        (
            "hs = 1",
            "hs = { from = 1, to = 2, step = 0.3 }",
            "stops at 1.9 m",
        ),
        ("hs = 1", "hs = 1\nheading = [0, 360]", "same direction"),
        (
            "[sea]",
            "runs = { min = 8, max = 64 }\n[sea]",
            "no verdict or precision",
        ),
        (
            "[sea]",
            "[[schedule]]\nat = 1\nheight = 0.1\n[sea]",
            "no height sensor",
        ),
    ];
    assert_eq!(warnings(&load(PLAIN, WAVES)), "");
    for (old, new, expected) in cases {
        let said = warnings(&load(PLAIN, &edit(WAVES, old, new)));
        assert!(said.contains(expected), "{expected}\n{said}");
    }
}

#[test]
fn a_grid_of_seas_with_one_impossible_corner_is_flown_with_a_warning() {
    let grid = edit(WAVES, "hs = 1\ntp = 8", "hs = [1, 6]\ntp = [4, 12]");
    let said = warnings(&load(PLAIN, &grid));
    assert!(said.contains("Hs 6 m and Tp 4 s is too steep"), "{said}");
}

#[test]
fn a_name_from_elsewhere_leads_to_what_it_means_and_not_to_what_it_looks_like() {
    for (old, new, expected) in [
        ("tp = 8", "tm02 = 8", "did you mean `tz`"),
        ("tp = 8", "T1 = 8", "did you mean `tm01`"),
        ("spectrum", "type", "did you mean `spectrum`"),
        ("jonswap", "PM", "did you mean `pierson-moskowitz`"),
        (
            "[sea]",
            "[sea]\nspreading = \"long-crested\"",
            "did you mean `none`",
        ),
        ("hs = 1", "wind = \"20 kn\"", "did you mean `wind_speed`"),
        ("hs = 1", "amplitude = 1", "twice the amplitude"),
        ("jonswap", "calm", "leave out [sea]"),
        ("jonswap", "buoy/41010.data_spec", "file = "),
        ("[sweep]", "[sea.swell]\nhs = 1\n[sweep]", "headed [swell]"),
    ] {
        let said = refusal(PLAIN, &edit(WAVES, old, new)).to_string();
        assert!(said.contains(expected), "{said}");
    }
}

#[test]
fn a_search_needs_a_rising_range_of_heights_and_leaving_out_needs_something_to_go_by() {
    assert_study_cases(
        "[sea]\n[sweep]\nhs = 2\ntp = 8\nspeed = \"25 kn\"",
        &[
            [
                "hs = 2",
                "hs = { from = 1, resolution = 0.1 }",
                "hs",
                "needs from, to and resolution",
            ],
            [
                "hs = 2",
                "hs = { from = 1, to = 2, step = 1, resolution = 0.1 }",
                "hs",
                "nothing else",
            ],
            [
                "hs = 2",
                "hs = { from = 2, to = 1, resolution = -0.1 }",
                "hs",
                "no heights",
            ],
            [
                "hs = 2",
                "hs = { from = 1, to = 2, resolution = 0 }",
                "hs",
                "no heights",
            ],
            [
                "hs = 2",
                "hs = { from = 1, to = 2, resolution = 3 }",
                "hs",
                "no heights",
            ],
            [
                "hs = 2",
                "hs = { from = 1, to = 2, resolution = 1e-9 }",
                "hs",
                "over the limit",
            ],
            [
                "hs = 2",
                "hs = [0.5, { from = 1, to = 2, resolution = 0.1 }]",
                "hs",
                "only all of hs",
            ],
            [
                "tp = 8",
                "tp = { from = 7, to = 9, resolution = 1 }",
                "tp",
                "write step",
            ],
            [
                "tp = 8",
                "tp = 8\nleave_out = \"absent\"",
                "leave_out",
                "scatter table",
            ],
            [
                "tp = 8",
                "tp = 8\nleave_out = \"stepe\"",
                "leave_out",
                "steep",
            ],
            [
                "tp = 8",
                "tp = 2\nleave_out = \"steep\"",
                "leave_out",
                "no sea to fly",
            ],
        ],
    );
}
