//! Finds a craft's gains, and any other numbers that the study names.
//!
//! One evolution strategy runs in two stages: on the linear model, where a candidate costs
//! milliseconds, and then on real runs. The winner is then flown beside the original on new seas.
//! Work is planned from estimates of its cost and never from a clock, so the answer depends on the
//! inputs and the budget alone.

mod check;
mod effects;
mod error;
mod figures;
mod findings;
mod fleet;
mod flown_search;
mod folder;
mod journal;
mod lab;
mod limits;
mod linear_search;
mod loops;
mod seaway;
mod site;
mod space;
mod spectral;
mod strategy;
mod trials;
mod unreached;

pub use error::TuneError;
pub use findings::{
    Candidate, Comparison, Effect, Nudge, NumberChange, Progress, Soundness, Tuned, Verdict,
};
pub use folder::TuneFolder;

use foilborne_study::Study;
use foilborne_study::tuning::Objective;
use lab::{Lab, Problem};
use loops::Standing;

/// Shares of the budget: the most for the linear stage, and that of the check. Real runs get the rest.
const LINEAR_SHARE: f64 = 0.2;
const CHECK_SHARE: f64 = 0.2;
/// Mixed into the study's seed, so that a campaign's own seas are new to both.
const SEARCH_SEAS: u64 = 0x7475_6e65_0000_0001;
const CHECK_SEAS: u64 = 0x7475_6e65_0000_0002;
const EFFECT_SEAS: u64 = 0x7475_6e65_0000_0003;

/// Searches on this many threads, going on from whatever the folder's journal holds.
pub fn tune(
    study: &Study,
    folder: &mut TuneFolder,
    threads: usize,
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<Tuned, TuneError> {
    foilborne_core::instruction_set()?;
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()?;
    pool.install(|| {
        let lab = Lab {
            problem: Problem::new(study)?,
            journal: &mut folder.journal,
            candidates: Vec::new(),
            progress,
        };
        search(lab, folder.budget)
    })
}

fn search(mut lab: Lab, budget: f64) -> Result<Tuned, TuneError> {
    let (study, original) = (lab.problem.study, lab.problem.original());
    let seed = study.condition(0).seed;
    let before = lab.exact_standing(&original)?;
    lab.record(("original", 0), &original, &before, None);

    let (starts, spent) = linear_search::search(&mut lab, LINEAR_SHARE * budget)?;
    let for_runs = (1.0 - CHECK_SHARE) * budget - spent.min(LINEAR_SHARE * budget);
    let mut winner = flown_search::search(&mut lab, starts, seed ^ SEARCH_SEAS, for_runs)?;
    let values = lab.problem.space.values(&winner.point);
    let heights = winner.trials.heights.clone();
    let effects = effects::effects(&mut lab, &mut winner, seed ^ EFFECT_SEAS)?;
    let check = check::check(
        &mut lab,
        &values,
        &heights,
        seed ^ CHECK_SEAS,
        CHECK_SHARE * budget,
    )?;
    let after = lab.exact_standing(&values)?;
    lab.record(("winner", 0), &values, &after, None);

    let Problem { tuning, seaway, .. } = &lab.problem;
    let inputs = study.tuned_inputs(tuning, &values);
    Study::from_inputs(&inputs).map_err(TuneError::Unreadable)?;
    let numbers = tuning
        .numbers
        .iter()
        .zip(&values)
        .map(|(number, &after)| NumberChange {
            path: number.path.clone(),
            column: number.column.clone(),
            unit: number.unit,
            before: number.original,
            after,
            is_at_bound: number
                .bounds
                .is_some_and(|[low, high]| (after - low).min(high - after) < 0.03 * (high - low)),
        });
    Ok(Tuned {
        craft: study.craft().name.clone(),
        objective: seaway.objective.name(),
        has_criteria: !study.assessment().criteria.is_empty(),
        verdict: verdict(&check.comparisons, seaway.objective),
        comparisons: check.comparisons,
        before: soundness(&before),
        after: soundness(&after),
        gain_margin_db: tuning.gain_margin,
        phase_margin_deg: tuning.phase_margin,
        numbers: numbers.collect(),
        effects,
        conditions: check.conditions,
        runs: check.runs,
        lines_pct: 100.0 * seaway.sampled,
        broken_guards: check.broken_guards,
        candidates: lab.candidates,
        inputs,
    })
}

/// Operability and the limiting height already count a lost run against its sea. The worst share
/// does not, so there the lost runs come first.
fn verdict(comparisons: &[Comparison], objective: Objective) -> Verdict {
    match (comparisons[0].verdict(), comparisons[1].verdict()) {
        (by_objective, Verdict::NoBetter) => by_objective,
        (_, by_losses) if objective == Objective::WorstShare => by_losses,
        (Verdict::NoBetter, by_losses) => by_losses,
        (by_objective, _) => by_objective,
    }
}

fn soundness(standing: &Standing) -> Soundness {
    Soundness {
        verdict: standing.verdict(),
        gain_margin_db: standing.margins[0],
        phase_margin_deg: standing.margins[1],
    }
}
