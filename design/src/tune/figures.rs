//! The figures by which the two crafts are compared, from any sample of the check's runs.

use super::Comparison;
use super::check::Flown;
use super::lab::Problem;
use super::limits::{Limit, Run};
use foilborne_study::tuning::Objective;
use foilborne_study::{Bound, Subject};

/// Where no event was seen, an exponential law starts from this share of the limit.
const UNSEEN: f64 = 0.1;

pub(super) struct Figures<'a> {
    pub problem: &'a Problem<'a>,
    /// One for each line.
    pub flown: &'a [Flown],
}

/// One craft in one condition.
struct Point {
    height: f64,
    /// One for each limit.
    estimates: Vec<Option<f64>>,
    /// The share of its runs.
    lost: f64,
}

impl Figures<'_> {
    /// What [`Self::of`] gives: the objective, the lost runs, and each limited quantity at its worst.
    pub fn blank(&self) -> Vec<Comparison> {
        let (name, unit, more_is_better) = match self.problem.seaway.objective {
            Objective::WorstShare => ("worst_share", "", false),
            Objective::Operability => ("operability_pct", "%", true),
            Objective::LimitingHs => ("limiting_hs_m", "m", true),
        };
        let blank = |name: &str, unit, more_is_better| Comparison {
            name: name.to_owned(),
            unit,
            more_is_better,
            ..Comparison::default()
        };
        let limits = self.problem.limits.all.iter().map(
            |Limit {
                 criterion,
                 is_guard,
                 ..
             }| Comparison {
                limit: Some(criterion.limit),
                is_guard: *is_guard,
                ..blank(
                    &criterion.name,
                    criterion.unit,
                    criterion.bound == Bound::AtLeast,
                )
            },
        );
        let first = [
            blank(name, unit, more_is_better),
            blank("lost_runs_pct", "%", false),
        ];
        first.into_iter().chain(limits).collect()
    }

    /// `craft` is 0 for the original and 1 for the winner. `drawn` has the runs to take on each line.
    pub fn of(&self, craft: usize, drawn: &[Vec<usize>]) -> Vec<Option<f64>> {
        let (lines, limits) = (self.points(craft, drawn), &self.problem.limits.all);
        let points = || lines.iter().flatten();
        let worst = |place: usize| {
            let each = points().filter_map(|point| point.estimates[place]);
            match limits[place].criterion.bound {
                Bound::AtMost => each.reduce(f64::max),
                Bound::AtLeast => each.reduce(f64::min),
            }
        };
        let objective = match self.problem.seaway.objective {
            Objective::WorstShare => {
                let stated = limits.iter().enumerate().filter(|(_, own)| !own.is_guard);
                let shares = stated.map(|(place, own)| Some(own.share(Some(worst(place)?))));
                // A condition whose every run was lost has no share to count.
                let is_known = points().all(|point| point.lost < 1.0);
                shares.flatten().reduce(f64::max).filter(|_| is_known)
            }
            Objective::Operability => {
                let each = lines.iter().zip(&self.problem.seaway.lines);
                Some(
                    100.0
                        * each
                            .map(|(points, line)| line.share_within(&self.allowed(points)))
                            .sum::<f64>(),
                )
            }
            Objective::LimitingHs => {
                let limit = |points: &Vec<Point>| match self.allowed(points).first() {
                    Some(&[0.0, top]) => top,
                    _ => 0.0,
                };
                lines.iter().map(limit).reduce(f64::min)
            }
        };
        let lost = 100.0 * points().map(|point| point.lost).sum::<f64>() / points().count() as f64;
        [objective, Some(lost)]
            .into_iter()
            .chain((0..limits.len()).map(worst))
            .collect()
    }

    /// The names of those that the winner breaks in a condition that it passes.
    pub fn broken_guards(&self, runs: usize) -> Vec<String> {
        let lines = self.points(1, &vec![Vec::from_iter(0..runs); self.flown.len()]);
        let passed = || lines.iter().flatten().filter(|point| self.passes(point));
        let guards = self
            .problem
            .limits
            .all
            .iter()
            .enumerate()
            .filter(|(_, own)| own.is_guard);
        let broken =
            guards.filter(|(place, own)| passed().any(|at| own.share(at.estimates[*place]) > 1.0));
        broken.map(|(_, own)| own.criterion.name.clone()).collect()
    }

    fn points(&self, craft: usize, drawn: &[Vec<usize>]) -> Vec<Vec<Point>> {
        let limits = &self.problem.limits;
        let of_line = |(line, drawn): (&Flown, &Vec<usize>)| {
            let point = |(&height, runs): (&f64, &Vec<Run>)| {
                let runs = drawn.iter().map(|&run| &runs[run]);
                let lost =
                    runs.clone().filter(|run| run.is_lost).count() as f64 / drawn.len() as f64;
                let mut estimates = limits.estimates(runs, limits.duration);
                // The few seconds before a certain crash would flatter the craft.
                for (estimate, limit) in estimates.iter_mut().zip(&limits.all) {
                    let is_metric = matches!(limit.criterion.subject, Subject::Metric(_));
                    estimate.take_if(|_| is_metric && lost == 1.0);
                }
                Point {
                    height,
                    estimates,
                    lost,
                }
            };
            line.heights
                .iter()
                .zip(&line.runs[craft])
                .map(point)
                .collect()
        };
        self.flown.iter().zip(drawn).map(of_line).collect()
    }

    fn is_lost(&self, point: &Point) -> bool {
        point.lost == 1.0 || (point.lost > 0.0 && !self.problem.limits.allow_losses())
    }

    fn passes(&self, point: &Point) -> bool {
        let mut limits = self.problem.limits.all.iter().zip(&point.estimates);
        !self.is_lost(point) && limits.all(|(own, &value)| own.is_guard || own.share(value) <= 1.0)
    }

    /// The ranges of height in which the craft may operate, by the rules of a campaign's envelope.
    fn allowed(&self, points: &[Point]) -> Vec<[f64; 2]> {
        let mut ranges = Vec::new();
        let mut first = 0_usize;
        for stretch in points.chunk_by(|a, b| self.passes(a) == self.passes(b)) {
            let (last, next) = (&stretch[stretch.len() - 1], first + stretch.len());
            if self.passes(last) {
                ranges.push([
                    (first.checked_sub(1))
                        .map_or(0.0, |below| self.edge(&stretch[0], &points[below])),
                    points
                        .get(next)
                        .map_or(last.height, |above| self.edge(last, above)),
                ]);
            }
            first = next;
        }
        ranges
    }

    /// Between a point that passes and one that does not. Motions grow linearly with the height, and
    /// events exponentially.
    fn edge(&self, within: &Point, beyond: &Point) -> f64 {
        let stated = self
            .problem
            .limits
            .all
            .iter()
            .enumerate()
            .filter(|(_, own)| !own.is_guard);
        let crossings = stated.map(|(place, own)| {
            match [within, beyond].map(|point| own.share(point.estimates[place])) {
                [_, ..=1.0] => 1.0,
                [start, end] if own.is_event() => {
                    let start = if start > 0.0 { start } else { UNSEEN };
                    -libm::log(start) / libm::log(end / start)
                }
                [start, end] => (1.0 - start) / (end - start),
            }
        });
        let share = crossings.fold(f64::from(!self.is_lost(beyond)), f64::min);
        within.height + share * (beyond.height - within.height)
    }
}
