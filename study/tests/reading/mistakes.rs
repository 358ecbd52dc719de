//! Each mistake gets one message, with its place, its cause and what to do.

use crate::*;

/// Asserts that there is one problem, on the line that has `culprit`, and that it says `expected`.
#[track_caller]
fn assert_one(problems: &Problems, file: &str, text: &str, culprit: &str, expected: &str) {
    let said = problems.to_string();
    assert!(
        problems.0.len() == 1 && said.contains(expected),
        "{expected}\n{said}"
    );
    assert_eq!(problems.0[0].file, file, "{said}");
    let line = text.lines().nth(problems.0[0].line.unwrap() - 1).unwrap();
    assert!(line.contains(culprit), "{said}\nis not about: {line}");
}

/// Old text, new text, a part of the line to blame, and a part of the message.
type Case = [&'static str; 4];

fn assert_craft_cases(craft: &str, cases: &[Case]) {
    for [old, new, culprit, expected] in cases {
        let craft = edit(craft, old, new);
        assert_one(
            &refusal(&craft, CALM),
            "craft.toml",
            &craft,
            culprit,
            expected,
        );
    }
}

fn assert_study_cases(study: &str, cases: &[Case]) {
    for [old, new, culprit, expected] in cases {
        let study = edit(study, old, new);
        assert_one(
            &refusal(PLAIN, &study),
            "study.toml",
            &format!("\n{study}"),
            culprit,
            expected,
        );
    }
}

#[test]
fn a_message_says_where_what_and_how_to_mend_it() {
    let said = refusal(PLAIN, "[sweep]\nspeed = 40").to_string();
    assert_eq!(
        said,
        "study.toml:3: speed 40 has no unit\nhelp: write \"40 kn\" or \"40 m/s\""
    );
}

#[test]
fn mistakes_of_every_kind_in_both_files_are_reported_together() {
    let craft = edit(
        &edit(PLAIN, "zz = 42000", "zz = 420000"),
        "chord = 0.5",
        "cord = 0.5",
    );
    let craft = edit(&craft, "tip = [-3.5, 1.5, 1.8]", "tip = [-3.5, 0, 1.8]");
    let study =
        "durration = 60\n[sea]\n[sweep]\nspeed = 40\nhs = 9\ntp = 3\n[criteria]\nrol_rms_deg = 1";
    let places: Vec<_> = refusal(&craft, study)
        .0
        .into_iter()
        .map(|p| format!("{}:{}", p.file, p.line.unwrap()))
        .collect();
    let expected = [
        "study.toml:2",
        "study.toml:5",
        "study.toml:6",
        "study.toml:9",
        "craft.toml:5",
        "craft.toml:18",
        "craft.toml:27",
    ];
    assert_eq!(places, expected);
}

#[test]
fn slips_of_typing_are_explained() {
    assert_craft_cases(
        PLAIN,
        &[
            ["mass = \"6 t\"", "mass = 6 t", "mass", "quotation marks"],
            ["mass = \"6 t\"", "mass = “6 t”", "mass", "curly"],
            ["chord = 0.5", "chord = 0,5", "chord", "decimal point"],
            ["chord = 0.5", "chord = .5", "chord", "a digit on each side"],
            ["mirror = true", "mirror = True", "mirror", "small letters"],
            [
                "cl0 = 0.2",
                "polar = \"C:\\data\\main.txt\"",
                "polar",
                "single quotes",
            ],
            ["cl0 = 0.2", "cl0 = 0.2\ncl0 = 0.3", "0.3", "each key once"],
            ["cl0 = 0.2", "cl0 = 0.2\nCL0 = 0.3", "0 = 0.", "given twice"],
            [
                "[3.5, 0, 1.9]",
                "[3,5, 0, 1,9]",
                "root",
                "decimal points, not commas",
            ],
            ["format = 1", "format = 2\nwings = 4", "format", "newer"],
        ],
    );
}

#[test]
fn wrong_keys_values_and_units_are_refused() {
    assert_craft_cases(
        PLAIN,
        &[
            [
                "flying_height",
                "flyng_height",
                "flyng",
                "did you mean `flying_height`?",
            ],
            [
                "[[foil]]\nname = \"aft\"",
                "[[foils]]\nname = \"aft\"",
                "foils",
                "did you mean `foil`?",
            ],
            [
                "trim = \"attitude\"",
                "downwash = false",
                "downwash",
                "belongs in the table `effects`",
            ],
            [
                "\"attitude\"",
                "\"altitude\"",
                "trim",
                "did you mean `attitude`?",
            ],
            ["chord = 0.5\n", "", "[[foil]]", "foil has no chord"],
            ["\"6 t\"", "\"6 m\"", "mass", "is a length, not a mass"],
            ["\"6 t\"", "\"6 tons\"", "mass", "metric, long or short"],
            ["\"6 t\"", "\"6,000 kg\"", "mass", "write 6.000 or 6000"],
            ["\"6 t\"", "nan", "mass", "not a finite number"],
            ["\"6 t\"", "-inf", "mass", "not a finite number"],
            ["\"6 t\"", "0", "mass", "more than 0 kg"],
            ["\"6 t\"", "[6]", "mass", "not a number"],
            ["panels = 1", "panels = 1.5", "panels", "a whole number"],
            [
                "panels = 1",
                "panels = 1000000000000",
                "panels",
                "at most 2000",
            ],
            [
                "panels = 1",
                "panels = 1999",
                "[[foil]]",
                "over the limit of 2000",
            ],
            [
                "section = \"main\"",
                "section = \"mian\"",
                "mian",
                "did you mean `main`?",
            ],
            [
                "name = \"aft\"",
                "name = \"Forward\"",
                "Forward",
                "already used on line 15",
            ],
            [
                "cl0 = 0.2",
                "cavitated_table = \"data/wetted.csv\"",
                "cavitated",
                "without a table",
            ],
            [
                "[[foil]]",
                "[section.x]\npolar = \"nowhere.txt\"\n[[foil]]",
                "polar",
                "no such file",
            ],
        ],
    );
}

#[test]
fn impossible_crafts_are_refused() {
    assert_craft_cases(
        PLAIN,
        &[
            [
                "zz = 42000",
                "zz = 50000",
                "inertia",
                "zz is more than the other two",
            ],
            ["xz = 0", "xz = 15000", "inertia", "products are too large"],
            [
                "tip = [3.5, 2.7, 0]",
                "tip = [2.5, 0, 1.9]",
                "tip",
                "zero span",
            ],
            [
                "tip = [3.5, 2.7, 0]",
                "tip = [3.5, 0, 0]",
                "mirror",
                "on top of it",
            ],
            [
                "root = [-3.5, 0,",
                "root = [-3.5, -1.5,",
                "mirror",
                "overlap",
            ],
            [
                "flying_height = 1.0",
                "flying_height = 3",
                "flying",
                "every foil is above the water",
            ],
            [
                "[3.5, 0, 1.9]",
                "[3.5, 0, -1.9]",
                "root",
                "foil `forward` is 1 m above the water",
            ],
            [
                "\"attitude\"",
                "\"controls\"",
                "trim",
                "no control surfaces",
            ],
            [
                "[section.main]",
                "[propulsion]\n[section.main]",
                "propulsion",
                "no thruster",
            ],
            [
                "[section.main]",
                "[[sensor]]\nname = \"h\"\nkind = \"height\"\n[section.main]",
                "sensor",
                "wired to nothing",
            ],
        ],
    );
    let upside_down = PLAIN.replace("1.9]", "-1.9]").replace("1.8]", "-1.8]");
    assert!(
        refusal(&upside_down, CALM)
            .to_string()
            .contains("z seems to be taken as up")
    );
}

#[test]
fn faulty_fittings_are_refused() {
    assert_craft_cases(
        &fitted(),
        &[
            [
                "smoothed = -2",
                "smothed = -2",
                "smothed",
                "did you mean `smoothed`?",
            ],
            [
                "{ gyro = 0.1 }",
                "{ smoothed = 0.1 }",
                "input",
                "smoothed reads drift reads smoothed",
            ],
            ["[0, 0.2, 1]", "[1, 0.2, 1]", "numerator", "improper"],
            ["[0.05, 1]", "[0, 0]", "denominator", "not zero"],
            [
                "limit = 5",
                "denominator = [1, 1]",
                "[1, 1]",
                "has no effect unless",
            ],
            ["\"10 Hz\"", "10", "frequency", "\"10 Hz\" or \"10 rad/s\""],
            [
                "damping = 0.6",
                "lag = 0.1",
                "lag",
                "when frequency is given",
            ],
            [
                "damping = 0.6",
                "position = [0, 0, 0]",
                "position",
                "reads the same anywhere",
            ],
            [
                "foil = \"strut\"",
                "foil = \"strut\"\nside = \"port\"",
                "port",
                "needs a mirrored foil",
            ],
            [
                "travel = 15",
                "chord_fraction = 0.2",
                "0.2",
                "whole section turns",
            ],
            ["[-10, 25]", "[25, -10]", "travel", "smaller number first"],
            [
                "thickness = \"10%\"",
                "cd0 = 0.01",
                "0.01",
                "come from a polar",
            ],
            [
                "intercept = 0.3",
                "intercept = 0.6",
                "limits",
                "out of order",
            ],
            [
                "[0.9, 0.5]",
                "[0.9, 0.5, 0.4]",
                "intercept",
                "3 values for 2 speeds",
            ],
            [
                "cy = [0, -2, 0]",
                "cy = [0, -2]",
                "cy",
                "2 values for 3 drift angles",
            ],
            [
                "keel = [4, 1,",
                "keel = [4, 3,",
                "station",
                "no length of hull",
            ],
            [
                "name = \"bow\"",
                "name = \"bridge\"",
                "Bridge",
                "already used",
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
                "hs = [1, 8]\ntp = [4, 12]",
                "hs",
                "Hs 8 m and Tp 4 s is too steep",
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
