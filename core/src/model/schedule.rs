//! The set points that a schedule of commands gives over time.

use super::Instant;
use super::assembly::Assembly;
use super::state::{RATE, Rates, SURGE, State, YAW};
use crate::Manoeuvre;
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
    /// The share of the thrust that is let through.
    pub throttle: R,
    /// Zero while the craft waits to take off.
    under_way: R,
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
            throttle: R::one(),
            under_way: R::one(),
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
            Command::Throttle => &mut self.throttle,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Schedule<R> {
    ramps: Vec<Ramp<R>>,
    /// The state that holds the commanded heading, if the schedule turns.
    pub course: Option<usize>,
    throttle: Option<Throttle<R>>,
}

lanewise!(Schedule: ramps, course, throttle);

/// It moves steadily from one end to the other, from the start of counted time.
#[derive(Clone, Debug)]
struct Throttle<R> {
    opens: bool,
    rate: R,
}

lanewise!(Throttle: opens, rate);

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
            throttle: match assembly.condition.manoeuvre {
                Manoeuvre::Cruise => None,
                Manoeuvre::TakeOff { throttle_time } | Manoeuvre::Landing { throttle_time, .. } => {
                    Some(Throttle {
                        opens: assembly.condition.manoeuvre.is_take_off(),
                        rate: 1.0 / throttle_time.max(SHORTEST_RAMP),
                    })
                }
            },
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
        if let Some(throttle) = &self.throttle {
            let moved = (time * throttle.rate).within_unit();
            if throttle.opens {
                set_points.throttle *= moved;
                set_points.under_way = moved;
            } else {
                set_points.throttle *= R::one() - moved;
            }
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
        if let Some(Throttle { opens: true, .. }) = self.throttle {
            // A craft that waits to take off is kept on its heading, and from gathering way.
            let under_way = now.set_points.under_way.positive();
            for rate in [RATE + SURGE, RATE + YAW] {
                rates.plain[rate] = rates.plain[rate].only(under_way);
            }
        }
        self.heading(now.state)
    }
}
