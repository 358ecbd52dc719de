//! How far the models behind the governing figures have been checked; see `docs/validation.md`.

use super::Findings;
use foilborne_results::{Governing, Limit, Verdict};
use maud::{Markup, html};

const UNCHECKED: &str = "no measurement checks this figure";
const CRASHES: &str =
    "they follow stall, ventilation and slamming at large angles, which are estimates";
const SIDEWAYS: &str =
    "roll, sway and yaw agree with a vortex lattice, but no measurement checks them";
const VERTICAL: &str = "heave and pitch in waves are checked against towing-tank models";
const LOADS: &str = "loads are checked only against closed forms";
const POWER: &str = "the drag of one foil is checked in a tank, and that of a whole craft is not";
const UNWETTED: &str = "the onset of ventilation and cavitation is an estimate";

/// A part of a metric's name, whether measurements check it, and on what it rests. The first to
/// match holds.
const MODELS: [(&str, bool, &str); 21] = [
    ("crash", false, CRASHES),
    (
        "broaches",
        false,
        "the first follows from motions that tank models check, but those after it from ventilation, which is an estimate",
    ),
    ("_force_", false, LOADS),
    ("_bending_", false, LOADS),
    ("_hinge_", false, LOADS),
    ("thrust_", false, POWER),
    ("power_", false, POWER),
    ("energy_", false, POWER),
    ("ventilations", false, UNWETTED),
    ("cavitations", false, UNWETTED),
    (
        "hull_",
        false,
        "slamming is checked on wedges and planing models, but not on a craft that falls off its foils",
    ),
    ("take_off_", false, "no measurement checks a whole take-off"),
    ("accel_y_", false, SIDEWAYS),
    ("roll_", false, SIDEWAYS),
    ("off_course_", false, SIDEWAYS),
    ("accel_z_", true, VERTICAL),
    ("accel_wk_", true, VERTICAL),
    ("sickness_", true, VERTICAL),
    ("heave_", true, VERTICAL),
    ("pitch_", true, VERTICAL),
    ("wave_rms", true, "it is that of the stated spectrum"),
];

pub(super) fn list(findings: &Findings) -> Markup {
    let governed = governed(findings);
    let entry = |(index, gauge): (usize, &super::Gauge)| {
        let places = governed.iter().filter(|each| each.0 == index);
        places.clone().next()?;
        let model = MODELS
            .iter()
            .find(|model| gauge.quantity.stem.contains(model.0));
        let (is_checked, how) = model.map_or((false, UNCHECKED), |model| (model.1, model.2));
        let is_rough = is_checked && places.clone().any(|each| has_events(findings, each.1));
        Some(html! {
            b { (gauge.title()) } ": "
            @if !is_checked || is_rough { span.badge.undecided { "unchecked" } " " }
            (how)
            @if is_rough { ", but where it governs the foils broach or the hull hits, and what follows those is an estimate" }
            "."
        })
    };
    html! {
        ul {
            @for entry in findings.gauges.iter().enumerate().filter_map(entry) { li { (entry) } }
            li { b { "Crashes" } ": " span.badge.undecided { "unchecked" } " " (CRASHES) "." }
            li { "Waves are linear and the craft is rigid. Nothing is checked against a full-size craft." }
        }
    }
}

/// Each criterion that sets a limit, or else a verdict, with a condition in which it does.
fn governed(findings: &Findings) -> Vec<(usize, usize)> {
    let summaries = findings.summaries();
    let of_limit = |limit: &Limit| {
        let beyond = |each: &&usize| summaries[**each].hs >= limit.hs.unwrap_or(0.0);
        Some((limit.governing?, *limit.conditions.iter().find(beyond)?))
    };
    let binding = (findings.analysis.envelope.iter()).filter(|limit| !limit.is_idle());
    let mut all: Vec<(Governing, usize)> = binding.filter_map(of_limit).collect();
    if all.is_empty() {
        let real = (findings.analysis.conditions.wanted()).filter(|(_, each)| each.occurs);
        let worst = real.clone().map(|(_, each)| each.verdict).max();
        let deciding =
            real.filter(|(_, each)| each.verdict != Verdict::Pass || worst == Some(each.verdict));
        all.extend(deciding.filter_map(|(at, each)| Some((each.governing?, at))));
    }
    let criteria = &findings.study.assessment().criteria;
    let of_criterion = |(governing, condition)| match governing {
        Governing::Criterion(index) if !criteria[index].subject.is_of_crashes() => {
            Some((index, condition))
        }
        _ => None,
    };
    all.into_iter().filter_map(of_criterion).collect()
}

fn has_events(findings: &Findings, condition: usize) -> bool {
    let gauges = findings.gauges.iter();
    let mut events =
        gauges.filter(|each| ["broaches", "hull_hits"].contains(&each.quantity.stem.as_str()));
    events.any(|gauge| {
        gauge
            .estimate(condition)
            .is_some_and(|rate| rate.value > 0.0)
    })
}
