//! Which numbers matter: each is moved down and up from the winner, with the others kept.

use super::flown_search::Winner;
use super::lab::Lab;
use super::{Effect, Nudge, TuneError};
use foilborne_study::tuning::Objective;

/// The largest first. `seed` must be one that the search has not seen.
pub(super) fn effects(
    lab: &mut Lab,
    winner: &mut Winner,
    seed: u64,
) -> Result<Vec<Effect>, TuneError> {
    let space = &lab.problem.space;
    let mut candidates = vec![space.values(&winner.point)];
    for (place, variable) in space.variables.iter().enumerate() {
        candidates.extend(variable.either_side(winner.point[place]).map(|coordinate| {
            let mut point = winner.point.clone();
            point[place] = coordinate;
            space.values(&point)
        }));
    }
    let standings = lab.standings(&candidates)?;
    let is_flown = |place: &usize| *place == 0 || standings[*place].is_stable();
    let flown: Vec<usize> = (0..candidates.len()).filter(is_flown).collect();
    let values: Vec<_> = flown
        .iter()
        .map(|&place| candidates[place].clone())
        .collect();
    winner.trials.voyage.seed = seed;
    let flown_costs = winner.trials.costs(lab, &values, winner.runs)?;
    let cost = |place: usize| Some(flown_costs[flown.binary_search(&place).ok()?]);
    for (place, (values, standing)) in candidates.iter().zip(&standings).enumerate() {
        lab.record(("effects", 0), values, standing, cost(place));
    }
    // The winner's own trial is as noisy as any, and bad luck there would make every change look good.
    let mut ranked = flown_costs.clone();
    ranked.sort_by(f64::total_cmp);
    let (problem, base) = (&lab.problem, flown_costs[0].min(ranked[ranked.len() / 2]));
    let worsening = |cost: f64| match (cost - base, problem.seaway.objective) {
        (change, Objective::Operability) => 100.0 * change,
        (change, Objective::WorstShare) => 100.0 * libm::expm1(change),
        (change, Objective::LimitingHs) => -100.0 * libm::expm1(-change),
    };
    let variables = problem.space.variables.iter().enumerate();
    let mut effects: Vec<Effect> = variables
        .map(|(variable, own)| {
            let [down, up] = [1, 2].map(|side| 2 * variable + side).map(|place| Nudge {
                value: candidates[place][own.members[0].0],
                verdict: standings[place].verdict(),
                worse_by_pct: cost(place).map(worsening),
            });
            let paths = own
                .members
                .iter()
                .map(|own| problem.tuning.numbers[own.0].path.clone());
            Effect {
                paths: paths.collect(),
                down,
                up,
            }
        })
        .collect();
    effects.sort_by(|a, b| b.size().total_cmp(&a.size()));
    Ok(effects)
}
