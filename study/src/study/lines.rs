//! The sweep as lines: conditions that differ only in wave height, and how high their seas get.

use super::{Overlay, Study};
use crate::environment::{BREAKING, STEEPEST_SEEN};
use crate::problem::Report;
use crate::sweep::{LeaveOut, Role};
use foilborne_core::GRAVITY;
use std::collections::HashMap;
use std::f64::consts::TAU;

/// Heights this close, as a share of their size, are the same.
const SAME_HEIGHT: f64 = 1e-6;

/// Lines are numbered as their conditions at the first height of the axis are. A *step* is a
/// height's place among all, from the lowest up. A failed craft's conditions go with the
/// intact one's, and have no lines of their own.
#[derive(Clone, Debug)]
pub struct Lines {
    /// The place on the axis of each step.
    places: Vec<usize>,
    /// The step of each place on the axis.
    steps: Vec<usize>,
    heights: Vec<f64>,
    reaches: Vec<Reach>,
    /// The intact craft and each failure.
    crafts: usize,
}

#[derive(Clone, Copy, Debug)]
struct Reach {
    ceiling: f64,
    kept: usize,
}

impl Lines {
    /// `None` unless the study has an axis of wave heights.
    pub fn of(study: &Study) -> Option<Self> {
        let axis = (study.axes().first()).filter(|axis| axis.role == Role::Height)?;
        let count = study.intact_count() / axis.values.len();
        let mut places: Vec<usize> = (0..axis.values.len()).collect();
        places.sort_by(|&a, &b| axis.values[a].total_cmp(&axis.values[b]));
        let mut steps: Vec<usize> = (0..places.len()).collect();
        steps.sort_by_key(|&step| places[step]);
        let height = |&place: &usize| study.wave_height(place * count);
        let heights: Vec<f64> = places.iter().map(height).collect();

        let mut known = HashMap::new();
        let reach = |line: usize| {
            let mut sea = study.coordinates(line);
            for (place, axis) in sea.iter_mut().zip(study.axes()) {
                *place *= usize::from(matches!(axis.role, Role::Period | Role::Environment));
            }
            let entry = known.entry(study.index_at(&sea));
            *entry.or_insert_with(|| Reach::new(study, line, &heights))
        };
        let mut reaches: Vec<Reach> = (0..count).map(reach).collect();
        // A study of nothing but such seas means them.
        if reaches.iter().all(|reach| reach.ceiling < heights[0]) {
            (reaches.iter_mut()).for_each(|reach| reach.ceiling = f64::INFINITY);
        }
        Some(Self {
            places,
            steps,
            heights,
            reaches,
            crafts: study.condition_count() / study.intact_count(),
        })
    }

    pub fn count(&self) -> usize {
        self.reaches.len()
    }

    /// In metres, by step.
    pub fn heights(&self) -> &[f64] {
        &self.heights
    }

    /// A condition of the intact craft, and the same with each failure.
    pub fn with_failures(&self, condition: usize) -> impl ExactSizeIterator<Item = usize> + use<> {
        let intact = self.count() * self.heights.len();
        (0..self.crafts).map(move |craft| craft * intact + condition)
    }

    /// Of the intact craft.
    pub fn condition(&self, line: usize, step: usize) -> usize {
        self.places[step] * self.count() + line
    }

    /// The line and the step of a condition.
    pub fn locate(&self, condition: usize) -> (usize, usize) {
        (
            condition % self.count(),
            self.steps[condition / self.count() % self.steps.len()],
        )
    }

    /// The highest sea that occurs at a line's period: by the scatter table if there is one, and
    /// else by the steepness of real seas. Infinite if neither bounds it.
    pub fn ceiling(&self, line: usize) -> f64 {
        self.reaches[line].ceiling
    }

    /// Whether a condition's sea is no higher than its line's ceiling.
    pub fn occurs(&self, condition: usize) -> bool {
        let (line, step) = self.locate(condition);
        self.heights[step] <= self.ceiling(line) * (1.0 + SAME_HEIGHT)
    }

    /// How many of a line's heights, from the lowest, are not left out.
    pub fn kept(&self, line: usize) -> usize {
        self.reaches[line].kept
    }

    /// The conditions that `leave_out` spares.
    pub fn left_out(&self) -> impl Iterator<Item = usize> {
        (0..self.count()).flat_map(move |line| {
            (self.kept(line)..self.heights.len())
                .flat_map(move |step| self.with_failures(self.condition(line, step)))
        })
    }
}

impl Reach {
    fn new(study: &Study, line: usize, heights: &[f64]) -> Self {
        let at = study.coordinates(line);
        let period = (study.axes().iter()).position(|axis| axis.role == Role::Period);
        // A regular wave has no Hs, and one that would break is refused.
        let sea = study.environment.summary(&at);
        let peak_length =
            (period.and(sea.hs).and(sea.tp)).map_or(f64::INFINITY, |tp| GRAVITY * tp * tp / TAU);
        let breaks = BREAKING * peak_length;
        let (overlay, place) = (Overlay::new(study, line), period.map_or(0, |axis| at[axis]));
        let at_site = (overlay.as_ref()).map(|overlay| overlay.highest_at(place).min(breaks));

        // Up to the first that reaches it, so that every sea below lies between two that are flown.
        let reaching = |height: f64| {
            let below = heights.partition_point(|&each| each < height * (1.0 - SAME_HEIGHT));
            heights.len().min(below + usize::from(height > 0.0))
        };
        let kept_despite = |rule: &LeaveOut| match rule {
            LeaveOut::Steep => reaching((STEEPEST_SEEN * peak_length).max(at_site.unwrap_or(0.0)))
                .min(heights.partition_point(|&each| each <= breaks)),
            LeaveOut::Absent => {
                let patches = overlay.iter().flat_map(Overlay::patches);
                let weighed = patches.filter(|patch| patch.period == Some(place));
                let tops = weighed.map(|patch| patch.heights[1]);
                reaching(tops.fold(at_site.unwrap_or(f64::INFINITY), f64::max))
            }
        };
        let kept = study.sweep.leave_out.iter().map(kept_despite).min();
        Self {
            ceiling: at_site.unwrap_or(STEEPEST_SEEN * peak_length),
            kept: kept.unwrap_or(heights.len()),
        }
    }
}

/// Refuses a `leave_out` that has nothing to go by, or that leaves nothing.
pub(super) fn check(study: &Study, report: &mut Report) {
    let (rules, node) = (&study.sweep.leave_out, &study.tree["sweep"]["leave_out"]);
    if rules.is_empty() {
        return;
    }
    let is_of_hs = study.sweep.line("hs").or(study.sweep.line("wind_speed"));
    let (cause, help) = match is_of_hs.and_then(|_| Lines::of(study)) {
        None => ("leave_out needs a random sea with an hs", "remove it"),
        Some(_) if rules.contains(&LeaveOut::Absent) && study.assessment.site.is_none() => (
            "seas that are absent cannot be left out without a scatter table",
            "add scatter = \"...\" under [operability]",
        ),
        Some(lines) if (0..lines.count()).all(|line| lines.kept(line) == 0) => (
            "leave_out leaves no sea to fly",
            "sweep lower heights, or the periods that the site has",
        ),
        Some(_) => return,
    };
    report.error(node, cause).help(help);
}
