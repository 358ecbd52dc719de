//! Whether a study may take over the runs of another.

use super::plan::Plan;
use crate::error::Refusal;
use crate::runs::Numbering;
use crate::table::Identity;
use foilborne_study::{Runs, Study};

/// Refuses a study unless every stored run is one of its own.
pub(super) fn admit(plan: &Plan, asked: &Identity, new: &Numbering) -> Result<(), Refusal> {
    let stored = &plan.identity;
    if stored.numerics > asked.numerics {
        return Err(later_numerics(stored));
    }
    if stored.engine != asked.engine {
        return Err(Refusal::OtherEngine {
            stored: stored.engine.clone(),
            asked: asked.engine.clone(),
        });
    }
    let mut reasons = (plan.study.as_ref()).map_or(Vec::new(), |old| losses(old, new));
    // A digest leaves defaults out, so one that was made under other defaults says nothing.
    let can_compare_digests = stored.has_own_numerics() || !plan.intact;
    let differ = (stored.format, &stored.campaign) != (asked.format, &asked.campaign);
    if reasons.is_empty() && can_compare_digests && differ {
        let program = &stored.program;
        reasons.push(format!(
            "their digest is not the one that foilborne {program} recorded"
        ));
    }
    match reasons.is_empty() {
        true => Ok(()),
        false => Err(Refusal::OtherInputs(reasons)),
    }
}

pub(super) fn later_numerics(stored: &Identity) -> Refusal {
    Refusal::LaterNumerics {
        program: stored.program.clone(),
        stored: stored.numerics,
    }
}

/// What `new` changes or drops of `old`, in words.
pub(super) fn losses(old: &Study, new: &Numbering) -> Vec<String> {
    let mut reasons = Vec::new();
    if new.study.digest() != old.digest() {
        reasons = new.study.changes_from(old);
        if reasons.is_empty() {
            reasons.push("the craft, the sea or the way they are flown has changed".to_owned());
        }
    }
    if reasons.is_empty() && !(0..old.condition_count()).all(|index| new.includes(old, index)) {
        reasons = dropped_conditions(old, new);
    }
    if let Some(before) = old
        .rare()
        .filter(|old| new.study.rare().is_none_or(|new| new.quest != old.quest))
    {
        let (event, window, floor) = (before.event(), before.quest.window, before.quest.floor);
        reasons.push(format!(
            "[rare] had event \"{event}\", a window of {window} s and a floor of {floor:e} /h"
        ));
    }
    let (before, now) = (old.runs(), new.study.runs());
    if now.min < before.min || now.max < before.max {
        reasons.push(format!(
            "runs was {} and is now {}",
            in_words(before),
            in_words(now)
        ));
    }
    reasons
}

/// What `new` adds to `old`, in words.
pub(super) fn gains(old: &Study, new: &Study) -> Vec<String> {
    let (before, now) = (old.runs(), new.runs());
    let mut reasons = Vec::new();
    if (before.min, before.max) != (now.min, now.max) {
        reasons.push(format!("runs is now {}", in_words(now)));
    }
    if old.rare() != new.rare() {
        reasons.push("[rare] is not the same".to_owned());
    }
    let failures = |study: &Study| {
        let firsts = (0..study.condition_count()).step_by(study.intact_count());
        Vec::from_iter(firsts.map(|first| study.failure(first).map(str::to_owned)))
    };
    if failures(old) != failures(new) {
        reasons.push("the failures are not the same".to_owned());
    }
    if old.axes() != new.axes() || old.is_searched() != new.is_searched() {
        reasons.push("the sweep is not the same".to_owned());
    }
    reasons
}

fn in_words(runs: Runs) -> String {
    match runs.is_adaptive() {
        true => format!("{} to {}", runs.min, runs.max),
        false => runs.max.to_string(),
    }
}

fn dropped_conditions(old: &Study, new: &Numbering) -> Vec<String> {
    let mut reasons = Vec::new();
    for axis in old.axes() {
        let Some(now) = new
            .study
            .axes()
            .iter()
            .find(|now| now.column == axis.column)
        else {
            reasons.push(format!("{} is no longer swept", axis.key));
            continue;
        };
        let mut dropped = axis
            .values
            .iter()
            .filter(|value| !now.values.contains(value));
        if let Some(first) = dropped.next() {
            let value = format!("{} {}", (first * 1e4).round() / 1e4, axis.unit);
            let others = match dropped.count() {
                0 => String::new(),
                more => format!(" and {more} more"),
            };
            reasons.push(format!(
                "{} no longer includes {}{others}",
                axis.key,
                value.trim()
            ));
        }
    }
    if reasons.is_empty() {
        let lost = (0..old.condition_count()).find(|&index| !new.includes(old, index));
        reasons
            .extend(lost.map(|index| format!("the sweep no longer has {}", old.describe(index))));
    }
    reasons
}
