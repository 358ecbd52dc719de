//! Each mistake gets one message, with its place, its cause and what to do.

mod craft;
mod study;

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
fn an_empty_or_pasted_file_is_called_what_it_is() {
    assert_eq!(
        refusal("# Nothing yet.", CALM).0[0].cause,
        "the file is empty"
    );
    let said = refusal(&format!("```toml\n{PLAIN}```"), CALM).to_string();
    assert!(said.contains("remove this line"), "{said}");
}
