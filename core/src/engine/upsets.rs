//! What changes between the steps of one run: sensors' samples and their noise, and its failure.

use crate::model::Model;
use crate::model::state::State;
use crate::number::Real;
use crate::random::{Draws, normal};
use crate::{Fault, Flight};
use rand_chacha::ChaCha8Rng;
use std::ops::Range;

pub(super) struct Upsets {
    samplers: Vec<Sampler>,
    /// The steps for which the failure lasts.
    pub failing: Range<u64>,
}

/// For a sensor that is sampled or fails.
struct Sampler {
    sensor: usize,
    /// At most one.
    samples_per_step: f64,
    taken: u64,
    noise: f64,
    random: ChaCha8Rng,
}

impl Upsets {
    pub fn new(flight: &Flight, run: u64) -> Self {
        let (condition, timing) = (&flight.condition, &flight.timing);
        let sampler = |sensor: usize| {
            let sampling = condition.craft.autopilot.sensors[sensor].sampling;
            let per_step = sampling.map_or(1.0, |own| timing.step / own.interval);
            Sampler {
                sensor,
                samples_per_step: per_step.min(1.0),
                taken: 0,
                // Of the mean of the samples in one step.
                noise: sampling.map_or(0.0, |own| own.noise / per_step.max(1.0).sqrt()),
                random: Draws::Noise(sensor).stream(condition.seed, run),
            }
        };
        let sensors = flight.program.model.autopilot.sensors.iter().enumerate();
        let upset = sensors.filter(|(_, sensor)| sensor.output.is_some());
        let failing = condition.failure.as_ref().map(|failure| {
            let end =
                (failure.length).map_or(u64::MAX, |time| timing.step_at(failure.start + time));
            let start = timing.step_at(failure.start);
            start..end.max(start.saturating_add(1))
        });
        Self {
            samplers: upset.map(|(index, _)| sampler(index)).collect(),
            failing: failing.unwrap_or(u64::MAX..u64::MAX),
        }
    }

    /// Whether there is anything to do before a step.
    pub fn any(&self) -> bool {
        !self.samplers.is_empty() || !self.failing.is_empty()
    }

    /// Sets one lane of the model for this step of the run.
    pub fn prepare<R: Real>(
        &mut self,
        (flight, step): (&Flight, u64),
        lane: usize,
        model: &mut Model<R>,
        state: &State<R>,
    ) {
        let fault = flight.condition.failure.as_ref().map(|own| &own.fault);
        let failing = self.failing.contains(&step);
        for sampler in &mut self.samplers {
            let own = fault.filter(|fault| failing && fault.sensor() == Some(sampler.sensor));
            sampler.prepare((flight, step), own, lane, model);
        }
        if step != self.failing.start && step != self.failing.end {
            return;
        }
        match fault {
            Some(&Fault::Jam { surface, at }) => {
                let servo = &mut model.servos[surface];
                let [least, most] = servo.travel.map(|stop| stop.lane(lane));
                let present = state.plain[servo.deflection].lane(lane);
                (servo.jammed_at).set_lane(lane, at.map_or(present, |at| at.clamp(least, most)));
                servo.jammed.set_lane(lane, f64::from(failing));
            }
            Some(Fault::Lost { thrusters: lost }) => {
                if let Some(thrusters) = &mut model.propulsion.thrusters {
                    (lost.iter()).for_each(|&unit| thrusters.set_running(unit, lane, !failing));
                }
            }
            _ => {}
        }
    }
}

impl Sampler {
    fn prepare<R: Real>(
        &mut self,
        (flight, step): (&Flight, u64),
        fault: Option<&Fault>,
        lane: usize,
        model: &mut Model<R>,
    ) {
        let Some(output) = &mut model.autopilot.sensors[self.sensor].output else {
            return;
        };
        let wanted = (step as f64 * self.samples_per_step + 1e-9) as u64 + 1;
        let mut holding = std::mem::replace(&mut self.taken, wanted) == wanted;
        let mut error = 0.0;
        if !holding && self.noise > 0.0 {
            error = self.noise * normal(&mut self.random);
        }
        let mut hold = |at: Option<f64>| {
            holding = true;
            at.into_iter().for_each(|at| output.held.set_lane(lane, at));
        };
        match fault {
            Some(&Fault::Frozen { at, .. }) => hold(at),
            Some(Fault::Zero { .. }) => {
                hold(Some(
                    flight.program.model.autopilot.sensors[self.sensor].signal_of_zero(),
                ));
            }
            Some(Fault::Bias { by, .. }) => error += by,
            _ => {}
        }
        output.holding.set_lane(lane, f64::from(holding));
        output.error.set_lane(lane, error);
    }
}
