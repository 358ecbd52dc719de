//! Which heights of a line to fly next, and with how many runs.

use crate::statistics::crossing::Ascent;
use crate::statistics::{Judge, Lies, Point, Reading, usage};
use foilborne_study::Runs;

/// The first look at a line parts it into this many stretches, or fewer.
const STRETCHES: usize = 8;
/// Fewer runs than this say too little of their own spread to steer by.
const FEWEST_RUNS: u64 = 4;
/// A criterion that uses this share of its limit, and then less in a higher sea, may break between.
const WORRYING_USAGE: f64 = 0.5;
/// For widths of exactly one step.
const SLACK: f64 = 1.0 + 1e-6;

/// A step of the line, and the runs that it is to have in all.
pub(super) type Order = (usize, u64);

pub(super) struct Rule {
    pub judge: Judge,
    pub runs: Runs,
    /// Evenly spaced, by step.
    pub heights: Vec<f64>,
}

/// The heights that have been flown, from the lowest up.
struct Line<'a> {
    rule: &'a Rule,
    steps: &'a [usize],
    points: &'a [Point],
}

impl Rule {
    /// The runs that a height gets at first. A plain number of runs is for those beside the limit.
    pub fn first_runs(&self) -> u64 {
        match self.runs.is_adaptive() {
            true => self.runs.min,
            false => (self.runs.max / 4).max(FEWEST_RUNS).min(self.runs.max),
        }
    }

    /// The numbers of runs at which a height is looked at.
    pub fn looks_at(&self, runs: u64) -> bool {
        let first = self.first_runs();
        runs == self.runs.max || (runs.is_multiple_of(first) && (runs / first).is_power_of_two())
    }

    /// The steps that are flown first, of a line with `kept` heights. All lines share them.
    pub fn ladder(&self, kept: usize) -> impl Iterator<Item = usize> + use<> {
        let stride = (self.heights.len() - 1).div_ceil(STRETCHES);
        let top = kept.checked_sub(1);
        (0..top.unwrap_or(0)).step_by(stride).chain(top)
    }

    /// Nothing, once the limit is found.
    pub fn orders(&self, steps: &[usize], points: &[Point]) -> Vec<Order> {
        let line = Line {
            rule: self,
            steps,
            points,
        };
        let [best, harsh, lenient] = Reading::ALL.map(|each| self.judge.ascend(points, each));
        let closer: Vec<Order> = (line.close_in(best).into_iter())
            .chain(line.humps(best.cleared))
            .collect();
        if !closer.is_empty() {
            return closer;
        }
        let is_sharp = self.is_sharp(best, harsh, lenient);
        let enough = if is_sharp {
            self.runs.min
        } else {
            self.runs.max
        };
        let beside = best.cleared.saturating_sub(1)..points.len().min(best.cleared + 1);
        let surer: Vec<Order> = (beside.filter(|&place| points[place].runs() < enough))
            .filter_map(|place| line.more_runs(place))
            .collect();
        if is_sharp || !surer.is_empty() {
            return surer;
        }
        let near = self.resolution().max((lenient.hs - harsh.hs) / 4.0);
        let low = line.narrow(
            harsh,
            Some(harsh.cleared),
            harsh.cleared.checked_sub(1),
            near,
        );
        let high = line.narrow(
            lenient,
            lenient.cleared.checked_sub(1),
            Some(lenient.cleared),
            near,
        );
        low.into_iter().chain(high).collect()
    }

    fn resolution(&self) -> f64 {
        self.heights[1] - self.heights[0]
    }

    /// Whether the interval is as narrow as was asked, or wholly outside the sweep.
    fn is_sharp(&self, best: Ascent, harsh: Ascent, lenient: Ascent) -> bool {
        let precise = 2.0 * self.runs.precision.unwrap_or(0.0) * best.hs;
        harsh.lies == lenient.lies
            && lenient.hs - harsh.hs <= precise.max(self.resolution()) * SLACK
    }
}

impl Line<'_> {
    fn is_lost(&self, place: usize) -> bool {
        self.rule.judge.loss(&self.points[place]).is_some()
    }

    /// Twice the runs, unless they are at their most or cannot change the verdict.
    fn more_runs(&self, place: usize) -> Option<Order> {
        let (runs, most) = (self.points.get(place)?.runs(), self.rule.runs.max);
        (runs < most && !self.is_lost(place)).then_some((self.steps[place], most.min(2 * runs)))
    }

    /// A new height between the point in this place and the next, near `hs` or else half way. It
    /// keeps a quarter of the gap from both, so that a poor guess still narrows it.
    fn between(&self, place: usize, hs: Option<f64>) -> Option<Order> {
        let (low, high) = (self.steps[place], *self.steps.get(place + 1)?);
        let margin = ((high - low) / 4).max(1);
        let step_of = |hs: f64| ((hs - self.rule.heights[0]) / self.rule.resolution()).round();
        let step = hs.map_or(low.midpoint(high), |hs| step_of(hs) as usize);
        let runs = self.points[place].runs().min(self.points[place + 1].runs());
        (high - low > 1).then(|| (step.clamp(low + margin, high - margin), runs))
    }

    /// Until the limit lies between neighbouring heights.
    fn close_in(&self, best: Ascent) -> Option<Order> {
        let (below, above) = (best.cleared.checked_sub(1)?, best.cleared);
        let runs = self.points.get(above)?.runs();
        match self.is_lost(above) {
            // The run that was lost may not have been flown in the lower sea yet.
            true if self.points[below].runs() < runs => Some((self.steps[below], runs)),
            true => self.between(below, None),
            false => self.between(below, Some(best.hs)),
        }
    }

    /// The heights on either side of each peak of a criterion below the limit.
    fn humps(&self, cleared: usize) -> impl Iterator<Item = Order> {
        let (judge, points) = (&self.rule.judge, self.points);
        let is_peak = move |place: usize, each: usize| {
            let at = |place: usize, reading| judge.excess(&points[place], each, reading);
            usage(points[place].estimates[each], &judge.criteria[each]) >= WORRYING_USAGE
                && at(place, Reading::Lenient) > at(place + 1, Reading::Harsh)
                && at(place, Reading::Best) >= at(place.saturating_sub(1), Reading::Best)
        };
        (0..cleared.min(points.len() - 1))
            .filter(move |&place| (0..judge.criteria.len()).any(|each| is_peak(place, each)))
            .flat_map(|place| place.saturating_sub(1)..=place)
            .filter_map(|place| self.between(place, None))
    }

    /// Works on one end of the interval, which lies between the `inner` point, on the limit's side,
    /// and the `outer`. It is left alone once it is `near` a point with all its runs.
    fn narrow(
        &self,
        end: Ascent,
        inner: Option<usize>,
        outer: Option<usize>,
        near: f64,
    ) -> Option<Order> {
        let inner = inner?;
        self.more_runs(inner).or_else(|| {
            let outer = outer.filter(|_| end.lies == Lies::WithinSweep)?;
            let is_near = |place: usize| (self.points[place].hs - end.hs).abs() <= near * SLACK;
            match (is_near(inner), is_near(outer)) {
                (true, _) => None,
                (false, true) => self.between(inner.min(outer), None),
                (false, false) => self.between(inner.min(outer), Some(end.hs)),
            }
        })
    }
}
