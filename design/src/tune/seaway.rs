//! The study's conditions as lines of rising wave height, and what a craft's strain on them comes to.

use super::site;
use foilborne_study::tuning::Objective;
use foilborne_study::{Lines, Patch, Study};
use serde::{Deserialize, Serialize};

/// Of more lines, an even sample is taken.
const MOST_LINES: usize = 128;
/// The power of the norm that stands for the worst of the lines.
const SOFTNESS: f64 = 8.0;
/// For the search, a sea's odds of being operable fall as the eighth power of its height.
const EDGE_SQUARINGS: usize = 3;

/// The conditions that differ only in wave height.
pub(super) struct Line {
    /// Heights, rising, each with its condition. Without heights to sweep there is one, of 1.
    pub rungs: Vec<(f64, usize)>,
    /// The index of its craft and speed.
    pub design: usize,
    /// Those that the site has on this line, if the objective is operability.
    seas: Vec<Patch>,
}

pub(super) struct Seaway {
    pub objective: Objective,
    /// Without the seas that do not occur.
    pub lines: Vec<Line>,
    /// The share of the study's lines that were looked at.
    pub sampled: f64,
}

/// How hard one sea is on a craft.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Strain {
    /// Nearly the largest share of any of the study's limits.
    pub limits: f64,
    /// The same of the limits that `tune` adds: the servos' and the course's.
    pub guards: f64,
    /// The share of the runs that were lost, counting up to twice those that were lost early.
    pub lost: f64,
}

/// One line at one height, and the number of lines that it stands for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub line: usize,
    pub rung: usize,
    pub weight: f64,
}

/// A smooth stand-in for the largest of some shares.
pub(super) fn soft_max(shares: impl Iterator<Item = f64>) -> f64 {
    let sixteenth = |share: f64| (0..4).fold(share.clamp(0.0, 1e9), |power, _| power * power);
    (0..4).fold(shares.map(sixteenth).sum(), |root: f64, _| root.sqrt())
}

impl Strain {
    /// The factor by which the waves are too high, if all grew in proportion to them.
    pub fn excess(&self) -> f64 {
        let crashing = f64::from(self.lost > 0.0) * (1.2 + self.lost / 2.0);
        soft_max([self.limits, self.guards, crashing].into_iter()).max(1e-3)
    }
}

impl Line {
    pub fn top(&self) -> usize {
        self.rungs.len() - 1
    }

    /// The share of the time in its seas that are below this height, with a soft edge.
    pub fn share_below(&self, height: f64) -> f64 {
        let odds = |sea: f64| (0..EDGE_SQUARINGS).fold(sea / height, |power, _| power * power);
        let below = |patch: &Patch| {
            let [low, high] = patch.heights;
            let [first, second] = [0.25, 0.75].map(|along| odds(low + along * (high - low)));
            patch.share * (0.5 / (1.0 + first) + 0.5 / (1.0 + second))
        };
        self.seas.iter().map(below).sum()
    }

    /// The share of the time in its seas that are within these ranges of height.
    pub fn share_within(&self, ranges: &[[f64; 2]]) -> f64 {
        let each = |patch: &Patch| {
            ranges
                .iter()
                .map(|&range| patch.share_within(range))
                .sum::<f64>()
        };
        self.seas.iter().map(each).sum()
    }

    /// Keeps the heights up to the first that reaches this one.
    fn end_at(&mut self, height: f64) {
        let below = (self.rungs).partition_point(|rung| rung.0 < height * (1.0 - 1e-6));
        self.rungs.truncate(below + 1);
    }
}

