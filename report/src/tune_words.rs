//! What `tune` found in words, for its page and for the terminal.

use crate::margin_words::margins;
use foilborne_design::tune::{Comparison, NumberChange, Soundness, Tuned, Verdict};
use foilborne_study::words::{counted, fixed, listed, setting, significant};

pub const COMPARISON_HEADER: [&str; 6] = [
    "figure",
    "limit",
    "before",
    "after",
    "change",
    "95% interval",
];
pub const NUMBER_HEADER: [&str; 3] = ["number", "before", "after"];

fn objective(tuned: &Tuned) -> &'static str {
    match tuned.objective {
        "operability" => "operability",
        "limiting-hs" => "the lowest limiting height",
        _ => "the worst share of any limit",
    }
}

fn with_unit(value: Option<f64>, unit: &str) -> String {
    match (value.map(significant), unit) {
        (None, _) => "no value".to_owned(),
        (Some(value), "" | "%") => value + unit,
        (Some(value), _) => format!("{value} {unit}"),
    }
}

/// As a sentence or two.
pub fn verdict(tuned: &Tuned) -> String {
    let [aim, lost] = [0, 1].map(|place| &tuned.comparisons[place]);
    let went = |own: &Comparison| {
        let [before, after] = [own.before, own.after].map(|value| with_unit(value, own.unit));
        format!("from {before} to {after}")
    };
    let mut change = format!("{} went {}", objective(tuned), went(aim));
    if lost.before != Some(0.0) || lost.after != Some(0.0) {
        change += &format!(", and lost runs {}", went(lost));
    }
    let (verdict, doubt) = match tuned.verdict {
        Verdict::Better => ("better", ""),
        Verdict::NoBetter => ("no better", ", which may be chance"),
        Verdict::Worse => ("worse", ""),
    };
    let advice = match (tuned.verdict, tuned.before.verdict) {
        (Verdict::Better, _) => "",
        (_, "sound") => " Keep your own numbers, or give a larger --budget.",
        _ => " But it is stable with the margins that were asked for, and the original is not.",
    };
    format!("The tuned craft is {verdict} on fresh seas: {change}{doubt}.{advice}")
}

/// What the figures rest on, and what to beware of.
pub fn notes(tuned: &Tuned) -> Vec<String> {
    let asked = format!(
        "{} dB and {}°",
        setting(tuned.gain_margin_db),
        setting(tuned.phase_margin_deg)
    );
    let (before, after) = (soundness(&tuned.before), soundness(&tuned.after));
    let mut notes = vec![
        format!(
            "Least margins over all speeds and CG positions, with {asked} asked for: {before} before, {after} after."
        ),
        format!(
            "Each craft flew {} of {}, on the same seas, which the search never saw. Each limited figure is that of its worst condition.",
            counted(tuned.conditions as u64, "condition"),
            counted(tuned.runs, "run"),
        ),
    ];
    if let Some(assumed) = tuned.comparisons.get(2).filter(|_| !tuned.has_criteria) {
        let limit = with_unit(assumed.limit, assumed.unit);
        notes.push(format!(
            "The study has no [criteria], so a limit of {limit} on {} was assumed.",
            assumed.name
        ));
    }
    if tuned.lines_pct < 100.0 {
        let share = fixed(tuned.lines_pct, 1);
        notes.push(format!(
            "The study is large, so those are an even sample of {share}% of it."
        ));
    }
    if !tuned.broken_guards.is_empty() {
        let names = listed(&tuned.broken_guards, "and");
        notes.push(format!("Warning: in a condition that it passes, the tuned craft is beyond the limit on {names}. Put that under [criteria] to make it binding."));
    }
    let bounded = tuned.numbers.iter().filter(|number| number.is_at_bound);
    let bounded: Vec<&str> = bounded.map(|number| number.path.as_str()).collect();
    if !bounded.is_empty() && tuned.verdict == Verdict::Better {
        notes.push(format!(
            "At a bound, beyond which it may be better still: {}.",
            listed(&bounded, "and")
        ));
    }
    notes
}

fn soundness(own: &Soundness) -> String {
    let [gain, phase, _] = margins([own.gain_margin_db, own.phase_margin_deg, None]);
    match own.verdict {
        "sound" if gain == phase => "unlimited".to_owned(),
        "sound" | "short of margin" => format!("{gain} and {phase}"),
        other => other.to_owned(),
    }
}

pub fn comparison_row(own: &Comparison) -> [String; 6] {
    let shown = |value: Option<f64>| value.map_or("-".to_owned(), significant);
    let interval = own.change_low.zip(own.change_high);
    [
        own.name.clone(),
        own.limit.map_or("-".to_owned(), setting),
        shown(own.before),
        shown(own.after),
        shown(own.change),
        interval.map_or("-".to_owned(), |(low, high)| {
            format!("{} to {}", significant(low), significant(high))
        }),
    ]
}

/// Of those that changed.
pub fn number_rows(tuned: &Tuned) -> impl Iterator<Item = [String; 3]> {
    let row = |own: &NumberChange| {
        let shown = |value: f64| format!("{value} {}", own.unit).trim_end().to_owned();
        [own.path.clone(), shown(own.before), shown(own.after)]
    };
    tuned
        .numbers
        .iter()
        .filter(|own| own.before != own.after)
        .map(row)
}
