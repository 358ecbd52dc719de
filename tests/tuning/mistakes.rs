//! Studies and crafts that cannot be tuned.

use crate::common::site::Site;
use crate::common::{json, messages};
use crate::optimum::{CRAFT, STUDY};
use crate::{WAVES, assert_says, launch, words};

fn refusal(craft: &str, study: &str, status: i32) -> String {
    let site = Site::new(craft, study);
    let message = messages(
        site.path(),
        &words("tune study.toml -o tuned --budget 1s"),
        status,
    );
    assert!(!site.path().join("tuned/search.journal").exists());
    message
}

#[test]
fn a_mistake_in_the_table_is_named_with_its_line() {
    for (line, phrase) in [
        ("flying_hieght = [0.5, 1]", "did you mean `flying_height`?"),
        ("flying_height = 0.8", "must be one table"),
        ("flying_height = [1, 0.5]", "do not rise"),
        ("flying_height = { from = 0.5 }", "has no to"),
        ("flying_height = ['1 kg', 2]", "kg"),
        ("cg = [0, 1]", "name one number, such as \"cg.x\""),
        ("foil.main.incidence = [0, 1]", "does not give it"),
        ("mass = [-1, 7000]", "more than 0"),
        (
            "cg.z = { from = 0, to = 1, carry = 'mass' }",
            "not in the unit of cg.z",
        ),
        (
            "cg.x = { from = -2, to = 0, carry = 'foil.main.chord' }",
            "would reach -1 m",
        ),
        ("hold = 'surface.wong'", "unknown gain"),
        ("objective = 'operability'", "needs a scatter table"),
        ("phase_margin = 120", "at most 90"),
    ] {
        let message = refusal(CRAFT, &format!("{STUDY}{line}"), 2);
        assert_says(&message, &["study.toml:1", phrase]);
    }
    let swept = STUDY.replace("hs = 0.1", "hs = 0.1, mass = [5000, 6000]");
    assert_says(
        &refusal(CRAFT, &format!("{swept}mass = [1, 2]"), 2),
        &["mass is swept"],
    );
}

#[test]
fn the_table_is_no_part_of_a_campaigns_digest() {
    let digest = |study: &str| {
        json(Site::new(CRAFT, study).path(), &["check", "study.toml"]).remove(0)["digest"].take()
    };
    assert_eq!(digest(STUDY), digest(STUDY.split("[tune]").next().unwrap()));
}

#[test]
fn a_craft_with_nothing_to_tune_or_no_trim_is_refused() {
    let held = format!("{WAVES}tune.hold = ['surface', 'block']");
    assert_says(&refusal(&launch(&[]), &held, 2), &["nothing to tune"]);
    let slow = WAVES.replace("\"26 kn\"", "[\"26 kn\", \"5 kn\"]");
    assert_says(&refusal(&launch(&[]), &slow, 2), &["no trim at 5 kn"]);
}

#[test]
fn a_mode_beyond_the_autopilots_reach_is_named_with_what_is_lacking() {
    let no_roll = [
        (", roll = -4, roll_rate = -0.4", ""),
        (", roll = 4, roll_rate = 0.4", ""),
    ];
    let rolling = format!("free = ['sway', 'roll']{WAVES}");
    let no_rudder = ("heading = -0.6, yaw_rate = -0.4", "heading = 0");
    let unwired = launch(&[no_roll[0], no_roll[1], no_rudder]);
    let study = format!("{rolling}tune.'surface.rudder.command.heading' = [-1, 1]");
    assert_says(
        &refusal(&unwired, &study, 1),
        &[
            "unstable in",
            "moved by port_flap",
            "seen by roll or roll_rate",
        ],
    );
    let blind = unwired
        .replace("kind = \"roll\"", "kind = \"speed\"")
        .replace("kind = \"roll_rate\"", "kind = \"speed\"");
    assert_says(
        &refusal(&blind, &study, 1),
        &["No sensor sees that mode", "port_flap"],
    );
}

#[test]
fn margins_that_cannot_be_had_are_refused_with_the_best_that_were_found() {
    let study = STUDY.replace("[-3, -0.3]", "[-60, -50]\ngains = false\nphase_margin = 80");
    assert_says(
        &refusal(CRAFT, &study, 1),
        &["none with the margins", "dB and"],
    );
}
