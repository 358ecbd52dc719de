//! The last stage: the winner and the original fly the study's own runs, on the same new seas.

use super::figures::Figures;
use super::fleet::{Leg, Voyage};
use super::lab::Lab;
use super::limits::Run;
use super::seaway::Line;
use super::trials::survey;
use super::{Comparison, Progress, TuneError};
use foilborne_results::student_95;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Of more heights, a line flies its ends and those nearest to these shares of its limit.
const MOST_RUNGS: usize = 6;
const AROUND_LIMIT: [f64; 4] = [0.6, 0.85, 1.1, 1.5];
/// The least and the most of each condition.
const RUNS: [f64; 2] = [4.0, 64.0];
/// Runs that are flown between entries in the journal.
const BATCH: usize = 512;
const RESAMPLES: usize = 400;

/// What both crafts did on one line.
pub(super) struct Flown {
    /// Rising.
    pub heights: Vec<f64>,
    /// For the original and the winner, at each height, each run. Runs in the same place met the same sea.
    pub runs: [Vec<Vec<Run>>; 2],
}

pub(super) struct Check {
    pub comparisons: Vec<Comparison>,
    pub conditions: usize,
    pub runs: u64,
    /// Whether the winner breaks a guard in a condition that it passes, by the guard's name.
    pub broken_guards: Vec<String>,
}

/// `heights` are the winner's limits on each line, as the search found them.
pub(super) fn check(
    lab: &mut Lab,
    winner: &[f64],
    heights: &[f64],
    seed: u64,
    allowed: f64,
) -> Result<Check, TuneError> {
    let problem = &lab.problem;
    let voyage = Voyage {
        seed,
        duration: problem.limits.duration,
        settle: f64::MAX,
    };
    let crafts = [problem.original(), winner.to_vec()];
    let [(own_tops, _), (new_tops, cost)] =
        crafts.each_ref().map(|own| survey(problem, voyage, own));
    let lines = problem.seaway.lines.iter().zip(heights);
    let rungs: Vec<Vec<(f64, usize)>> = lines.map(|(line, &limit)| rungs(line, limit)).collect();
    let conditions: usize = rungs.iter().map(Vec::len).sum();
    let round = 2.0 * cost * conditions as f64 / rungs.len() as f64;
    let runs = (allowed / round).clamp(RUNS[0], RUNS[1]) as u64;

    // Each line has seas of its own, so that the lines' errors are independent.
    let mut legs = Vec::new();
    for (line, own) in rungs.iter().enumerate() {
        legs.extend(own.iter().map(|&(_, condition)| {
            Leg {
                condition,
                runs: line as u64 * runs..(line as u64 + 1) * runs,
                band_top: own_tops[line]
                    .into_iter()
                    .chain(new_tops[line])
                    .reduce(f64::max),
            }
        }));
    }
    let mut results = [Vec::new(), Vec::new()];
    for batch in legs.chunks(BATCH.div_ceil(2 * runs as usize)) {
        (lab.progress)(Progress::Checking {
            done: results[0].len(),
            conditions,
        });
        let flown = lab.ask(|problem| voyage.fly(problem, &crafts, batch))?;
        results
            .iter_mut()
            .zip(flown)
            .for_each(|(all, own)| all.extend(own));
    }
    let mut results = results.map(Vec::into_iter);
    let flown: Vec<Flown> = (rungs.iter())
        .map(|own| Flown {
            heights: own.iter().map(|rung| rung.0).collect(),
            runs: results.each_mut().map(|all| all.take(own.len()).collect()),
        })
        .collect();
    let figures = Figures {
        problem: &lab.problem,
        flown: &flown,
    };
    Ok(Check {
        comparisons: compare(&figures, runs as usize, seed),
        broken_guards: figures.broken_guards(runs as usize),
        conditions,
        runs,
    })
}

fn rungs(line: &Line, limit: f64) -> Vec<(f64, usize)> {
    if line.rungs.len() <= MOST_RUNGS {
        return line.rungs.clone();
    }
    let limit = limit.min(line.rungs[line.top()].0);
    let near = |share: f64| {
        line.rungs
            .partition_point(|rung| rung.0 < share * limit)
            .min(line.top())
    };
    let mut chosen = [&[0], &AROUND_LIMIT.map(near)[..], &[line.top()]].concat();
    chosen.dedup();
    chosen.into_iter().map(|rung| line.rungs[rung]).collect()
}

/// The interval of a change is Student's t times its deviation over bootstrap samples, in which the
/// two crafts' runs are drawn in pairs. Drawing one run fewer than there are makes that variance
/// unbiased (Rao and Wu 1988).
fn compare(figures: &Figures, runs: usize, seed: u64) -> Vec<Comparison> {
    let lines = figures.flown.len();
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let changes: Vec<Vec<Option<f64>>> = (0..RESAMPLES)
        .map(|_| {
            let mut draw = || {
                (1..runs)
                    .map(|_| random.random_range(0..runs as u32) as usize)
                    .collect()
            };
            let drawn: Vec<Vec<usize>> = (0..lines).map(|_| draw()).collect();
            let [before, after] = [0, 1].map(|craft| figures.of(craft, &drawn));
            before
                .into_iter()
                .zip(after)
                .map(|(was, is)| Some(is? - was?))
                .collect()
        })
        .collect();
    let all = vec![Vec::from_iter(0..runs); lines];
    let [before, after] = [0, 1].map(|craft| figures.of(craft, &all));
    let mut comparisons = figures.blank();
    for (place, own) in comparisons.iter_mut().enumerate() {
        (own.before, own.after) = (before[place], after[place]);
        own.change = own.before.zip(own.after).map(|(was, is)| is - was);
        let seen: Vec<f64> = changes.iter().filter_map(|sample| sample[place]).collect();
        let mean = seen.iter().sum::<f64>() / seen.len() as f64;
        let squares: f64 = seen
            .iter()
            .map(|change| (change - mean) * (change - mean))
            .sum();
        let half = student_95(runs as u64) * (squares / seen.len() as f64).sqrt();
        let change = own.change.filter(|_| half.is_finite());
        (own.change_low, own.change_high) =
            (change.map(|at| at - half), change.map(|at| at + half));
    }
    comparisons
}
