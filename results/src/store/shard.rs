//! Divides a campaign between processes that do not talk to each other.

use crate::runs::{Numbering, Slots};
use foilborne_study::Lines;
use std::fmt;
use std::str::FromStr;

/// Each shard gets at least this many blocks if it can, so that cheap and dear conditions mix.
const BLOCKS_PER_SHARD: u64 = 16;
const LARGEST_BLOCK: u64 = 64;

/// One of several equal parts of a campaign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shard {
    index: u32,
    count: u32,
}

/// Text that does not name a shard.
#[derive(Debug, thiserror::Error)]
#[error("write I/N with I from 0 to N-1, such as 0/4 to 3/4 for four shards")]
pub struct BadShard;

impl Shard {
    /// `None` unless `index` is below `count`.
    pub fn new(index: u32, count: u32) -> Option<Self> {
        (index < count).then_some(Self { index, count })
    }

    /// From 0.
    pub fn index(self) -> u32 {
        self.index
    }

    pub fn count(self) -> u32 {
        self.count
    }

    /// Every slot that this shard may be asked to fly.
    ///
    /// Blocks are dealt like cards, starting one shard further on in each round so that the deal
    /// cannot keep step with an axis of the sweep.
    pub(super) fn slots(self, numbering: &Numbering) -> Slots {
        let (index, count) = (u64::from(self.index), u64::from(self.count));
        if let Some(lines) = searched_lines(numbering) {
            let all = 0..numbering.study.condition_count();
            let own = all.filter(|&each| dealt_to(block_of(each, &lines), count) == index);
            let runs = numbering.study.runs().max;
            return own.map(|each| numbering.slots(each, 0..runs)).collect();
        }
        let (block, total) = (block_size(self.count, numbering), numbering.total());
        (0..total.div_ceil(block * count))
            .map(|round| (round * count + (index + round) % count) * block)
            .filter(|&start| start < total)
            .map(|start| start..total.min(start + block))
            .collect()
    }

    /// The indices of the shards, of `count`, that own any of `slots`.
    pub(super) fn owners(count: u32, slots: &Slots, numbering: &Numbering) -> Slots {
        let (size, count) = (block_size(count, numbering), u64::from(count));
        let lines = searched_lines(numbering);
        let [runs, estimates] = numbering.apart(slots);
        let hunted = estimates
            .into_iter()
            .flat_map(|range| numbering.segments(range));
        (runs
            .into_iter()
            .chain(hunted.map(|each| numbering.slots(each.condition, 0..1))))
        .flat_map(|range| range.start / size..range.end.div_ceil(size))
        .map(|block| (lines.as_ref()).map_or(block, |lines| block_of(block as usize, lines)))
        .map(|block| dealt_to(block, count))
        .map(|index| index..index + 1)
        .collect()
    }
}

fn dealt_to(block: u64, shards: u64) -> u64 {
    (block % shards + shards - block / shards % shards) % shards
}

fn searched_lines(numbering: &Numbering) -> Option<Lines> {
    let study = &numbering.study;
    study.is_searched().then(|| Lines::of(study))?
}

/// In a search a block is a whole line, since its next height depends on all the others.
fn block_of(condition: usize, lines: &Lines) -> u64 {
    lines.locate(condition).0 as u64
}

/// With adaptive runs a block is a whole condition, since stopping needs all its earlier runs.
fn block_size(shards: u32, numbering: &Numbering) -> u64 {
    let runs = numbering.study.runs();
    match runs.is_adaptive() || numbering.study.is_searched() {
        true => runs.max,
        false => {
            (numbering.total() / (u64::from(shards) * BLOCKS_PER_SHARD)).clamp(1, LARGEST_BLOCK)
        }
    }
}

impl FromStr for Shard {
    type Err = BadShard;

    fn from_str(text: &str) -> Result<Self, BadShard> {
        let (index, count) = text.split_once('/').ok_or(BadShard)?;
        let number = |digits: &str| digits.trim().parse().map_err(|_| BadShard);
        Self::new(number(index)?, number(count)?).ok_or(BadShard)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
