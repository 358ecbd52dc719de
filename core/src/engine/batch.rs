//! One vector of runs in flight. Each lane has its own craft, sea, step and clock.

use super::history::Recorder;
use super::sea::{Moment, MovingSea};
use super::upsets::Upsets;
use super::{Dispatcher, Job};
use crate::flight::{Flight, Program};
use crate::model::foils::Wetting;
use crate::model::state::{Rates, SURGE, SWAY, State, YAW};
use crate::model::{Instant, Model, Pass, Readings};
use crate::number::{Pack, Real, Shape};
use crate::sea::Component;
use crate::stepping::{Method, Stages};
use crate::tally::{Phase, Tally};
use std::f64::consts::TAU;
use std::sync::Arc;

pub(super) struct Batch<R, S> {
    /// A flight with the shape that all lanes share.
    pattern: Arc<Flight>,
    lanes: Vec<Option<Lane>>,
    program: Program<R>,
    state: State<R>,
    wetting: Vec<Wetting<R>>,
    stages: Stages<R>,
    readings: Readings<R>,
    sea: S,
    tally: Tally<R>,
}

struct Lane {
    job: Job,
    steps_done: u64,
    /// The surge and sway that have been moved out of the state, to keep it precise.
    origin: [f64; 2],
    upsets: Upsets,
}

/// Where each lane stands at the start of a block of steps.
struct Clocks<R> {
    steps_done: R,
    steps_to_counting: R,
    steps_to_end: R,
    steps_to_failure: R,
    has_upsets: bool,
}

impl<R: Real, S: MovingSea<R>> Batch<R, S> {
    pub fn new(pattern: &Arc<Flight>) -> Self {
        let program: Program<R> = Pack::<R>::splat(&pattern.program);
        Self {
            pattern: pattern.clone(),
            lanes: (0..R::LANES).map(|_| None).collect(),
            state: program.start.clone(),
            wetting: program.start_wetting.clone(),
            stages: Stages::new(&program.start, pattern.steady.layout.filters.len()),
            readings: program.model.readings(),
            sea: S::new(pattern),
            tally: Pack::<R>::splat(&empty_tally(pattern)),
            program,
        }
    }

    pub fn fits(&self, flight: &Arc<Flight>) -> bool {
        Arc::ptr_eq(flight, &self.pattern) || flight.program.same_shape(&self.pattern.program)
    }

    pub fn free_lane(&self) -> Option<usize> {
        self.lanes.iter().position(Option::is_none)
    }

    pub fn is_idle(&self) -> bool {
        self.lanes.iter().all(Option::is_none)
    }

    pub fn start(&mut self, lane: usize, waves: &[Component], job: Job) {
        let program = &job.flight.program;
        Pack::<R>::write(program, &mut self.program, lane);
        Pack::<R>::write(&empty_tally(&job.flight), &mut self.tally, lane);
        self.return_to_start(lane, program);
        self.sea.start(lane, &job.flight, waves);
        self.lanes[lane] = Some(Lane {
            upsets: Upsets::new(&job.flight, job.run),
            job,
            steps_done: 0,
            origin: [0.0; 2],
        });
    }

    fn return_to_start(&mut self, lane: usize, program: &Program<f64>) {
        Pack::<R>::write(&program.start, &mut self.state, lane);
        Pack::<R>::write(&program.start_wetting, &mut self.wetting, lane);
    }

    /// Hands over the runs that have ended, and frees their lanes.
    pub fn collect(&mut self, dispatcher: &mut dyn Dispatcher) {
        let block = self.program.sampling.block() as u64;
        for index in 0..R::LANES {
            let Some(lane) = &mut self.lanes[index] else {
                continue;
            };
            let Flight {
                condition, timing, ..
            } = &*lane.job.flight;
            let result = (self.tally).result(index, condition, timing, lane.steps_done, block);
            lane.steps_done += block;
            if let Some(result) = result
                && let Some(Lane { job, .. }) = self.lanes[index].take()
            {
                // A wreck left in the lane would keep the others on the slow paths for a wet hull.
                self.return_to_start(index, &job.flight.program);
                Pack::<R>::write(&0.0, &mut self.program.ramp_rate, index);
                dispatcher.finished(job.ticket, result);
            }
        }
    }

