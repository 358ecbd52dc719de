//! Names the runs that a campaign still lacks.

use super::Shard;
use crate::progress::{Missing, as_ranges};
use crate::runs::{Numbering, Slots, count};

/// The most conditions that are described one by one.
const MOST_NAMED: usize = 10;

impl Missing {
    pub(super) fn new(slots: &Slots, numbering: &Numbering, shards: Option<u32>) -> Self {
        let (mut conditions, mut last) = (0, None);
        let mut first: Vec<(usize, Slots)> = Vec::new();
        for segment in slots
            .iter()
            .flat_map(|range| numbering.segments(range.clone()))
        {
            conditions += usize::from(last.replace(segment.condition) != Some(segment.condition));
            if conditions <= MOST_NAMED {
                first.resize(conditions, (segment.condition, Slots::new()));
                first[conditions - 1].1.insert(segment.runs);
            }
        }
        let in_words = |(condition, runs): (usize, Slots)| {
            let (what, which) = (numbering.study.describe(condition), as_ranges(&runs, 8));
            let noun = if count(&runs) == 1 { "run" } else { "runs" };
            format!("condition {condition} ({what}): {noun} {which}")
        };
        Self {
            runs: count(slots),
            conditions,
            named: first.into_iter().map(in_words).collect(),
            shards: shards.map(|count| (Shard::owners(count, slots, numbering), count)),
        }
    }
}
