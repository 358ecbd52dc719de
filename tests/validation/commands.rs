//! `stability` and `rao` as a user runs them.

use crate::common::{in_repository, json, messages, succeeds};
use serde_json::Value;
use std::path::PathBuf;

const VF_10: &str = "validation/st-anthony-falls/vf-10.toml";
const FERRY: &str = "ferry/benchmark.toml";

fn examples() -> PathBuf {
    in_repository("examples")
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn ferry(flags: &[&str]) -> Value {
    json(
        &examples(),
        &[&["stability", FERRY, "--no-cg-limits"], flags].concat(),
    )
    .remove(0)
}

#[test]
fn json_has_the_speed_the_verdict_the_roots_and_the_quartic() {
    let [report] = &json(&examples(), &["stability", VF_10])[..] else {
        panic!("one object")
    };
    assert!((number(&report["speed_m_s"]) - 3.048).abs() < 1e-12);
    assert_eq!(report["stable"], true);
    assert_eq!(list(&report["roots"]).len(), 4);
    assert!((number(&report["roots"][0][1]) - 2.068).abs() < 0.02);
    assert_eq!(report["polynomial"][0], 1.0);
    assert!((number(&report["polynomial"][1]) - 258.0).abs() < 2.0);
    assert_eq!(
        report["state_space"]["states"],
        serde_json::json!(["z_m", "pitch_rad", "z_rate_m_s", "pitch_rate_rad_s"])
    );
}

#[test]
fn tables_give_the_trim_the_modes_and_the_cg_limits() {
    let text = succeeds(&examples(), &["stability", FERRY]);
    for part in [
        "lift/drag",
        "cavitation margin",
        "Stability derivatives",
        "dominant motion",
        "Routh-Hurwitz: stable",
        "Static margin",
        "no mode grows from",
    ] {
        assert!(text.contains(part), "no {part:?} in\n{text}");
    }
}

#[test]
fn position_and_heading_add_no_zero_roots() {
    let report = ferry(&["--autopilot", "off"]);
    let states = list(&report["state_space"]["states"]);
    assert!(
        ["x_m", "y_m", "yaw_rad"]
            .iter()
            .all(|name| !states.contains(&Value::from(*name)))
    );
    assert!(
        list(&report["roots"])
            .iter()
            .all(|root| number(&root[0]) != 0.0)
    );
    assert_eq!(list(&report["roots"]).len(), states.len());
}

#[test]
fn each_speed_and_cg_gets_one_object_even_if_it_cannot_trim() {
    let folder = tempfile::tempdir().unwrap();
    let study = format!(
        "format = 1\ncraft = '{}'\n[sea]\nspectrum = 'jonswap'\n\
         [sweep]\nhs = [0.5, 1]\ntp = 6\nspeed = ['3 kn', '43 kn']\ncg_shift_x = [0, 0.2]",
        examples().join("ferry/craft.toml").display()
    );
    std::fs::write(folder.path().join("study.toml"), study).unwrap();
    let reports = json(
        folder.path(),
        &["stability", "study.toml", "--no-cg-limits"],
    );
    let trims: Vec<bool> = reports
        .iter()
        .map(|report| report["verdict"] != "untrimmable")
        .collect();
    assert_eq!(trims, [false, false, true, true]);
    assert!(reports[0]["stable"] == false && reports[0]["reason"].is_string());
    assert_eq!(reports[3]["cg_shift_x_m"], 0.2);
    let responses = json(folder.path(), &["rao", "study.toml", "--linear-only"]);
    let seas: Vec<usize> = responses
        .iter()
        .map(|report| list(&report["seas"]).len())
        .collect();
    assert_eq!(seas, [0, 0, 2, 2]);
}

#[test]
fn planes_share_out_the_modes_of_a_symmetric_craft() {
    let whole = ferry(&[]);
    for plane in ["longitudinal", "lateral"] {
        let part = ferry(&["--motion", plane]);
        let own: Vec<&Value> = list(&part["modes"])
            .iter()
            .filter(|mode| mode["plane"] == plane)
            .collect();
        assert!(own.len() >= 3);
        for mode in own {
            let same = |other: &Value| {
                (0..2).all(|i| (number(&other["root"][i]) - number(&mode["root"][i])).abs() < 1e-4)
            };
            assert!(list(&whole["modes"]).iter().any(same), "{mode}");
        }
    }
}

#[test]
fn state_space_has_the_roots_and_takes_deflections_when_the_autopilot_is_off() {
    for (autopilot, input) in [("on", "_command_rad"), ("off", "_deflection_rad")] {
        let report = ferry(&["--autopilot", autopilot]);
        let system = &report["state_space"];
        let trace: f64 = list(&system["A"])
            .iter()
            .enumerate()
            .map(|(i, row)| number(&row[i]))
            .sum();
        let sum: f64 = list(&report["roots"])
            .iter()
            .map(|root| number(&root[0]))
            .sum();
        assert!((trace / sum - 1.0).abs() < 1e-6);
        assert!(system["inputs"][0].as_str().unwrap().ends_with(input));
        assert_eq!(report["stable"], autopilot == "on");
        assert_eq!(list(&system["C"]).len(), list(&system["outputs"]).len());

        let surge = list(&system["states"])
            .iter()
            .position(|name| name == "u_m_s")
            .unwrap();
        let per_thrust = number(list(&system["B"][surge]).last().unwrap());
        assert!((per_thrust * 110e3 - 1.0).abs() < 0.01, "{per_thrust}");
    }
}

#[test]
fn holding_surge_takes_its_states_away() {
    let has_surge =
        |flags: &[&str]| list(&ferry(flags)["state_space"]["states"]).contains(&"u_m_s".into());
    assert!(has_surge(&[]) && !has_surge(&["--surge", "held"]));
}

#[test]
fn check_warns_of_an_unstable_craft_only() {
    let warnings = |cg: &str| {
        messages(
            &examples(),
            &["check", &format!("validation/hugli-kaplan/cg-{cg}.toml")],
            0,
        )
    };
    assert!(warnings("0.735").contains("unstable"));
    assert!(!warnings("0.569").contains("unstable"));
}

#[test]
fn craft_follows_the_surface_of_a_very_long_wave() {
    let flags = [
        "rao",
        VF_10,
        "--lengths",
        "100000",
        "--headings",
        "180",
        "--height",
        "0.02",
    ];
    let wave = &json(&examples(), &flags)[0]["waves"][0];
    for heave in [
        &wave["linear"]["heave_m"],
        &wave["time_domain"]["motions"]["heave_m"],
    ] {
        assert!(
            (number(&heave["amplitude_per_m"]) - 1.0).abs() < 0.02,
            "{heave}"
        );
        assert!(number(&heave["phase_deg"]).abs() < 2.0, "{heave}");
    }
}

#[test]
fn rao_reports_a_crash_in_place_of_harmonics() {
    let text = succeeds(
        &examples(),
        &[
            "rao",
            VF_10,
            "--lengths",
            "3",
            "--headings",
            "0",
            "--height",
            "0.1",
        ],
    );
    assert!(
        text.contains("following seas") && text.contains("crashed: "),
        "{text}"
    );
}

#[test]
fn bad_flags_are_refused_with_the_cause() {
    let cases: [(&[&str], &str); 5] = [
        (
            &["stability", VF_10, "--motion", "lateral"],
            "holds every lateral motion",
        ),
        (&["stability", "absent.toml"], "absent.toml"),
        (&["rao", VF_10, "--periods", "0"], "from 0.01 to 1000"),
        (&["rao", VF_10, "--height", "nan"], "bare number"),
        (&["rao", VF_10, "--motions", "heave"], "heave_m"),
    ];
    for (arguments, cause) in cases {
        let message = messages(&examples(), arguments, 2);
        assert!(message.contains(cause), "{message}");
    }
}
