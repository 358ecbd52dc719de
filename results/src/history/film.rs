//! A run as frames that can be played back: where the craft was, and the waves around it.

use super::events::{Episode, Episodes};
use foilborne_core::Flight;
use foilborne_core::sea::Component;

/// A film holds between half this many frames and this many, unless its run is short.
const MOST_FRAMES: usize = 24_000;
/// Seconds. Closer frames would show nothing more.
const SHORTEST_INTERVAL: f64 = 0.04;

/// The values of [`Film::CHANNELS`] at one time.
pub type Frame = [f64; Film::CHANNELS.len()];

/// What it takes to show a run in motion.
#[derive(Clone, Debug)]
pub struct Film {
    /// Evenly spaced, but for the last, which is the run's last step.
    pub frames: Vec<Frame>,
    pub episodes: Vec<Episode>,
    /// Earlier ones, for which there was no room.
    pub episodes_left_out: u64,
    /// With phases for the channels' own `time_s`, `x_m` and `y_m`.
    pub waves: Vec<Component>,
    /// The times between which the sea grows from calm, along a cubic smoothstep.
    pub ramp: [f64; 2],
}

impl Film {
    pub const CHANNELS: [&str; 8] = [
        "time_s",
        "x_m",
        "y_m",
        "heave_m",
        "roll_deg",
        "pitch_deg",
        "yaw_deg",
        "speed_m_s",
    ];
}

/// Makes a film from rows, in memory that does not grow with their number.
pub(super) struct Camera {
    columns: [usize; Film::CHANNELS.len()],
    frames: Vec<Frame>,
    last: Option<Frame>,
    rows: u64,
    rows_a_frame: u64,
    episodes: Episodes,
}

impl Camera {
    pub fn new(flight: &Flight) -> Self {
        let all = flight.channels();
        let column = |name| all.iter().position(|known| known == name);
        Self {
            columns: Film::CHANNELS.map(|name| column(name).expect("every flight has them")),
            frames: Vec::new(),
            last: None,
            rows: 0,
            rows_a_frame: (SHORTEST_INTERVAL / flight.step()).round().max(1.0) as u64,
            episodes: Episodes::new(flight),
        }
    }

    pub fn add(&mut self, row: &[f64]) {
        let frame = self.columns.map(|column| row[column]);
        if !frame.iter().all(|value| value.is_finite()) {
            return;
        }
        self.episodes.add(row);
        if self.rows.is_multiple_of(self.rows_a_frame) {
            if self.frames.len() == MOST_FRAMES {
                self.frames = self.frames.iter().copied().step_by(2).collect();
                self.rows_a_frame *= 2;
            }
            self.frames.push(frame);
        }
        self.rows += 1;
        self.last = Some(frame);
    }

    /// `start` is the time of the run's first step, whether or not that was filmed.
    pub fn finish(mut self, flight: &Flight, run: u64, start: f64) -> Film {
        self.frames.extend(self.last);
        self.frames.dedup();
        // The sea's own clock and origin are those of the first step.
        let condition = flight.condition();
        let travelled = match condition.manoeuvre.is_take_off() {
            true => 0.0,
            false => -start * condition.speed,
        };
        let mut waves = flight.strata().realise(condition.seed, run);
        for wave in &mut waves {
            wave.phase += wave.wavenumber * wave.heading.cos() * travelled + wave.frequency * start;
        }
        Film {
            frames: self.frames,
            episodes_left_out: self.episodes.left_out,
            episodes: self.episodes.finish(),
            waves,
            ramp: [start, start + (-start).max(flight.step()) / 2.0],
        }
    }
}
