//! The passage between floating and flying: when a craft takes off, touches down and stops.
//!
//! A flying hull still clips crests, and a floating one can be thrown clear. So a craft has taken
//! off when its hull leaves the water and its foils carry it from then on, on average.

use super::crash::hull_time;
use super::moments::Sum;
use crate::model::Readings;
use crate::model::motion::Motion;
use crate::number::{Real, lanewise};
use crate::{Condition, Ending, GRAVITY, Manoeuvre};

/// Of the weight.
const CARRIED: f64 = 0.9;
/// Of the condition's speed. Drag alone never brings a craft quite to rest.
const USUAL_STOP_SPEED: f64 = 0.1;

#[derive(Clone, Debug)]
pub(super) struct Passage<R> {
    step: R,
    /// The least mean lift of a flying craft.
    least_lift: R,
    /// How long it must be carried to have taken off, and wet to have come down.
    proof_time: R,
    /// Only in a landing.
    stop_speed: Option<R>,
    /// Since counting started.
    time: Sum<R>,
    distance: Sum<R>,
    /// One or zero.
    flying: R,
    /// How long ago the hull left the water; zero if that came to nothing.
    attempt: R,
    /// The impulse since then, beyond that of the least lift.
    surplus: R,
    /// Time, distance and speed at the take-off or the touchdown, or else at the latest attempt.
    mark: [R; 3],
    /// One once the mark is final.
    marked: R,
}

lanewise!(Passage: step, least_lift, proof_time, stop_speed, time, distance, flying, attempt, surplus, mark, marked);

impl Passage<f64> {
    /// `None` in a cruise.
    pub fn new(condition: &Condition, step: f64) -> Option<Self> {
        let craft = &condition.craft;
        let stop_speed = match condition.manoeuvre {
            Manoeuvre::Cruise => return None,
            Manoeuvre::TakeOff { .. } => None,
            Manoeuvre::Landing { stop_speed, .. } => {
                stop_speed.or(Some(USUAL_STOP_SPEED * condition.speed))
            }
        };
        Some(Self {
            step,
            least_lift: CARRIED * craft.mass * GRAVITY,
            proof_time: hull_time(craft),
            stop_speed,
            time: Sum::default(),
            distance: Sum::default(),
            flying: f64::from(stop_speed.is_some() && !craft.is_hullborne()),
            attempt: 0.0,
            surplus: 0.0,
            mark: [0.0; 3],
            marked: 0.0,
        })
    }
}

/// Along the heading, so that drifting sideways covers no distance.
#[inline(always)]
fn headway<R: Real>(motion: &Motion<R>) -> R {
    let (sine, cosine) = motion.yaw;
    motion.earth_velocity.x * cosine + motion.earth_velocity.y * sine
}

impl<R: Real> Passage<R> {
    /// Where a landing is over.
    #[inline(always)]
    pub fn has_stopped(&self, motion: &Motion<R>) -> R::Mask {
        let stop_speed = self.stop_speed.unwrap_or(R::of(f64::NEG_INFINITY));
        self.time.value().positive() & motion.speed().below(stop_speed)
    }

    #[inline(always)]
    pub fn observe(
        &mut self,
        motion: &Motion<R>,
        readings: &Readings<R>,
        wet_for: R,
        counted: R::Mask,
    ) {
        let wet = wet_for.positive();
        let (moves_mark, fixes_mark) = match self.stop_speed {
            Some(_) => (wet, wet),
            None => {
                let starts = !wet & !self.attempt.positive();
                let surplus = self.surplus + (readings.lift() - self.least_lift) * self.step;
                let carried = surplus.positive();
                let goes_on = counted & (!wet | (self.attempt.positive() & carried));
                self.attempt = (self.attempt + self.step).only(goes_on);
                self.surplus = surplus.only(goes_on);
                let proven = carried & self.attempt.above(self.proof_time);
                self.flying = self.flying.at_least(R::flag(proven));
                (starts, proven)
            }
        };
        let came_down = counted & wet_for.above(self.proof_time);
        self.flying = self.flying.only(!came_down);
        self.attempt = self.attempt.only(!came_down);

        let moves_mark = counted & moves_mark & !self.marked.positive();
        let now = [self.time.value(), self.distance.value(), motion.speed()];
        for (mark, now) in self.mark.iter_mut().zip(now) {
            *mark = R::select(moves_mark, now, *mark);
        }
        self.marked = self.marked.at_least(R::flag(counted & fixes_mark));
        self.time.add(self.step, counted);
        self.distance.add(headway(motion) * self.step, counted);
    }

    /// Of a run whose time is up.
    pub fn ending(&self, lane: usize) -> Ending {
        let took_off = self.stop_speed.is_none() && self.marked.lane(lane) > 0.0;
        match self.flying.lane(lane) > 0.0 {
            true => Ending::Flying,
            false if took_off => Ending::Landed,
            false => Ending::Hullborne,
        }
    }

    /// The manoeuvre's own metrics; NaN for what never happened.
    pub fn values(&self, lane: usize, ending: Ending) -> [f64; 3] {
        let when = |happened: bool, value: f64| if happened { value } else { f64::NAN };
        let mark = (self.mark).map(|value| when(self.marked.lane(lane) > 0.0, value.lane(lane)));
        let at_stop = |sum: &Sum<R>| when(ending == Ending::Landed, sum.total(lane));
        match self.stop_speed {
            Some(_) => [mark[2], at_stop(&self.time), at_stop(&self.distance)],
            None => mark,
        }
    }
}
