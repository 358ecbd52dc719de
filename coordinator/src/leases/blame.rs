//! Telling a chunk that kills workers from one that was unlucky.
//!
//! A lost worker held many chunks, so a loss proves nothing. A chunk lost twice is a suspect, and
//! is flown alone from then on; only losses when alone are strikes. Where workers are killed from
//! outside, innocent chunks get strikes too, and show it by finishing later. The limit rises with
//! the most strikes that any chunk has lived down.

use std::fmt;

const LOSSES_OF_A_SUSPECT: u32 = 2;

/// What happened to the workers that held one chunk.
#[derive(Default)]
pub struct Record {
    losses: u32,
    strikes: u32,
    last_reason: String,
}

impl Record {
    pub fn lose(&mut self, was_alone: bool, reason: &str) {
        self.losses += 1;
        self.strikes += u32::from(was_alone);
        reason.clone_into(&mut self.last_reason);
    }

    pub fn is_suspect(&self) -> bool {
        self.losses >= LOSSES_OF_A_SUSPECT
    }
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (losses, reason) = (self.losses, &self.last_reason);
        write!(f, "tries that failed: {losses}; the last: {reason}")
    }
}

/// How many strikes make a chunk guilty.
pub struct Blame {
    crash_limit: u32,
    most_lived_down: u32,
}

impl Blame {
    pub fn new(crash_limit: u32) -> Self {
        Self {
            crash_limit: crash_limit.max(1),
            most_lived_down: 0,
        }
    }

    pub fn is_guilty(&self, record: &Record) -> bool {
        record.strikes >= self.crash_limit.saturating_mul(1 + self.most_lived_down)
    }

    /// Learns from a chunk that has been stored. Whether the limit rose.
    pub fn acquit(&mut self, record: &Record) -> bool {
        let rises = record.strikes > self.most_lived_down;
        self.most_lived_down = self.most_lived_down.max(record.strikes);
        rises
    }
}