    /// Flies every lane through one block of steps.
    pub fn advance(&mut self, mut recorder: Option<&mut Recorder>) {
        R::compiled(
            #[inline(always)]
            || {
                self.recentre();
                let clocks = self.clocks();
                for step in 0..self.program.sampling.block() {
                    self.step(step, &clocks, &mut recorder);
                }
            },
        );
    }

    /// Keeps the position and heading small, however far the craft goes.
    #[inline(always)]
    fn recentre(&mut self) {
        let plain = &mut self.state.plain;
        let shift = [plain[SURGE], plain[SWAY]];
        (plain[SURGE], plain[SWAY]) = (R::zero(), R::zero());
        self.sea.recentre(shift);
        for (index, lane) in self.lanes.iter_mut().enumerate() {
            if let Some(Lane { origin, .. }) = lane {
                *origin = [
                    origin[0] + shift[0].lane(index),
                    origin[1] + shift[1].lane(index),
                ];
            }
        }
        if let Some(course) = self.program.model.schedule.course {
            let whole_turns = (plain[course] * (1.0 / TAU)).nearest() * TAU;
            plain[course] -= whole_turns;
            plain[YAW] -= whole_turns;
        }
    }

    #[inline(always)]
    fn clocks(&self) -> Clocks<R> {
        let mut clocks = Clocks {
            steps_done: R::zero(),
            steps_to_counting: R::zero(),
            steps_to_end: R::zero(),
            steps_to_failure: R::zero(),
            has_upsets: false,
        };
        for (index, lane) in self.lanes.iter().enumerate() {
            let Some(Lane {
                job,
                steps_done,
                upsets,
                ..
            }) = lane
            else {
                continue;
            };
            let timing = &job.flight.timing;
            clocks.steps_done.set_lane(index, *steps_done as f64);
            clocks.steps_to_counting.set_lane(
                index,
                timing.settling_steps.saturating_sub(*steps_done) as f64,
            );
            clocks
                .steps_to_end
                .set_lane(index, (timing.total_steps() - steps_done) as f64);
            let to_failure = upsets.failing.start.saturating_sub(*steps_done);
            clocks.steps_to_failure.set_lane(index, to_failure as f64);
            clocks.has_upsets |= upsets.any();
        }
        clocks
    }

    /// Sets each lane's model for this step, which starts at the counted `time`.
    #[inline(never)]
    fn upset(&mut self, step: usize, time: R) {
        let remembers = self.program.scheme.method == Method::Adams;
        if remembers {
            self.control(time, 0);
        }
        for (index, lane) in self.lanes.iter_mut().enumerate() {
            if let Some(lane) = lane {
                let moment = (&*lane.job.flight, lane.steps_done + step as u64);
                (lane.upsets).prepare(moment, index, &mut self.program.model, &self.state);
            }
        }
        if remembers {
            self.control(time, 1);
        }
    }

    /// Finds the autopilot's rates before an upset, into place 0, or after it, into place 1.
    #[inline(never)]
    fn control(&mut self, time: R, place: usize) {
        R::compiled(
            #[inline(always)]
            || {
                let (model, stages) = (&self.program.model, &mut self.stages);
                let now = Instant {
                    state: &self.state,
                    wetting: &self.wetting,
                    set_points: &model.schedule.at(time),
                    waves: &(),
                };
                let (motion, rates) = (model.body.motion(now.state), &mut stages.rates[place]);
                rates.plain.fill(R::zero());
                rates.inputs.fill(R::zero());
                model.control(&now, &motion, rates, &mut self.readings);
                if place == 1 {
                    stages.shift_past();
                }
            },
        );
    }

