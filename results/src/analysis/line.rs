//! The conditions as points on lines of rising wave height.

use super::Conditions;
use crate::statistics::{Judge, Point};
use foilborne_study::{Lines, Study};

/// Which runs a figure is worked out from: all, or one of their halves.
pub(super) type Half = Option<usize>;

/// What the envelope, operability and the ranking all draw on.
pub(super) struct Evidence<'a> {
    pub study: &'a Study,
    pub conditions: &'a Conditions,
    /// `None` without an axis of heights.
    pub lines: Option<&'a Lines>,
    pub judge: Judge,
}

impl Evidence<'_> {
    /// The conditions of a line that are flown or wanted, from the lowest up.
    pub fn line(&self, line: usize) -> Vec<usize> {
        let Some(lines) = self.lines else {
            return vec![line];
        };
        let summary = |condition: &usize| &self.conditions.summaries()[*condition];
        let all = (0..lines.heights().len()).map(|step| lines.condition(line, step));
        let mut wanted: Vec<usize> = all.filter(|each| !summary(each).skipped).collect();
        // A search always waits for some height, which would only sharpen what is known.
        let has_runs = |condition: &usize| summary(condition).runs() > 0;
        if self.study.is_searched() && wanted.last().is_some_and(has_runs) && has_runs(&wanted[0]) {
            wanted.retain(has_runs);
        }
        wanted
    }

    pub fn points(&self, conditions: &[usize], half: Half) -> Vec<Point> {
        let point = |&each: &usize| self.conditions.point(each, &self.judge.criteria, half);
        conditions.iter().map(point).collect()
    }
}
