//! The first stage: stability, then margins, then the spectral estimate, all on the linear model.

use super::lab::{Lab, Problem, distance};
use super::loops::Standing;
use super::seaway::{Sample, Strain};
use super::spectral::Spectral;
use super::strategy::Strategy;
use super::{Progress, TuneError, unreached};
use foilborne_core::sea::Sea;
use foilborne_study::words::fixed;
use rayon::prelude::*;

const POPULATION: usize = 20;
/// The first step of a search from gains that are stable, and from any others.
const STEPS: [f64; 2] = [0.5, 1.5];
/// A descent ends when its best cost has not fallen by this much in so many generations, and one
/// more for each coordinate.
const PROGRESS: f64 = 2e-3;
const PATIENCE: usize = 10;
const MOST_GENERATIONS: usize = 400;
/// Descents may end in different valleys. More are made while none has found a sound candidate.
const DESCENTS: [usize; 2] = [3, 6];
/// The cost of the square of each coordinate, so that a gain which does nothing stays small.
const THRIFT: f64 = 1e-4;
/// The cost of slack loops. Small waves hardly tell them from stiff ones, but a craft that has broached
/// needs the stiff ones to recover.
const SLACKNESS: f64 = 0.03;

/// Where a descent ended.
#[derive(Clone)]
struct Found {
    point: Vec<f64>,
    standing: Standing,
    cost: f64,
}

struct Search<'a, 'b> {
    lab: &'a mut Lab<'b>,
    /// For each of the first rigs, the lines that it stands for, and their seas.
    estimates: Vec<(Vec<usize>, Spectral)>,
    /// Estimated CPU seconds.
    allowed: f64,
    spent: f64,
    generations: usize,
}

/// Points that are sound on every design, the best first, and the CPU seconds that they took.
pub(super) fn search(lab: &mut Lab, allowed: f64) -> Result<(Vec<Vec<f64>>, f64), TuneError> {
    let mut search = Search {
        estimates: estimates(&lab.problem),
        lab,
        allowed,
        spent: 0.0,
        generations: 0,
    };
    let mut found = search.descents()?;
    // Each round adds a design, so this ends.
    while found[0].standing.is_sound() && search.add_failed_design(&found[0].point)? {
        let seed = search.generations as u64;
        found = vec![search.descend(&found[0].point, STEPS[0], false, seed)?];
    }
    let spent = search.spent;
    let (mut sound, best) = (Vec::new(), lab.problem.space.values(&found[0].point));
    for own in found {
        if lab
            .exact_standing(&lab.problem.space.values(&own.point))?
            .is_sound()
        {
            sound.push(own.point);
        }
    }
    if !sound.is_empty() {
        return Ok((sound, spent));
    }
    let standing = lab.exact_standing(&best)?;
    Err(match standing.is_stable() {
        true => {
            let [gain, phase] = standing
                .margins
                .map(|own| own.map_or("∞".into(), |own| fixed(own, 1)));
            TuneError::Margins(format!("{gain} dB and {phase}°"))
        }
        false => TuneError::Unstable(unreached::explain(&lab.problem, &best)),
    })
}

fn estimates(problem: &Problem) -> Vec<(Vec<usize>, Spectral)> {
    let (study, lines) = (problem.study, &problem.seaway.lines);
    let nearest = |line: usize| {
        let apart = |rig: &usize| distance(study, [problem.rigs[*rig].0, lines[line].design]);
        (0..problem.rigs.len()).min_by(|a, b| apart(a).total_cmp(&apart(b)))
    };
    let of_rig = |(place, (_, rig)): (usize, &(usize, _))| {
        let own: Vec<usize> = (0..lines.len())
            .filter(|&at| nearest(at) == Some(place))
            .collect();
        let sea = |&line: &usize| study.condition(lines[line].rungs[lines[line].top()].1).sea;
        let seas: Vec<Sea> = own.iter().map(sea).collect();
        (
            own,
            Spectral::new(rig, &seas, &problem.limits, problem.tuning.saturation),
        )
    };
    problem.rigs.par_iter().enumerate().map(of_rig).collect()
}

impl Search<'_, '_> {
    /// The best first.
    fn descents(&mut self) -> Result<Vec<Found>, TuneError> {
        let space = &self.lab.problem.space;
        let (start, variables) = (space.start(), &space.variables);
        let has_others = variables.iter().any(|variable| !variable.closes_loop);
        let nothing = variables.iter().zip(&start);
        let nothing: Vec<f64> = nothing
            .map(|(own, &at)| if own.closes_loop { 0.0 } else { at })
            .collect();
        let is_stable = self.lab.standings(&[space.values(&start)])?[0].is_stable();
        let mut found: Vec<Found> = Vec::new();
        for descent in 0..DESCENTS[1] {
            let is_sound = found.iter().any(|own| own.standing.is_sound());
            let is_last = descent >= DESCENTS[0] || self.spent > 0.7 * self.allowed;
            if is_sound && is_last {
                break;
            }
            // If no gains will do, perhaps another shape will.
            let reshaping = has_others && !is_sound && descent >= 2;
            let (from, step) = match descent {
                0 => (&start, STEPS[usize::from(!is_stable)]),
                _ => (&nothing, STEPS[1]),
            };
            found.push(self.descend(from, step, reshaping, descent as u64)?);
        }
        found.sort_by(Found::order);
        Ok(found)
    }

