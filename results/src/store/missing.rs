//! Names the runs that a campaign still lacks.

use super::shard::Deal;
use crate::progress::{Missing, as_ranges};
use crate::runs::{FIRST_ESTIMATE, Numbering, Segment, Slots, count};
use std::collections::BTreeSet;

/// The most conditions that are described one by one.
const MOST_NAMED: usize = 10;

impl Missing {
    pub(super) fn new(
        segments: impl Iterator<Item = Segment>,
        numbering: &Numbering,
        shards: Option<u32>,
    ) -> Self {
        let (mut runs, mut conditions, mut last) = (0, 0, None);
        let mut first: Vec<(usize, Slots)> = Vec::new();
        let deal = shards.map(|count| Deal::new(count, numbering));
        let mut owners = BTreeSet::new();
        for segment in segments {
            runs += segment.len();
            owners.extend(deal.iter().flat_map(|deal| deal.owners(&segment)));
            conditions += usize::from(last.replace(segment.condition) != Some(segment.condition));
            if conditions <= MOST_NAMED {
                first.resize(conditions, (segment.condition, Slots::new()));
                first[conditions - 1].1.insert(segment.runs);
            }
        }
        let in_words = |(condition, runs): (usize, Slots)| {
            let kinds = [
                ("run", 0..FIRST_ESTIMATE),
                ("estimate", FIRST_ESTIMATE..u64::MAX),
            ];
            let of_kinds = kinds.into_iter().filter_map(|(noun, all)| {
                let own = runs
                    .overlapping(&all)
                    .map(|own| own.start - all.start..own.end - all.start);
                let own: Slots = own.collect();
                let plural = if count(&own) == 1 { "" } else { "s" };
                (!own.is_empty()).then(|| format!("{noun}{plural} {}", as_ranges(&own, 8)))
            });
            let (what, which) = (
                numbering.study.describe(condition),
                Vec::from_iter(of_kinds).join("; "),
            );
            format!("condition {condition} ({what}): {which}")
        };
        let owners = owners.into_iter().map(|index| index..index + 1).collect();
        Self {
            runs,
            conditions,
            named: first.into_iter().map(in_words).collect(),
            shards: shards.map(|count| (owners, count)),
        }
    }
}
