//! Short runs of candidates in the seas that decide the objective.
//!
//! Each line keeps an estimate of its limiting height. Runs go near that height, and more often on the
//! lines that matter more. Every trial has new seas, so that no candidate can be fitted to a few.

use super::TuneError;
use super::fleet::{Leg, Voyage};
use super::lab::{Lab, Problem};
use super::seaway::{Sample, Strain};
use foilborne_core::Manoeuvre;
use foilborne_study::tuning::Objective;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::BTreeMap;

/// Seconds counted and settled in a cruise, at most.
const DURATION: f64 = 120.0;
const SETTLE: f64 = 20.0;
/// The share of the runs that is spread evenly, in case a line matters more than it seems to.
const EVENLY: f64 = 0.25;
/// Estimated CPU seconds to make a flight ready.
const PREPARING: f64 = 1e-3;

pub(super) struct Trials {
    pub voyage: Voyage,
    /// For each line, the height at which the latest candidates were just within the limits.
    pub heights: Vec<f64>,
    /// See [`Leg::band_top`]; one for each line.
    band_tops: Vec<Option<f64>>,
    /// Estimated CPU seconds for one run.
    pub run_cost: f64,
    runs_drawn: u64,
    random: ChaCha8Rng,
}

impl Trials {
    /// Finds each line's limit for this candidate.
    pub fn new(lab: &mut Lab, values: &[f64], seed: u64) -> Result<Self, TuneError> {
        let problem = &lab.problem;
        let (first, lines) = (problem.study.condition(0), &problem.seaway.lines);
        let is_steady = first.manoeuvre == Manoeuvre::Cruise
            && first.schedule.is_empty()
            && first.disturbance == Default::default();
        let voyage = Voyage {
            seed,
            duration: if is_steady {
                DURATION.min(first.duration)
            } else {
                first.duration
            },
            settle: if is_steady { SETTLE } else { f64::MAX },
        };
        let (band_tops, costs) = survey(problem, voyage, values);
        let mut trials = Self {
            voyage,
            heights: lines
                .iter()
                .map(|line| line.rungs[line.top()].0 / 2.0)
                .collect(),
            band_tops,
            run_cost: PREPARING + costs / lines.len() as f64,
            runs_drawn: 0,
            random: ChaCha8Rng::seed_from_u64(seed),
        };
        for trust in [1.0, 0.7] {
            let all = 0..trials.heights.len();
            let picks = all
                .map(|line| (trials.sample(&lab.problem, line, 1.0), 1))
                .collect();
            trials.fly(lab, &[values.to_vec()], picks, trust)?;
        }
        Ok(trials)
    }

    /// The cost of each candidate over about this many runs, which they all share.
    pub fn costs(
        &mut self,
        lab: &mut Lab,
        candidates: &[Vec<f64>],
        runs: usize,
    ) -> Result<Vec<f64>, TuneError> {
        let chances = self.chances(&lab.problem);
        let mut picks: BTreeMap<usize, u64> = BTreeMap::new();
        let (mut reached, offset) = (0.0, self.random.random::<f64>());
        for (line, chance) in chances.iter().enumerate() {
            let before = (reached + offset).floor();
            reached += chance * runs as f64;
            picks.insert(line, ((reached + offset).floor() - before) as u64);
        }
        let picked = picks.into_iter().filter(|&(_, count)| count > 0);
        let picks = picked.map(|(line, count)| {
            let weight = count as f64 / (chances[line] * runs as f64);
            (self.sample(&lab.problem, line, weight), count)
        });
        let picks = picks.collect();
        self.fly(lab, candidates, picks, 0.3)
    }

