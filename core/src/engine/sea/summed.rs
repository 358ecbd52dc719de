//! The reference sea: every component, summed wherever and whenever it is asked for.

use super::{Moment, MovingSea};
use crate::flight::{Flight, Program};
use crate::model::Readings;
use crate::model::motion::Motion;
use crate::model::state::State;
use crate::model::waves::{Decay, Depths, Flow, Waves};
use crate::number::Vec3;
use crate::sea::Component;

#[derive(Default)]
pub(in crate::engine) struct SummedSea {
    waves: Vec<Wave>,
    speed: f64,
    origin: [f64; 2],
    time: f64,
    ramp: f64,
}

struct Wave {
    component: Component,
    /// Of travel.
    direction: Vec3<f64>,
    decay: Decay<f64>,
}

impl SummedSea {
    /// Each wave with its present amplitude, and the sine and cosine of its phase at a point.
    fn at(
        &self,
        motion: &Motion<f64>,
        point: Vec3<f64>,
    ) -> impl Iterator<Item = (&Wave, f64, (f64, f64))> {
        let travelled = Vec3::new(self.origin[0] + self.speed * self.time, self.origin[1], 0.0);
        let place = travelled + motion.position + motion.rotation.times(point);
        self.waves.iter().map(move |wave| {
            let Component {
                amplitude,
                frequency,
                wavenumber,
                phase,
                ..
            } = wave.component;
            let phase = wavenumber * wave.direction.dot(place) - frequency * self.time + phase;
            (wave, amplitude * self.ramp, libm::sincos(phase))
        })
    }
}

impl Waves<f64> for SummedSea {
    fn elevation(&self, _: usize, motion: &Motion<f64>, point: Vec3<f64>) -> f64 {
        self.at(motion, point)
            .fold(0.0, |sum, (_, amplitude, (_, cosine))| {
                sum + amplitude * cosine
            })
    }

    fn rise(&self, _: usize, motion: &Motion<f64>, point: Vec3<f64>) -> f64 {
        self.at(motion, point)
            .map(|(wave, amplitude, (sine, _))| amplitude * wave.component.frequency * sine)
            .sum()
    }

    fn rise_rate(&self, _: usize, motion: &Motion<f64>, point: Vec3<f64>) -> f64 {
        self.at(motion, point)
            .map(|(wave, amplitude, (_, cosine))| {
                -amplitude * wave.component.frequency.powi(2) * cosine
            })
            .sum()
    }

    fn flow(
        &self,
        _: usize,
        motion: &Motion<f64>,
        point: Vec3<f64>,
        depths: Depths<f64>,
    ) -> Flow<f64> {
        let mut flow = Flow::still();
        for (wave, amplitude, (sine, cosine)) in self.at(motion, point) {
            let Component {
                frequency,
                wavenumber,
                ..
            } = wave.component;
            let [horizontal, vertical] = wave
                .decay
                .at(depths)
                .map(|share| share * amplitude * frequency);
            let along = wave.direction * (horizontal * wave.decay.flattening());
            let up = Vec3::new(0.0, 0.0, -vertical);
            let phase_rate = wavenumber * wave.direction.dot(motion.earth_velocity) - frequency;
            flow.velocity += along * cosine + up * sine;
            flow.acceleration += (up * cosine - along * sine) * phase_rate;
        }
        flow
    }
}

impl MovingSea<f64> for SummedSea {
    fn new(_: &Flight) -> Self {
        Self::default()
    }

    fn start(&mut self, _: usize, flight: &Flight, components: &[Component]) {
        let condition = &flight.condition;
        let waves = components.iter().map(|&component| {
            let (sine, cosine) = libm::sincos(component.heading);
            Wave {
                component,
                direction: Vec3::new(cosine, sine, 0.0),
                decay: Decay::of(&component, condition.water.depth),
            }
        });
        *self = Self {
            waves: waves.collect(),
            speed: condition.speed,
            ..Self::default()
        };
    }

    fn recentre(&mut self, shift: [f64; 2]) {
        self.origin = [self.origin[0] + shift[0], self.origin[1] + shift[1]];
    }

    fn look_ahead(
        &mut self,
        _: usize,
        _: &Program<f64>,
        _: &State<f64>,
        _: &Motion<f64>,
        _: &Readings<f64>,
    ) {
    }

    fn move_to(&mut self, moment: &Moment<f64>, _: &Readings<f64>) {
        (self.time, self.ramp) = (moment.time, moment.ramp);
    }
}
