//! What a campaign will take, and what it cannot show however its runs come out.

use crate::runs::Row;
use crate::statistics::{Confidence, Reading, Search, Tally, Watch};
use foilborne_core::{Ending, Outcome};
use foilborne_study::{Bound, Criterion, Lines, Overlay, Role, Study, Subject};
use serde_json::{Value, json};

/// What is known of a campaign's findings before it flies.
#[derive(Clone, Debug)]
pub struct Forecast {
    /// Those that may be flown: all but the ones that are left out.
    pub conditions: u64,
    /// In all: the fewest, and the most.
    pub runs: [u64; 2],
    /// About how many runs a search takes.
    pub runs_of_search: Option<u64>,
    /// With `[rare]`, the conditions that get estimates; of a search, about how many.
    pub hunted: Option<u64>,
    pub unprovable: Vec<Unprovable>,
    /// Given a scatter table.
    pub missed: Option<Missed>,
}

/// A criterion whose interval cannot clear its limit, even if no run comes near breaking it.
#[derive(Clone, Debug, PartialEq)]
pub struct Unprovable {
    pub criterion: Criterion,
    /// The fewest runs of a condition that could pass it.
    pub runs: u64,
}

/// The scatter table against the sweep, in per cent of the time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Missed {
    /// At periods beyond those swept.
    pub by_period: f64,
    /// In seas higher than any flown.
    pub by_height: f64,
    /// In seas lower than any flown, which are judged as the lowest is.
    pub below: f64,
}

impl Forecast {
    pub fn of(study: &Study) -> Self {
        let (lines, runs) = (Lines::of(study), study.runs());
        let left_out = lines.iter().flat_map(Lines::left_out).count();
        let conditions = (study.condition_count() - left_out) as u64;
        let missed = lines.as_ref().and_then(|lines| Missed::of(study, lines));
        let search = lines.filter(|_| study.is_searched());
        let search = search.map(|lines| Search::new(study, lines));
        let crafts = (study.condition_count() / study.intact_count()) as u64;
        let heights = search.as_ref().map_or(conditions, Search::usual_heights);
        let search = search.map(|search| search.cost());
        Self {
            conditions,
            runs: [
                search.map_or(conditions * runs.min, |[first, _]| first),
                conditions * runs.max,
            ],
            runs_of_search: search.map(|[_, usual]| usual),
            hunted: study.rare().map(|_| heights / crafts),
            unprovable: Unprovable::all(study),
            missed,
        }
    }

    /// For `check --json`. `cpu` is the CPU time of one run, in seconds.
    pub fn as_json(&self, cpu: f64) -> Value {
        let unprovable = self.unprovable.iter();
        let unprovable = unprovable
            .map(|each| json!({ "criterion": each.criterion.name, "runs_needed": each.runs }));
        json!({
            "conditions_kept": self.conditions,
            "runs": self.runs[1],
            "runs_min": self.runs[0],
            "runs_of_search": self.runs_of_search,
            "cpu_s": cpu * self.runs[1] as f64,
            "cpu_min_s": cpu * self.runs[0] as f64,
            "cpu_of_search_s": self.runs_of_search.map(|runs| cpu * runs as f64),
            "rare_conditions": self.hunted,
            "cannot_pass": unprovable.collect::<Vec<_>>(),
            "uncovered_pct": self.missed.map(|missed| missed.by_period + missed.by_height),
            "below_sweep_pct": self.missed.map(|missed| missed.below),
        })
    }
}

impl Unprovable {
    /// Those of the study's criteria that need more runs than a condition can get.
    pub fn all(study: &Study) -> Vec<Self> {
        let is_random = study.is_random();
        let needs = |criterion: &Criterion| Self {
            runs: fewest_runs(study, criterion),
            criterion: criterion.clone(),
        };
        let is_plain =
            |each: &&Criterion| study.rare().is_none_or(|rare| rare.subject != each.subject);
        let all = study
            .assessment()
            .criteria
            .iter()
            .filter(is_plain)
            .map(needs);
        (all.filter(|each| is_random && each.runs > study.runs().max)).collect()
    }
}

/// From the interval of one run without events or mishap, which narrows in a known way with more.
fn fewest_runs(study: &Study, criterion: &Criterion) -> u64 {
    let watch = Watch::of_criteria(study);
    let mut tally = Tally::new(&watch);
    let spotless = Row {
        condition: 0,
        run: 0,
        outcome: Outcome::Completed,
        ending: Some(Ending::Flying),
        reason: None,
        exposure: study.duration(),
        values: &vec![0.0; study.metrics().len()],
        finding: None,
    };
    tally.add(&watch, &spotless);
    let Criterion {
        subject,
        bound,
        limit,
        ..
    } = *criterion;
    let one = tally.estimate(&watch, subject, &Confidence::published());
    let Some(one) = one.filter(|_| Reading::Harsh.excess(one, criterion) > 0.0) else {
        return 1;
    };
    let runs = match (subject, bound) {
        (Subject::CrashProbability, Bound::AtMost) => libm::log1p(-one.high) / libm::log1p(-limit),
        (Subject::TakeOffProbability, Bound::AtLeast) => libm::log(one.low) / libm::log(limit),
        (_, Bound::AtMost) if subject.is_rate(study.metrics()) => one.high / limit,
        // One run has no spread to give an interval.
        (Subject::Metric(_), _) if !subject.is_rate(study.metrics()) => 2.0,
        _ => 1.0,
    };
    runs.ceil() as u64
}

impl Missed {
    /// In the environment that misses most.
    fn of(study: &Study, lines: &Lines) -> Option<Self> {
        let period = (study.axes().iter()).position(|axis| axis.role == Role::Period);
        let is_environment = |line: &usize| {
            let mut places = study.axes().iter().zip(study.coordinates(*line));
            places.all(|(axis, place)| place == 0 || axis.role == Role::Environment)
        };
        let in_environment = |origin: usize| {
            let (mut missed, mut at) = (Self::default(), study.coordinates(origin));
            for patch in Overlay::new(study, origin)?.patches() {
                let Some(place) = patch.period else {
                    missed.by_period += 100.0 * patch.share;
                    continue;
                };
                period.iter().for_each(|&axis| at[axis] = place);
                let flown = &lines.heights()[..lines.kept(study.index_at(&at))];
                let covered = flown
                    .last()
                    .map_or(0.0, |&top| patch.share_within([0.0, top]));
                missed.by_height += 100.0 * (patch.share - covered).max(0.0);
                missed.below += 100.0 * flown.first().map_or(0.0, |&low| patch.share_below(low));
            }
            Some(missed)
        };
        let all = (0..lines.count()).filter(is_environment);
        let total = |missed: &Self| missed.by_period + missed.by_height;
        (all.filter_map(in_environment)).max_by(|a, b| total(a).total_cmp(&total(b)))
    }
}