    /// They add up to 1.
    fn chances(&self, problem: &Problem) -> Vec<f64> {
        let seaway = &problem.seaway;
        let lines = seaway.lines.iter().zip(&self.heights);
        let stakes: Vec<f64> = lines
            .map(|(line, &height)| match seaway.objective {
                Objective::Operability => {
                    line.share_below(1.3 * height) - line.share_below(height / 1.3)
                }
                Objective::LimitingHs => libm::pow(height, -6.0),
                Objective::WorstShare => libm::pow(line.rungs[line.top()].0 / height, 6.0),
            })
            .map(|stake| stake.max(1e-30))
            .collect();
        let (total, even) = (stakes.iter().sum::<f64>(), EVENLY / stakes.len() as f64);
        stakes
            .iter()
            .map(|stake| even + (1.0 - EVENLY) * stake / total)
            .collect()
    }

    /// At one of the swept heights on either side of the line's limit, or at the highest if it is the
    /// worst share that counts.
    fn sample(&mut self, problem: &Problem, line: usize, weight: f64) -> Sample {
        let (own, height) = (&problem.seaway.lines[line], self.heights[line]);
        let above = own
            .rungs
            .partition_point(|rung| rung.0 < height)
            .min(own.top());
        let (low, high) = (own.rungs[above.saturating_sub(1)].0, own.rungs[above].0);
        let goes_below = low + self.random.random::<f64>() * (high - low) > height;
        let rung = match problem.seaway.objective {
            Objective::WorstShare => own.top(),
            _ => above.saturating_sub(usize::from(goes_below)),
        };
        Sample { line, rung, weight }
    }

    /// Each pick has its number of runs. `trust` is how far the lines' heights move towards what is seen.
    fn fly(
        &mut self,
        lab: &mut Lab,
        candidates: &[Vec<f64>],
        picks: Vec<(Sample, u64)>,
        trust: f64,
    ) -> Result<Vec<f64>, TuneError> {
        let leg = |(sample, count): &(Sample, u64)| {
            self.runs_drawn += count;
            Leg {
                condition: lab.problem.seaway.condition(sample),
                runs: self.runs_drawn - count..self.runs_drawn,
                band_top: self.band_tops[sample.line],
            }
        };
        let (legs, voyage): (Vec<Leg>, _) = (picks.iter().map(leg).collect(), self.voyage);
        let strains: Vec<Vec<Strain>> = lab.ask(|problem| {
            let as_heights = problem.seaway.objective != Objective::WorstShare;
            let strain = |runs: &Vec<_>| problem.limits.strain(runs, voyage.duration, as_heights);
            let flown = voyage.fly(problem, candidates, &legs)?;
            Ok(flown
                .iter()
                .map(|own| own.iter().map(strain).collect())
                .collect())
        })?;
        let (seaway, samples) = (&lab.problem.seaway, picks.into_iter().map(|pick| pick.0));
        let samples: Vec<Sample> = samples.collect();
        for (place, sample) in samples.iter().enumerate() {
            let mut seen: Vec<f64> = strains
                .iter()
                .map(|own| seaway.limit(sample, &own[place]))
                .collect();
            seen.sort_by(f64::total_cmp);
            let height = &mut self.heights[sample.line];
            *height *= libm::pow(seen[seen.len() / 2] / *height, trust);
        }
        Ok(strains
            .iter()
            .map(|own| seaway.cost(&samples, own))
            .collect())
    }
}

/// The top of the band that a candidate chooses on each line, and the sum of the costs of a run on each.
pub(super) fn survey(problem: &Problem, voyage: Voyage, values: &[f64]) -> (Vec<Option<f64>>, f64) {
    let legs = problem.seaway.lines.iter().map(|line| Leg {
        condition: line.rungs[line.top()].1,
        runs: 0..1,
        band_top: None,
    });
    let flights = voyage
        .flights(problem, &[values.to_vec()], &legs.collect::<Vec<_>>())
        .remove(0);
    let tops = flights
        .iter()
        .map(|flight| Some(flight.as_ref()?.strata().band()?[1]));
    (
        tops.collect(),
        flights.iter().flatten().map(|flight| flight.cost()).sum(),
    )
}