    /// Moves the gains that close loops; when `reshaping`, it moves all and stops once it is sound.
    fn descend(
        &mut self,
        from: &[f64],
        step: f64,
        reshaping: bool,
        seed: u64,
    ) -> Result<Found, TuneError> {
        let variables = &self.lab.problem.space.variables;
        let moving: Vec<usize> = (0..from.len())
            .filter(|&at| reshaping || variables[at].closes_loop)
            .collect();
        let whole = |part: &[f64]| {
            let mut point = from.to_vec();
            moving
                .iter()
                .zip(part)
                .for_each(|(&at, &value)| point[at] = value);
            point
        };
        let mut strategy = Strategy::new(moving.iter().map(|&at| from[at]).collect(), step, seed);
        let mut best = self.try_all(vec![from.to_vec()])?.remove(0);
        let (mut mark, mut idle) = (f64::MAX, 0);
        for _ in (0..MOST_GENERATIONS).take_while(|_| !moving.is_empty()) {
            let draws: Vec<_> = (0..POPULATION).map(|_| strategy.draw()).collect();
            let tried = self.try_all(draws.iter().map(|draw| whole(&draw.point)).collect())?;
            let costs: Vec<f64> = tried.iter().map(|own| own.cost).collect();
            strategy.learn(&draws, &costs);
            best = (tried.into_iter())
                .fold(best, |best, own| std::cmp::min_by(best, own, Found::order));
            // A good start is not bettered at once, so it is the generations' own progress that counts.
            let least = costs.into_iter().fold(f64::MAX, f64::min);
            (mark, idle) = if least < mark - PROGRESS {
                (least, 0)
            } else {
                (mark, idle + 1)
            };
            let is_enough = best.standing.is_sound() && (reshaping || self.spent > self.allowed);
            if is_enough || idle > PATIENCE + moving.len() || strategy.spread() < 1e-3 {
                break;
            }
        }
        Ok(best)
    }

    fn try_all(&mut self, points: Vec<Vec<f64>>) -> Result<Vec<Found>, TuneError> {
        let space = &self.lab.problem.space;
        let values: Vec<Vec<f64>> = points.iter().map(|point| space.values(point)).collect();
        let estimates = &self.estimates;
        let tried: Vec<(Standing, f64)> = self.lab.ask(|problem| {
            let each = values.par_iter().map(|values| {
                let standing = problem.standing(values);
                let is_estimated = standing.is_stable() && !problem.reshapes(values);
                let in_seas = is_estimated.then(|| cost_in_seas(problem, estimates, values));
                let slack = SLACKNESS * standing.slackness / problem.rigs.len() as f64;
                (
                    standing,
                    problem.penalty(&standing) + slack + in_seas.unwrap_or(0.0),
                )
            });
            Ok(each.collect())
        })?;
        let in_seas: f64 = estimates.iter().map(|(_, own)| own.cost()).sum();
        let mut found = Vec::new();
        for ((point, values), (standing, cost)) in points.into_iter().zip(values).zip(tried) {
            let problem = &self.lab.problem;
            self.spent += problem.standing_cost(problem.reshapes(&values)) + in_seas;
            let cost = cost + THRIFT * point.iter().map(|at| at * at).sum::<f64>();
            (self.lab).record(("linear", self.generations), &values, &standing, Some(cost));
            found.push(Found {
                point,
                standing,
                cost,
            });
        }
        self.generations += 1;
        (self.lab.progress)(Progress::Linear {
            candidates: self.lab.candidates.len(),
            share: (self.spent / self.allowed).min(1.0),
        });
        Ok(found)
    }

    /// Takes in the design on which this point does worst, if it is not sound there.
    fn add_failed_design(&mut self, point: &[f64]) -> Result<bool, TuneError> {
        let values = self.lab.problem.space.values(point);
        let each: Vec<Standing> = self
            .lab
            .ask(|problem| Ok(problem.exact_standings(&values)))?;
        let problem = &mut self.lab.problem;
        let is_new = |design: &usize| problem.rigs.iter().all(|rig| rig.0 != *design);
        let failed = (0..each.len())
            .filter(|&design| !each[design].is_sound())
            .filter(is_new);
        let worst = failed.max_by(|&a, &b| each[a].penalty(1).total_cmp(&each[b].penalty(1)));
        let rig =
            worst.and_then(|design| Some((design, problem.rig(design, &problem.original())?)));
        Ok(rig.map(|rig| problem.rigs.push(rig)).is_some())
    }
}

impl Found {
    /// One that is sound comes before any that is not.
    fn order(&self, other: &Self) -> std::cmp::Ordering {
        let by_soundness = other.standing.is_sound().cmp(&self.standing.is_sound());
        by_soundness.then(self.cost.total_cmp(&other.cost))
    }
}

fn cost_in_seas(problem: &Problem, estimates: &[(Vec<usize>, Spectral)], values: &[f64]) -> f64 {
    let (mut samples, mut strains) = (Vec::new(), Vec::<Strain>::new());
    for ((lines, spectral), (_, rig)) in estimates.iter().zip(&problem.rigs) {
        strains.extend(spectral.strains(&rig.law(&problem.tuning.numbers, values)));
        samples.extend(lines.iter().map(|&line| Sample {
            line,
            rung: problem.seaway.lines[line].top(),
            weight: 1.0,
        }));
    }
    // Where none of the study's limits can be estimated, the guards are the best guide.
    if strains.iter().all(|strain| strain.limits == 0.0) {
        strains
            .iter_mut()
            .for_each(|strain| strain.limits = strain.guards);
    }
    problem.seaway.cost(&samples, &strains).clamp(-100.0, 100.0)
}
