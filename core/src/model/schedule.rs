//! The set points that a schedule of commands gives over time.

use super::Instant;
use super::assembly::Assembly;
use super::state::{Rates, State};
use crate::craft::Command;
use crate::number::{Real, lanewise, shared};

/// Commanded changes from trim, in SI units and radians.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SetPoints<R> {
    pub height: R,
    pub pitch: R,
    pub roll: R,
    pub speed: R,
    pub turn_rate: R,
}

impl<R: Real> SetPoints<R> {
    #[inline(always)]
    pub fn trimmed() -> Self {
        let zero = R::zero();
        Self {
            height: zero,
            pitch: zero,
            roll: zero,
            speed: zero,
            turn_rate: zero,
        }
    }

    #[inline(always)]
    pub fn of(&mut self, command: Command) -> &mut R {
        match command {
            Command::Height => &mut self.height,
            Command::Pitch => &mut self.pitch,
            Command::Roll => &mut self.roll,
            Command::Speed => &mut self.speed,
            Command::TurnRate => &mut self.turn_rate,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Schedule<R> {
    ramps: Vec<Ramp<R>>,
    /// The state that holds the commanded heading, if the schedule turns.
    pub course: Option<usize>,
}

lanewise!(Schedule: ramps, course);

#[derive(Clone, Debug)]
struct Ramp<R> {
    command: Command,
    start: R,
    rate: R,
    change: R,
}

lanewise!(Ramp: command, start, rate, change);
shared!(Command);

/// A step is a ramp this short, in seconds.
const SHORTEST_RAMP: f64 = 1e-9;

impl Schedule<f64> {
    pub(super) fn new(assembly: &mut Assembly) -> Self {
        let ramps: Vec<_> = (assembly.condition.schedule.iter())
            .map(|ramp| Ramp {
                command: ramp.command,
                start: ramp.start,
                rate: 1.0 / ramp.length.max(SHORTEST_RAMP),
                change: ramp.change,
            })
            .collect();
        let turns = ramps.iter().any(|ramp| ramp.command == Command::TurnRate);
        Self {
            ramps,
            course: turns.then(|| assembly.state("commanded heading".into())),
        }
    }
}

impl<R: Real> Schedule<R> {
    /// At this counted time.
    #[inline(always)]
    pub fn at(&self, time: R) -> SetPoints<R> {
        let mut set_points = SetPoints::trimmed();
        for ramp in &self.ramps {
            *set_points.of(ramp.command) +=
                ((time - ramp.start) * ramp.rate).within_unit() * ramp.change;
        }
        set_points
    }

    /// The commanded heading.
    #[inline(always)]
    pub fn heading(&self, state: &State<R>) -> R {
        match self.course {
            Some(course) => state.plain[course],
            None => R::zero(),
        }
    }

    /// Turns the commanded heading, and returns it.
    #[inline(always)]
    pub(super) fn steer<W>(&self, now: &Instant<R, W>, rates: &mut Rates<R>) -> R {
        if let Some(course) = self.course {
            rates.plain[course] = now.set_points.turn_rate;
        }
        self.heading(now.state)
    }
}
