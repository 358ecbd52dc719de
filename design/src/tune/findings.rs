//! What `tune` found, as it is printed, drawn and serialised.

use foilborne_study::Inputs;
use serde::Serialize;

/// The winner beside the original. Every figure is from seas that the search never saw.
#[derive(Clone, Debug, Serialize)]
pub struct Tuned {
    pub craft: String,
    pub objective: &'static str,
    /// Without any, the first limited quantity and its limit are `tune`'s own choice.
    pub has_criteria: bool,
    pub verdict: Verdict,
    /// The objective, the share of runs that were lost, and then each limited quantity in its worst
    /// condition.
    pub comparisons: Vec<Comparison>,
    pub before: Soundness,
    pub after: Soundness,
    /// Those that were asked for.
    pub gain_margin_db: f64,
    pub phase_margin_deg: f64,
    /// Every gain, and the other numbers of `[tune]`.
    pub numbers: Vec<NumberChange>,
    pub effects: Vec<Effect>,
    /// Those that each craft flew in the check, and the runs of each.
    pub conditions: usize,
    pub runs: u64,
    /// The share of the study's periods, headings and designs that those stand for.
    pub lines_pct: f64,
    /// The limits that `tune` added and the winner breaks, in a condition that it passes.
    pub broken_guards: Vec<String>,
    #[serde(skip)]
    pub candidates: Vec<Candidate>,
    /// The study with the tuned craft.
    #[serde(skip)]
    pub inputs: Inputs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub enum Verdict {
    #[serde(rename = "better")]
    Better,
    /// The runs cannot tell the two apart, or each is better in one way.
    #[serde(rename = "no better")]
    NoBetter,
    #[serde(rename = "worse")]
    Worse,
}

/// One figure of both crafts; `None` where the runs give it no value.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Comparison {
    pub name: String,
    pub unit: &'static str,
    pub more_is_better: bool,
    pub limit: Option<f64>,
    /// Whether that limit is one that `tune` added, and no part of the objective.
    pub is_guard: bool,
    pub before: Option<f64>,
    pub after: Option<f64>,
    /// After less before, with its paired 95% interval.
    pub change: Option<f64>,
    pub change_low: Option<f64>,
    pub change_high: Option<f64>,
}

/// A craft on the linear model, at its worst speed and CG.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Soundness {
    /// `sound`, `short of margin` or `unstable`.
    pub verdict: &'static str,
    pub gain_margin_db: Option<f64>,
    pub phase_margin_deg: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct NumberChange {
    pub path: String,
    /// In the table of candidates.
    pub column: String,
    pub unit: &'static str,
    pub before: f64,
    pub after: f64,
    pub is_at_bound: bool,
}

/// What moving one number does to the winner, on short runs.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Effect {
    /// The number, and its mirror image.
    pub paths: Vec<String>,
    pub down: Nudge,
    pub up: Nudge,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Nudge {
    pub value: f64,
    /// As in [`Soundness`], or `untrimmable`.
    pub verdict: &'static str,
    /// Of the search's smooth objective; for operability, in points. `None` if it is not stable.
    pub worse_by_pct: Option<f64>,
}

/// One row of the table of candidates.
#[derive(Clone, Debug, PartialEq)]
pub struct Candidate {
    pub stage: &'static str,
    pub generation: usize,
    pub verdict: &'static str,
    pub gain_margin_db: Option<f64>,
    pub phase_margin_deg: Option<f64>,
    pub cost: Option<f64>,
    /// One for each of [`Tuned::numbers`].
    pub values: Vec<f64>,
}

/// How far the search has got.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Progress {
    /// With the share of that stage's budget that is spent. It may end sooner.
    Linear {
        candidates: usize,
        share: f64,
    },
    Flying {
        generation: usize,
        generations: usize,
    },
    Checking {
        done: usize,
        conditions: usize,
    },
}

impl Comparison {
    /// By its whole interval. A figure beats one that is lacking.
    pub fn verdict(&self) -> Verdict {
        let (up, down) = match self.more_is_better {
            true => (Verdict::Better, Verdict::Worse),
            false => (Verdict::Worse, Verdict::Better),
        };
        match (self.before, self.after) {
            (None, Some(_)) => Verdict::Better,
            (Some(_), None) => Verdict::Worse,
            _ if self.change_low.is_some_and(|low| low > 0.0) => up,
            _ if self.change_high.is_some_and(|high| high < 0.0) => down,
            _ => Verdict::NoBetter,
        }
    }
}

impl Effect {
    /// The larger change of the two; infinite if either leaves the craft unstable.
    pub fn size(&self) -> f64 {
        let [down, up] =
            [&self.down, &self.up].map(|own| own.worse_by_pct.map_or(f64::INFINITY, f64::abs));
        down.max(up)
    }
}