    #[inline(always)]
    fn step(&mut self, step: usize, clocks: &Clocks<R>, recorder: &mut Option<&mut Recorder>) {
        let in_block = R::of(step as f64);
        let steps_done = clocks.steps_done + in_block;
        let counted_time = steps_done * self.program.scheme.step - self.program.settling;
        if clocks.has_upsets {
            self.upset(step, counted_time);
        }
        let Self {
            program,
            state,
            wetting,
            stages,
            readings,
            sea,
            tally,
            ..
        } = self;
        let (model, scheme) = (&program.model, &program.scheme);

        let mut set_points = model.schedule.at(counted_time);
        // The last step's prediction stands for this state, but a run that joins a block has none.
        let pass = match scheme.method == Method::Adams && step > 0 {
            true => Pass::Again,
            false => Pass::Whole,
        };
        evaluate(
            model,
            &Instant {
                state,
                wetting,
                set_points: &set_points,
                waves: sea,
            },
            pass,
            &mut stages.rates[0],
            readings,
        );
        if step == 0 {
            stages.begin(!steps_done.positive());
        }
        if clocks.has_upsets {
            let sensors = program.model.autopilot.sensors.iter_mut();
            for (sensor, &signal) in sensors.zip(&readings.signals) {
                sensor.keep(signal);
            }
        }
        let model = &program.model;
        let motion = model.body.motion(state);
        model
            .foils
            .update_wetting(&readings.foils, scheme.step, wetting);
        let phase = Phase {
            step,
            flying: in_block.below(clocks.steps_to_end),
            settled: !in_block.below(clocks.steps_to_counting),
            failed: !in_block.below(clocks.steps_to_failure),
        };
        let now = Instant {
            state,
            wetting,
            set_points: &set_points,
            waves: &(),
        };
        tally.observe(&program.watch, model, &now, &motion, readings, &phase);
        if let (Some(recorder), Some(lane)) = (recorder, &self.lanes[0]) {
            let steps = lane.steps_done + step as u64;
            if steps < lane.job.flight.steps() && !tally.has_ended(0) {
                recorder.record(
                    &lane.job.flight,
                    model,
                    (steps, lane.origin),
                    &now,
                    &motion,
                    (readings, tally.latest_loads()),
                );
            }
        }

        sea.look_ahead(step, program, state, &motion, readings);
        let evaluations = scheme.method.evaluations();
        for stage in 1..=evaluations {
            stages.prepare(stage, scheme, state);
            if stage == evaluations {
                break;
            }
            if let Some(part) = scheme.method.later_part(stage) {
                let time = (steps_done + part) * scheme.step;
                set_points = model.schedule.at(time - program.settling);
                sea.move_to(
                    &Moment {
                        step,
                        part,
                        time,
                        ramp: (time * program.ramp_rate).smoothstep(),
                    },
                    readings,
                );
            }
            let now = Instant {
                state: &stages.trial,
                wetting,
                set_points: &set_points,
                waves: sea,
            };
            evaluate(model, &now, Pass::Whole, &mut stages.rates[stage], readings);
        }
        stages.finish(state);
    }
}

fn empty_tally(flight: &Flight) -> Tally<f64> {
    let Program { watch, model, .. } = &flight.program;
    Tally::new(watch, &flight.condition.craft, model.foils.panels.len())
}

/// Out of line, so that the force code exists once and stays in the instruction cache.
#[inline(never)]
fn evaluate<R: Real, S: MovingSea<R>>(
    model: &Model<R>,
    now: &Instant<R, S>,
    pass: Pass,
    rates: &mut Rates<R>,
    readings: &mut Readings<R>,
) {
    R::compiled(
        #[inline(always)]
        || model.evaluate(now, pass, rates, readings),
    );
}
