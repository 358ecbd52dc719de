//! The second stage: sound candidates are bettered on real runs.

use super::lab::Lab;
use super::loops::Standing;
use super::strategy::Strategy;
use super::trials::Trials;
use super::{Progress, TuneError};

/// The first step: about a third of each gain, or a fifth of each range.
const STEP: f64 = 0.3;
const POPULATION: usize = 16;
/// A candidate that is not sound is drawn again up to this often, as a lane costs far more than a draw.
const REDRAWS: usize = 4;
/// The least and the most: generations, and runs of each candidate.
const GENERATIONS: [f64; 2] = [3.0, 200.0];
const RUNS: [f64; 2] = [4.0, 256.0];
/// The two play-offs and the trial of each number's effect, in generations.
const EXTRAS: f64 = 5.0;

pub(super) struct Winner {
    pub point: Vec<f64>,
    pub trials: Trials,
    /// Of each candidate in a generation.
    pub runs: usize,
}

/// `starts` must be sound. `allowed` is in estimated CPU seconds.
pub(super) fn search(
    lab: &mut Lab,
    mut starts: Vec<Vec<f64>>,
    seed: u64,
    allowed: f64,
) -> Result<Winner, TuneError> {
    let first = lab.problem.space.values(&starts[0]);
    let mut trials = Trials::new(lab, &first, seed)?;
    let (generations, runs) = plan(lab, &trials, allowed);
    starts.push(lab.problem.space.start());
    let start = play_off(lab, &mut trials, starts, 2 * runs, 0)?;

    let mut strategy = Strategy::new(start.clone(), STEP, seed);
    let mut finalists = vec![start];
    for generation in 0..generations {
        (lab.progress)(Progress::Flying {
            generation,
            generations,
        });
        let best = breed(lab, &mut trials, &mut strategy, runs, generation)?;
        // The mean has the noise of single trials averaged out, but may lie just beyond a margin.
        let left = generations - 1 - generation;
        if left < 2 {
            finalists.extend(best);
        }
        if [0, generations / 8, generations / 4, generations / 2].contains(&left) {
            finalists.push(strategy.mean.clone());
        }
    }
    let point = play_off(lab, &mut trials, finalists, 4 * runs, 1)?;
    Ok(Winner {
        point,
        trials,
        runs,
    })
}

/// Generations, and runs of each candidate. A larger budget is shared between the two.
fn plan(lab: &Lab, trials: &Trials, allowed: f64) -> (usize, usize) {
    let problem = &lab.problem;
    let reshapes = (problem.space.variables.iter())
        .any(|own| problem.tuning.numbers[own.members[0].0].gain.is_none());
    let fixed = 1.5 * problem.standing_cost(reshapes) + problem.standing_cost(true) / 3.0;
    let for_each = allowed / POPULATION as f64;
    let runs = (for_each / trials.run_cost)
        .sqrt()
        .clamp(RUNS[0], RUNS[1])
        .round();
    let generations = for_each / (fixed + runs * trials.run_cost) - EXTRAS;
    // Few numbers are settled sooner.
    let most = GENERATIONS[1].min(15.0 + 10.0 * problem.space.variables.len() as f64);
    (
        generations.clamp(GENERATIONS[0], most) as usize,
        runs as usize,
    )
}

/// One generation. It gives its best point, if any was sound.
fn breed(
    lab: &mut Lab,
    trials: &mut Trials,
    strategy: &mut Strategy,
    runs: usize,
    generation: usize,
) -> Result<Option<Vec<f64>>, TuneError> {
    let stage = ("flown", generation);
    let (mut sound, mut unsound) = (Vec::new(), Vec::new());
    for _ in 0..=REDRAWS {
        let draws: Vec<_> = (sound.len()..POPULATION).map(|_| strategy.draw()).collect();
        let values: Vec<_> = draws
            .iter()
            .map(|draw| lab.problem.space.values(&draw.point))
            .collect();
        let standings = lab.standings(&values)?;
        unsound.clear();
        for ((draw, values), standing) in draws.into_iter().zip(values).zip(standings) {
            if standing.is_sound() {
                sound.push((draw, (values, standing)));
            } else {
                lab.record(stage, &values, &standing, None);
                unsound.push((draw, 100.0 + lab.problem.penalty(&standing)));
            }
        }
        if unsound.is_empty() {
            break;
        }
    }
    let (draws, entrants): (Vec<_>, Vec<_>) = sound.into_iter().unzip();
    let costs = race(lab, trials, &entrants, runs, stage)?;
    let best = least(&costs).map(|place| draws[place].point.clone());
    let (draws, costs): (Vec<_>, Vec<_>) = draws.into_iter().zip(costs).chain(unsound).unzip();
    strategy.learn(&draws, &costs);
    Ok(best)
}

/// The best of those points that are sound on every design. The first must be.
fn play_off(
    lab: &mut Lab,
    trials: &mut Trials,
    points: Vec<Vec<f64>>,
    runs: usize,
    round: usize,
) -> Result<Vec<f64>, TuneError> {
    let (mut sound, mut entrants) = (Vec::new(), Vec::new());
    for point in points {
        let values = lab.problem.space.values(&point);
        let mut standing = lab.exact_standing(&values)?;
        // The penalty is a mean over the rigs, and this is a sum over the designs.
        standing.sluggishness *=
            lab.problem.rigs.len() as f64 / lab.problem.study.designs().len() as f64;
        match standing.is_sound() {
            true => {
                sound.push(point);
                entrants.push((values, standing));
            }
            false => lab.record(("play-off", round), &values, &standing, None),
        }
    }
    let costs = race(lab, trials, &entrants, runs, ("play-off", round))?;
    Ok(sound.swap_remove(least(&costs).unwrap_or(0)))
}

/// Flies and records candidates, and gives their costs.
fn race(
    lab: &mut Lab,
    trials: &mut Trials,
    entrants: &[(Vec<f64>, Standing)],
    runs: usize,
    stage: (&'static str, usize),
) -> Result<Vec<f64>, TuneError> {
    if entrants.is_empty() {
        return Ok(Vec::new());
    }
    let values: Vec<_> = entrants.iter().map(|own| own.0.clone()).collect();
    let mut costs = trials.costs(lab, &values, runs)?;
    for (cost, (values, standing)) in costs.iter_mut().zip(entrants) {
        *cost += lab.problem.penalty(standing);
        lab.record(stage, values, standing, Some(*cost));
    }
    Ok(costs)
}

fn least(costs: &[f64]) -> Option<usize> {
    (0..costs.len()).min_by(|&a, &b| costs[a].total_cmp(&costs[b]))
}
