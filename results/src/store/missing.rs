//! Names the runs that a campaign still lacks.

use super::Shard;
use crate::runs::{Numbering, Slots, count};
use std::fmt;

/// The most conditions that are described one by one.
const MOST_NAMED: usize = 10;

/// The runs that are wanted and not stored.
#[derive(Clone, Debug)]
pub struct Missing {
    pub runs: u64,
    pub conditions: usize,
    /// The first few conditions, each in a line of words.
    named: Vec<String>,
    /// If shards have been at work: the indices of the unfinished ones, and how many there are.
    shards: Option<(Slots, u32)>,
}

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
            let (what, which) = (numbering.study.describe(condition), listed(&runs, 8));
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

/// Numbers in the form of Slurm's `--array`, such as `0-3,7`.
fn listed(numbers: &Slots, most: usize) -> String {
    let ranges = numbers.iter().take(most).map(|range| match range.end - 1 {
        last if last == range.start => last.to_string(),
        last => format!("{}-{last}", range.start),
    });
    let more = (numbers.len() > most).then(|| "...".to_owned());
    ranges.chain(more).collect::<Vec<_>>().join(",")
}

impl fmt::Display for Missing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.runs, self.conditions) {
            (0, _) => return write!(f, "no runs are missing"),
            (1, _) => write!(f, "1 run is missing")?,
            (runs, 1) => write!(f, "{runs} runs of 1 condition are missing")?,
            (runs, conditions) => write!(f, "{runs} runs of {conditions} conditions are missing")?,
        }
        self.named
            .iter()
            .try_for_each(|line| write!(f, "\n  {line}"))?;
        if self.conditions > self.named.len() {
            write!(f, "\n  and {} more", self.conditions - self.named.len())?;
        }
        let Some((indices, shards)) = &self.shards else {
            return Ok(());
        };
        let (which, first) = (
            listed(indices, 1000),
            indices.first().map_or(0, |r| r.start),
        );
        match count(indices) {
            1 => write!(
                f,
                "\nshard {which} of {shards} is unfinished (--shard {first}/{shards})"
            ),
            _ => write!(
                f,
                "\nshards {which} of {shards} are unfinished (--shard {first}/{shards} and so on)"
            ),
        }
    }
}
