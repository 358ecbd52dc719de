//! How far a campaign has come, and which runs it still lacks.

use rangemap::RangeSet;
use std::fmt;

/// How far a campaign, or one shard of it, has come. All are numbers of runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    /// Wanted and stored.
    pub done: u64,
    /// Known to be needed. With adaptive runs it grows as results come in.
    pub wanted: u64,
    /// What `wanted` would be if every condition that has not stopped went on to its maximum.
    pub most: u64,
}

impl Progress {
    pub fn is_complete(&self) -> bool {
        self.done == self.wanted
    }
}

/// The runs that are wanted and not stored.
#[derive(Clone, Debug)]
pub struct Missing {
    pub runs: u64,
    pub conditions: usize,
    /// The first few conditions, each in a line of words.
    pub(crate) named: Vec<String>,
    /// If shards have been at work: the indices of the unfinished ones, and how many there are.
    pub(crate) shards: Option<(RangeSet<u64>, u32)>,
}

/// Numbers in the form of Slurm's `--array`, such as `0-3,7`.
pub(crate) fn as_ranges(numbers: &RangeSet<u64>, most: usize) -> String {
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
            as_ranges(indices, 1000),
            indices.first().map_or(0, |r| r.start),
        );
        match indices.iter().cloned().flatten().take(2).count() {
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
