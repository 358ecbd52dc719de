//! Finds out whose claims are alive by watching them all at once. It reads no time of day: on many
//! shared file systems a file's time is that of its writer's clock.

use super::claim::{Claim, Life};
use super::{BEAT, LOOK_AGAIN, unless_absent};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{fs, io, thread};

/// Gives each living claim as soon as it is known to be so, and ends when the rest are dead.
pub struct Watch {
    /// Still to be looked at in this round, and in the next.
    rounds: [Vec<Watched>; 2],
    start: Instant,
    dying: Duration,
    silence: Duration,
}

struct Watched {
    claim: Claim,
    path: PathBuf,
    first_beat: Vec<u8>,
}

impl Watch {
    /// A process of this machine must outlast `dying`, and any other must beat within `silence`.
    pub fn new(
        locks: &Path,
        claims: &[Claim],
        dying: Duration,
        silence: Duration,
    ) -> io::Result<Self> {
        let mut watched = Vec::new();
        for claim in claims.iter().cloned() {
            let path = locks.join(claim.file_name());
            if let Some(first_beat) = unless_absent(fs::read(&path))? {
                watched.push(Watched {
                    claim,
                    path,
                    first_beat,
                });
            }
        }
        Ok(Self {
            rounds: [watched, Vec::new()],
            start: Instant::now(),
            dying,
            silence,
        })
    }

    fn look(&self, watched: &Watched) -> io::Result<Life> {
        let waited = self.start.elapsed();
        let Some(beat) = unless_absent(fs::read(&watched.path))? else {
            return Ok(Life::Dead);
        };
        Ok(match watched.claim.life() {
            Life::Alive if waited < self.dying => Life::Unknown,
            Life::Unknown if beat != watched.first_beat => Life::Alive,
            Life::Unknown if waited >= self.silence => Life::Dead,
            life => life,
        })
    }
}

impl Iterator for Watch {
    type Item = io::Result<Claim>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            while let Some(watched) = self.rounds[0].pop() {
                match self.look(&watched) {
                    Ok(Life::Alive) => return Some(Ok(watched.claim)),
                    Ok(Life::Unknown) => self.rounds[1].push(watched),
                    Ok(Life::Dead) => {}
                    Err(error) => return Some(Err(error)),
                }
            }
            self.rounds.swap(0, 1);
            self.rounds[0].first()?;
            thread::sleep((self.start.elapsed() / 8).clamp(LOOK_AGAIN, BEAT / 5));
        }
    }
}
