//! Divides a campaign between processes that do not talk to each other.

use crate::runs::{Numbering, Segment, Slots};
use foilborne_study::Lines;
use std::fmt;
use std::str::FromStr;

/// Each shard gets at least this many blocks if it can, so that cheap and dear conditions mix.
const BLOCKS_PER_SHARD: u64 = 16;
const USUAL_BLOCK: u64 = 64;
/// Beyond this many blocks they grow, since each is a range of slots in memory.
const MOST_BLOCKS: u64 = 1 << 16;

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
    pub(super) fn slots(self, numbering: &Numbering) -> Slots {
        Deal::new(self.count, numbering).slots_of(self.index.into())
    }
}

/// A campaign cut into blocks, which are dealt like cards, starting one shard further on in each
/// round so that the deal cannot keep step with an axis of the sweep.
pub(super) struct Deal<'a> {
    numbering: &'a Numbering,
    shards: u64,
    /// In a search a block is of whole lines, since a line's next height depends on all the others.
    lines: Option<Lines>,
    /// In lines if there are any, and else in slots.
    block: u64,
}

impl<'a> Deal<'a> {
    pub fn new(shards: u32, numbering: &'a Numbering) -> Self {
        let (study, shards) = (&numbering.study, u64::from(shards));
        let lines = study.is_searched().then(|| Lines::of(study)).flatten();
        let (runs, conditions) = (study.runs(), study.condition_count() as u64);
        let size = |things: u64, wish: u64| wish.min(things / (shards * BLOCKS_PER_SHARD)).max(1);
        let total = numbering.total();
        let block = match &lines {
            Some(lines) => size(lines.count() as u64, conditions / MOST_BLOCKS),
            // Whole conditions, since stopping needs all their earlier runs.
            None if runs.is_adaptive() => runs.max * size(conditions, conditions / MOST_BLOCKS),
            None => size(total, USUAL_BLOCK.max(total / MOST_BLOCKS)),
        };
        Self {
            numbering,
            shards,
            lines,
            block,
        }
    }

    fn slots_of(&self, index: u64) -> Slots {
        let (numbering, block, shards) = (self.numbering, self.block, self.shards);
        // A search's conditions go through all lines at one height, and then at the next.
        let (things, slots_each) = match &self.lines {
            Some(lines) => (lines.count() as u64, numbering.study.runs().max),
            None => (numbering.total(), 1),
        };
        let own = (0..things.div_ceil(block * shards))
            .map(|round| (round * shards + (index + round) % shards) * block)
            .filter(|&start| start < things)
            .map(|start| start * slots_each..things.min(start + block) * slots_each);
        let passes = (0..numbering.total()).step_by((things * slots_each) as usize);
        passes
            .flat_map(|pass| own.clone().map(move |own| pass + own.start..pass + own.end))
            .collect()
    }

    /// The indices of the shards that own any of these runs, perhaps more than once.
    pub fn owners(&self, segment: &Segment) -> impl Iterator<Item = u64> {
        let Segment { condition, runs } = segment.clone();
        let things = match self
            .lines
            .as_ref()
            .map(|lines| lines.locate(condition).0 as u64)
        {
            Some(line) => line..line + 1,
            None if segment.is_of_estimates() => self.numbering.slots(condition, 0..1),
            None => self.numbering.slots(condition, runs),
        };
        let shards = self.shards;
        (things.start / self.block..things.end.div_ceil(self.block))
            .map(move |block| (block % shards + shards - block / shards % shards) % shards)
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
