//! What `stability` says of the autopilot, against the roots of the craft with the change made.

use crate::common::site::{Site, ferry, ferry_with, number};
use crate::common::{json, succeeds};
use crate::{assert_says, launch, read, stability, words};
use serde_json::Value;

const CALM: &str = "sweep.speed = '43 kn'";
const RUDDER: &str = "steering = -0.6, yaw_rate = -0.6";

fn report(craft: &str) -> Value {
    stability(&Site::new(craft, CALM), "study.toml").remove(0)
}

#[test]
fn a_command_may_grow_by_its_gain_margin_and_no_further() {
    let margin = number(&report(&ferry())["margins"]["rudder"]["gain_up_db"]);
    for (beyond, verdict) in [(-0.05, "stable"), (0.05, "unstable")] {
        let gain = -0.6 * 10f64.powf((margin + beyond) / 20.0);
        let craft = ferry_with(RUDDER, &format!("steering = {gain}, yaw_rate = {gain}"));
        assert_eq!(report(&craft)["verdict"], verdict);
    }
}

#[test]
fn a_loops_sensors_may_be_late_by_its_delay_margin_and_no_more() {
    let late_by = |delay: f64| {
        let late = |kind: &str| {
            (
                format!("kind = \"{kind}\""),
                format!("kind = \"{kind}\"\ndelay = {delay}"),
            )
        };
        let changes = ["heading", "yaw_rate"].map(late);
        let craft = launch(
            &changes
                .each_ref()
                .map(|(old, new)| (old.as_str(), new.as_str())),
        );
        stability(&Site::new(&craft, "sweep.speed = '26 kn'"), "study.toml").remove(0)
    };
    let margin = number(&late_by(0.0)["margins"]["rudder"]["delay_margin_s"]);
    assert_eq!(late_by(0.98 * margin)["verdict"], "stable");
    assert_eq!(late_by(1.02 * margin)["verdict"], "unstable");
}

#[test]
fn the_gain_that_was_spoilt_is_blamed() {
    for (old, new, path, fault) in [
        (
            "pitch = 6",
            "pitch = -60",
            "block.elevator.input.pitch",
            "wrong sign",
        ),
        (
            "height = -5.5",
            "height = 5.5",
            "surface.forward_flap.command.height",
            "wrong sign",
        ),
        (
            "heading = 1",
            "heading = -1",
            "block.steering.input.heading",
            "wrong sign",
        ),
        (
            "aileron = -1",
            "aileron = 1.5",
            "flap.command.aileron",
            "wrong sign",
        ),
        (
            "roll_rate = -0.8",
            "roll_rate = -30",
            "block.aileron.input.roll_rate",
            "too high",
        ),
    ] {
        let report = report(&ferry_with(old, new));
        let blame = &report["blame"];
        assert!(
            blame["gains"][0]["path"].as_str().unwrap().ends_with(path),
            "{new}: {blame}"
        );
        assert!(
            blame["fault"] == fault && blame["cures"] == true,
            "{new}: {blame}"
        );
        assert_eq!(report["margins"], serde_json::json!({}));
    }
}

#[test]
fn the_brief_line_and_the_plot_give_margins_and_a_mode_of_the_craft() {
    let site = Site::new(&launch(&[]), "sweep.speed = '26 kn'");
    let report = stability(&site, "study.toml").remove(0);
    assert_eq!(report["modes"][0]["motion"], "speed integral");
    let motion = report["least_damped"]["motion"].as_str().unwrap();
    assert!(
        !motion.contains("speed") && !motion.contains("surge"),
        "{motion}"
    );
    let command = "stability study.toml --brief --no-cg-limits --plot roots.svg";
    let line = succeeds(site.path(), &words(command));
    assert_says(&line, &[motion.split(' ').next().unwrap(), " dB, "]);
    assert!(!line.contains("speed integral"), "{line}");
    assert_says(
        &read(&site, "roots.svg"),
        &[motion, "rudder: ", "Loop gain (dB)"],
    );

    let site = Site::new(&ferry_with("heading = 1", "heading = -1"), CALM);
    let blame = "block.steering.input.heading = -1 has the wrong sign. With 1, no mode grows";
    assert_says(&succeeds(site.path(), &words(command)), &[blame]);
}

#[test]
fn the_cg_may_move_until_a_surface_has_an_eighth_of_its_travel_left() {
    let craft = launch(&[("travel = [-20, 20]", "travel = [-8, 8]")]);
    let site = Site::new(&craft, "sweep.speed = '26 kn'");
    let report = json(site.path(), &["stability", "study.toml"]).remove(0);
    assert_eq!(report["cg_limits"]["forward_cause"], "controls");
    let shift = number(&report["cg_limits"]["forward_x_m"]) - number(&report["cg_x_m"]);
    let moved = Site::new(
        &craft,
        &format!("sweep = {{ speed = '26 kn', cg_shift_x = {shift} }}"),
    );
    let flap = &stability(&moved, "study.toml")[0]["trim"]["deflections_deg"]["forward_flap"];
    assert!((number(flap) - 6.0).abs() < 0.01, "{flap}");
}