impl Seaway {
    pub fn new(study: &Study, objective: Option<Objective>) -> Self {
        let ladder = Lines::of(study);
        let objective = objective.unwrap_or(match study.assessment().site {
            Some(_) => Objective::Operability,
            None if study.is_searched() => Objective::LimitingHs,
            None => Objective::WorstShare,
        });
        let all = ladder.as_ref().map_or(study.intact_count(), Lines::count);
        let kept = all.min(MOST_LINES);
        let line = |number: usize| {
            let index = spread(number, kept, all);
            let mut line = Line {
                rungs: ladder
                    .as_ref()
                    .map_or(vec![(1.0, index)], |own| rungs(own, index)),
                design: index % study.designs().len(),
                seas: Vec::new(),
            };
            line.rungs.first()?;
            let ceiling = ladder.as_ref().map_or(1.0, |own| own.ceiling(index));
            match objective {
                Objective::WorstShare => line.rungs.retain(|rung| rung.0 <= ceiling * (1.0 + 1e-6)),
                Objective::LimitingHs if ceiling > 0.0 => line.end_at(ceiling),
                Objective::LimitingHs => return None,
                Objective::Operability => {
                    line.seas = site::seas(study, index, all as f64 / kept as f64);
                    line.end_at(
                        line.seas
                            .iter()
                            .map(|sea| sea.heights[1])
                            .reduce(f64::max)?,
                    );
                }
            }
            (!line.rungs.is_empty()).then_some(line)
        };
        Self {
            objective,
            lines: (0..kept).filter_map(line).collect(),
            sampled: kept as f64 / all as f64,
        }
    }

    pub fn condition(&self, sample: &Sample) -> usize {
        self.lines[sample.line].rungs[sample.rung].1
    }

    /// The height at which a sample's line would be just within its limits.
    pub fn limit(&self, sample: &Sample, strain: &Strain) -> f64 {
        self.lines[sample.line].rungs[sample.rung].0 / strain.excess()
    }

    /// A smooth stand-in for the objective. Less is better, and 0.01 is about 1% of it.
    pub fn cost(&self, samples: &[Sample], strains: &[Strain]) -> f64 {
        let mean = |of: &dyn Fn(&Sample, &Strain) -> f64| {
            let each = samples.iter().zip(strains);
            let weighted = each.map(|(sample, strain)| sample.weight * of(sample, strain));
            weighted.sum::<f64>() / self.lines.len() as f64
        };
        let log_worst = |of: &dyn Fn(&Sample, &Strain) -> f64| {
            let powers = mean(&|sample, strain| libm::pow(of(sample, strain), SOFTNESS));
            libm::log(powers.max(1e-100)) / SOFTNESS
        };
        let lost = strains.iter().map(|strain| strain.lost).sum::<f64>() / strains.len() as f64;
        match self.objective {
            Objective::WorstShare => {
                let beyond = |_: &Sample, strain: &Strain| strain.guards.max(1.0);
                log_worst(&|_, strain| strain.limits.max(1e-6)) + log_worst(&beyond) + 5.0 * lost
            }
            Objective::LimitingHs => log_worst(&|at, strain| 1.0 / self.limit(at, strain)),
            Objective::Operability => {
                let operable =
                    mean(&|at, strain| self.lines[at.line].share_below(self.limit(at, strain)));
                // The second term leads on where every sea passes, or none does.
                let lowness = mean(&|at, strain| -libm::log(self.limit(at, strain)));
                -operable * self.lines.len() as f64 + 0.03 * lowness
            }
        }
    }
}

/// The heights that a campaign may fly. Calm water says nothing of waves, unless there is nothing else.
fn rungs(ladder: &Lines, line: usize) -> Vec<(f64, usize)> {
    let heights = ladder.heights();
    let calm = heights
        .partition_point(|&height| height <= 0.0)
        .min(heights.len() - 1);
    let rung = |step: usize| (heights[step].max(1e-6), ladder.condition(line, step));
    (calm..ladder.kept(line)).map(rung).collect()
}

/// The `number`th of `kept` places among `all`, by steps that fall in with no axis's length.
fn spread(number: usize, kept: usize, all: usize) -> usize {
    const GOLDEN: f64 = 0.618_033_988_749_895;
    let (start, end) = (number * all / kept, (number + 1) * all / kept);
    start + ((number as f64 * GOLDEN).fract() * (end - start) as f64) as usize
}
