//! What `check` finds, for scripts.

use foilborne_core::{Afloat, Unflyable};
use foilborne_study::{Design, Preflight, Study};
use serde_json::{Value, json};

/// The plan, and the trim of each craft and speed that was tried.
pub fn check_as_json(study: &Study, preflight: &Preflight, warnings: &[String]) -> Value {
    let (conditions, runs) = (study.condition_count() as u64, study.runs());
    let designs: Vec<Value> = preflight
        .designs
        .iter()
        .map(|design| design_as_json(study, design))
        .collect();
    json!({
        "craft": study.craft().name,
        "conditions": conditions,
        "runs_per_condition": runs.max,
        "duration_s": study.duration(),
        "shortest_step_s": preflight.steps.map(|steps| steps[0]),
        "longest_step_s": preflight.steps.map(|steps| steps[1]),
        "digest": study.digest(),
        "design_count": study.designs().len(),
        "designs": designs,
        "warnings": warnings,
    })
}

fn design_as_json(study: &Study, design: &Design) -> Value {
    let trim = design.trim.as_ref().ok();
    let floating = floating(study, design);
    let afloat = floating.as_ref().and_then(|found| found.as_ref().ok());
    let mut object = json!({
        "condition": design.condition,
        "trimmed": trim.is_some(),
        "stable": trim.map(|_| fault(design).is_none()),
        "reason": fault(design),
        "height_m": trim.map(|trim| trim.height),
        "pitch_deg": trim.map(|trim| trim.pitch.to_degrees()),
        "thrust_n": trim.map(|trim| trim.thrust),
        "lift_to_drag": trim.and_then(|trim| trim.lift_to_drag),
        "draught_m": afloat.map(|afloat| afloat.draught),
        "floating_trim_deg": afloat.map(|afloat| afloat.pitch.to_degrees()),
        "floating_heel_deg": afloat.map(|afloat| afloat.roll.to_degrees()),
        "metacentric_height_m": afloat.map(|afloat| afloat.metacentric_height),
        "floating_reason": floating.as_ref().and_then(|found| Some(found.as_ref().err()?.to_string())),
    });
    for (column, value) in study.design_values(design.condition) {
        object[column] = json!(value);
    }
    object
}

/// How a design's craft floats at rest; `None` if it has no hull.
pub fn floating(study: &Study, design: &Design) -> Option<Result<Afloat, Unflyable>> {
    let condition = study.condition(design.condition);
    condition
        .craft
        .hull
        .as_ref()
        .map(|_| Afloat::new(&condition))
}

/// Why a craft does not hold steady flight at a speed; `None` if it does.
pub fn fault(design: &Design) -> Option<String> {
    let untrimmable = design.trim.as_ref().err().map(ToString::to_string);
    let unstable = design.instability.as_ref().map(ToString::to_string);
    let neutral = "neutral: a disturbance neither grows nor decays";
    (untrimmable.or(unstable)).or(design.is_neutral.then(|| neutral.to_owned()))
}
