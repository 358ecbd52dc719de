//! When the hull met the water and when a foil left it, read from a run's rows.

use foilborne_core::{Flight, column_of};
use std::collections::VecDeque;

/// The latest so many are kept, since it is the end of a run that people look at.
const MOST_EPISODES: usize = 2000;
/// A broach ends when the foil is this many chords under again, as it does in the run's count.
const RECOVERY_DEPTH: f64 = 0.25;

/// What went on during an [`Episode`]. Foils are given by their index in the craft.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Happening {
    HullContact,
    Broach(usize),
    /// Air or vapour covers a panel of the foil.
    Cavity(usize),
}

/// A stretch of a run, in counted seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Episode {
    pub happening: Happening,
    pub start: f64,
    pub end: f64,
}

/// Watches one channel, whose value times `sign` is negative during an episode.
struct Watch {
    happening: Happening,
    column: usize,
    sign: f64,
    /// An episode is over once that has come back up to this, so that hovering makes only one.
    release: f64,
    /// A foil that is dry from the start has not broached.
    armed: bool,
    open: Option<Episode>,
}

pub(super) struct Episodes {
    watches: Vec<Watch>,
    closed: VecDeque<Episode>,
    pub left_out: u64,
}

impl Episodes {
    pub fn new(flight: &Flight) -> Self {
        let (craft, channels) = (&flight.condition().craft, flight.channels());
        let mut watches = Vec::new();
        let mut watch = |happening, channel: &str, sign, release| {
            let column = channels.iter().position(|name| name == channel);
            watches.extend(column.map(|column| Watch {
                happening,
                column,
                sign,
                release,
                armed: !matches!(happening, Happening::Broach(_)),
                open: None,
            }));
        };
        if let Some(hull) = &craft.hull {
            let margin = hull.clear_margin;
            watch(Happening::HullContact, "hull_clearance_m", 1.0, margin);
        }
        for (index, foil) in craft.foils.iter().enumerate() {
            let recovery = RECOVERY_DEPTH * (foil.chord[0] + foil.chord[1]) / 2.0;
            let [depth, unwetted] = ["depth_m", "unwetted_pct"].map(|of| column_of(&foil.name, of));
            watch(Happening::Broach(index), &depth, 1.0, recovery);
            watch(Happening::Cavity(index), &unwetted, -1.0, 0.0);
        }
        Self {
            watches,
            closed: VecDeque::new(),
            left_out: 0,
        }
    }

    pub fn add(&mut self, row: &[f64]) {
        for watch in &mut self.watches {
            let (time, level) = (row[0], watch.sign * row[watch.column]);
            if level < 0.0 && watch.armed {
                let begun = Episode {
                    happening: watch.happening,
                    start: time,
                    end: time,
                };
                watch.open.get_or_insert(begun).end = time;
            } else if level >= watch.release {
                watch.armed = true;
                self.closed.extend(watch.open.take());
            }
        }
        while self.closed.len() > MOST_EPISODES {
            self.closed.pop_front();
            self.left_out += 1;
        }
    }

    /// In order of their starts.
    pub fn finish(self) -> Vec<Episode> {
        let open = self.watches.iter().filter_map(|watch| watch.open);
        let mut all: Vec<Episode> = self.closed.into_iter().chain(open).collect();
        all.sort_by(|a, b| a.start.total_cmp(&b.start));
        all
    }
}
