//! The statistics of each run, gathered step by step so that memory does not grow with duration.

mod comfort;
mod crash;
mod episodes;
mod loads;
mod moments;
mod passage;
mod power;
mod rainflow;

pub(crate) use comfort::comfort_gain_squared;
pub(crate) use power::{thrust, thrust_power};

use crate::craft::Craft;
use crate::model::foils::Structure;
use crate::model::motion::Motion;
use crate::model::state::{HEAVE, PITCH, ROLL, State, YAW};
use crate::model::{Instant, Model, Readings};
use crate::number::{Real, Vec3, lanewise};
use crate::stepping::Timing;
use crate::trim::Steady;
use crate::{Condition, Ending, GRAVITY, Outcome, RunResult, metrics};
use comfort::{Comfort, Weightings};
use crash::{Fate, Limits, hull_time};
use episodes::{Clearing, Events};
use loads::LoadTally;
use moments::{Moments, Sum};
use passage::Passage;
use power::Power;

/// Below this share of the trimmed speed the foils carry little, and waves alone take them beyond
/// any table.
const UNDER_WAY: f64 = 0.5;

/// What the statistics need to know of a condition.
#[derive(Clone, Debug)]
pub(crate) struct Watch<R> {
    /// The CG, then the named points.
    pub points: Vec<Point<R>>,
    /// Roll, pitch and yaw at trim.
    pub attitude: [R; 3],
    clearing: Clearing<R>,
    foils: usize,
    weightings: Weightings<R>,
    limits: Limits<R>,
    structure: Structure<R>,
    /// As it starts.
    passage: Option<Passage<R>>,
}

lanewise!(Watch: points, attitude, clearing, foils, weightings, limits, structure, passage);

#[derive(Clone, Debug)]
pub(crate) struct Point<R> {
    position: Vec3<R>,
    /// What an accelerometer there reads in steady flight.
    at_trim: Vec3<R>,
}

lanewise!(Point: position, at_trim);

impl Watch<f64> {
    /// A craft that `floats` may come down on its hull after a failure.
    pub fn new(condition: &Condition, steady: &Steady, step: f64, floats: bool) -> Self {
        let craft = &condition.craft;
        let at_trim = steady.model.body.motion(&steady.state).down() * -GRAVITY;
        let positions = [craft.cg]
            .into_iter()
            .chain(craft.points.iter().map(|point| point.position));
        Self {
            points: positions
                .map(|position| Point {
                    position: Vec3::from(position) - craft.cg.into(),
                    at_trim,
                })
                .collect(),
            attitude: [ROLL, PITCH, YAW].map(|angle| steady.state.plain[angle]),
            clearing: Clearing {
                margin: craft.hull.as_ref().map_or(0.0, |hull| hull.clear_margin),
                steps: (steady.model.hull.as_ref())
                    .map_or(0.0, |hull| hull.crest_time(condition.speed) / step),
            },
            foils: craft.foils.len(),
            weightings: Weightings::new(step),
            limits: Limits::new(condition, steady, step, floats),
            structure: Structure::new(condition, &steady.model, steady.pose()),
            passage: Passage::new(condition, step),
        }
    }

    /// For runs of which only the events are wanted. Their loads read as zero.
    pub fn ignore_loads(&mut self) {
        self.structure = Structure::default();
    }
}

/// Upward, to starboard and forward, less the readings at trim; then the size of the last two together.
#[inline(always)]
pub(crate) fn acceleration<R: Real>(point: &Point<R>, readings: &Readings<R>) -> [R; 4] {
    let felt = readings.acceleration.felt_at(point.position) - point.at_trim;
    [
        -felt.z,
        felt.y,
        felt.x,
        (felt.x.squared() + felt.y.squared()).sqrt(),
    ]
}

/// To starboard of the commanded heading, less the yaw at trim.
#[inline(always)]
pub(crate) fn off_course<R: Real>(trimmed_yaw: R, model: &Model<R>, state: &State<R>) -> R {
    state.plain[YAW] - trimmed_yaw - model.schedule.heading(state)
}

/// Where each lane's run stands at one step.
pub(crate) struct Phase<R: Real> {
    /// Within the block.
    pub step: usize,
    /// Its time is not up.
    pub flying: R::Mask,
    pub settled: R::Mask,
    /// Its failure has begun.
    pub failed: R::Mask,
}

#[derive(Clone, Debug)]
pub(crate) struct Tally<R> {
    wave: Moments<R>,
    heave: Moments<R>,
    roll: Moments<R>,
    pitch: Moments<R>,
    /// Roll and pitch at trim. Their sums start from there, to stay precise.
    attitude: [R; 2],
    off_course: R,
    /// Less that of the condition.
    speed: Sum<R>,
    speed_loss: Sum<R>,
    saturated: Sum<R>,
    beyond_table: Sum<R>,
    points: Vec<PointTally<R>>,
    events: Events<R>,
    power: Power<R>,
    loads: LoadTally<R>,
    passage: Option<Passage<R>>,
    fate: Fate<R>,
}

lanewise!(Tally: wave, heave, roll, pitch, attitude, off_course, speed, speed_loss, saturated, beyond_table, points, events, power, loads, passage, fate);

#[derive(Clone, Debug)]
struct PointTally<R> {
    vertical: Moments<R>,
    lateral: Moments<R>,
    forward: Moments<R>,
    horizontal_peak: R,
    comfort: Comfort<R>,
}

lanewise!(PointTally: vertical, lateral, forward, horizontal_peak, comfort);

impl Tally<f64> {
    pub fn new(watch: &Watch<f64>, craft: &Craft, panels: usize) -> Self {
        let (moments, sum) = (Moments::EMPTY, Sum::default());
        let point = PointTally {
            vertical: moments,
            lateral: moments,
            forward: moments,
            horizontal_peak: 0.0,
            comfort: Comfort::default(),
        };
        Self {
            wave: moments,
            heave: moments,
            roll: moments,
            pitch: moments,
            attitude: [watch.attitude[0], watch.attitude[1]],
            off_course: 0.0,
            speed: sum,
            speed_loss: sum,
            saturated: sum,
            beyond_table: sum,
            points: vec![point; watch.points.len()],
            events: Events::new(watch.foils),
            power: Power::EMPTY,
            loads: LoadTally::new(craft, &watch.structure, panels),
            passage: watch.passage.clone(),
            fate: Fate::default(),
        }
    }
}

impl<R: Real> Tally<R> {
    #[inline(always)]
    pub fn observe(
        &mut self,
        watch: &Watch<R>,
        model: &Model<R>,
        now: &Instant<R, ()>,
        motion: &Motion<R>,
        readings: &Readings<R>,
        phase: &Phase<R>,
    ) {
        let plain = &now.state.plain;
        let speed = motion.speed() - model.body.speed;
        let stopped = match &self.passage {
            Some(passage) => passage.has_stopped(motion),
            None => R::zero().positive(),
        };
        let alive = (self.fate).check(
            &watch.limits,
            model,
            now,
            motion,
            readings,
            (phase, stopped),
        );
        let counted = alive & phase.settled;
        if let Some(passage) = &mut self.passage {
            passage.observe(motion, readings, self.fate.hull_wet_for, counted);
        }

        self.wave.add(readings.elevations[0], counted);
        self.heave.add(-plain[HEAVE], counted);
        self.roll.add(plain[ROLL] - watch.attitude[0], counted);
        self.pitch.add(plain[PITCH] - watch.attitude[1], counted);
        let off_course = off_course(watch.attitude[2], model, now.state);
        self.off_course = self.off_course.at_least(off_course.abs().only(counted));
        self.speed.add(speed, counted);
        self.speed_loss.add(now.set_points.speed - speed, counted);
        self.saturated.add(readings.saturated, counted);
        let is_under_way = motion.speed().above(model.body.speed * UNDER_WAY);
        (self.beyond_table).add(readings.foils.beyond_table.only(is_under_way), counted);
        for (tally, point) in self.points.iter_mut().zip(&watch.points) {
            let [vertical, lateral, forward, horizontal] = acceleration(point, readings);
            tally.vertical.add(vertical, counted);
            tally.lateral.add(lateral, counted);
            tally.forward.add(forward, counted);
            tally.horizontal_peak = tally.horizontal_peak.at_least(horizontal.only(counted));
            tally.comfort.add(&watch.weightings, vertical, counted);
        }
        self.events.observe(
            &model.foils,
            &watch.clearing,
            now.wetting,
            readings,
            counted,
        );
        self.power.add(thrust(model, readings), motion, counted);
        let moment = (phase.step, counted);
        (self.loads).observe(&watch.structure, model, motion, readings, moment);
    }

    /// Each of [`loads`](crate::metric::loads), as last observed.
    pub fn latest_loads(&self) -> &[R] {
        &self.loads.strain.loads
    }

    pub fn has_ended(&self, lane: usize) -> bool {
        self.fate.of(lane).is_some()
    }

    /// The lane's result, if its run ended in the `block` of steps that followed `steps_before`.
    pub fn result(
        &self,
        lane: usize,
        condition: &Condition,
        timing: &Timing,
        steps_before: u64,
        block: u64,
    ) -> Option<RunResult> {
        let (outcome, ending, reason, steps, exposure) = match self.fate.of(lane) {
            Some((cause, step)) => {
                let steps = (steps_before + step) as f64 - timing.settling_steps as f64;
                (
                    cause.outcome(),
                    cause.ending(),
                    cause.describe(steps < 0.0),
                    steps.max(0.0),
                    steps.max(0.0) * timing.step,
                )
            }
            None if steps_before + block < timing.total_steps() => return None,
            None => (
                Outcome::Completed,
                match &self.passage {
                    Some(passage) => passage.ending(lane),
                    None if condition.craft.is_hullborne()
                        || self.fate.hull_wet_for.lane(lane) > hull_time(&condition.craft) =>
                    {
                        Ending::Hullborne
                    }
                    None => Ending::Flying,
                },
                None,
                timing.counted_steps as f64,
                condition.duration,
            ),
        };
        let values = match steps > 0.0 && outcome != Outcome::Diverged {
            true => self
                .values(lane, steps, exposure, condition)
                .into_iter()
                .chain(
                    self.passage
                        .iter()
                        .flat_map(|passage| passage.values(lane, ending)),
                )
                .map(|value| value.is_finite().then_some(value + 0.0))
                .collect(),
            false => vec![None; metrics(&condition.craft, condition.manoeuvre).len()],
        };
        Some(RunResult {
            outcome,
            ending: Some(ending),
            reason,
            exposure,
            values,
            finding: None,
        })
    }

    /// In the order of [`metrics`], without those of a manoeuvre.
    fn values(&self, lane: usize, steps: f64, exposure: f64, condition: &Condition) -> Vec<f64> {
        let [wave, heave] =
            [&self.wave, &self.heave].map(|moments| moments.summary(lane, steps, 0.0));
        let roll = self.roll.summary(lane, steps, self.attitude[0].lane(lane));
        let pitch = self.pitch.summary(lane, steps, self.attitude[1].lane(lane));
        let mean = |sum: &Sum<R>| sum.total(lane) / steps;
        let mut values = vec![wave.rms, heave.rms];
        values.extend(
            [
                roll.rms,
                pitch.rms,
                roll.peak,
                pitch.peak,
                self.off_course.lane(lane),
            ]
            .map(f64::to_degrees),
        );
        let speed = condition.speed + mean(&self.speed);
        values.extend([heave.mean, speed, mean(&self.speed_loss)]);
        values.extend([
            100.0 * mean(&self.saturated),
            100.0 * mean(&self.beyond_table),
        ]);
        values.extend(self.events.of_craft(lane));
        for point in &self.points {
            let [vertical, lateral] =
                [&point.vertical, &point.lateral].map(|moments| moments.summary(lane, steps, 0.0));
            values.extend(
                [vertical.rms, lateral.rms, vertical.peak, lateral.peak]
                    .map(|value| value / GRAVITY),
            );
            values.extend(point.comfort.values(lane, steps, exposure));
            let forward = point.forward.summary(lane, steps, 0.0);
            let horizontal = point.horizontal_peak.lane(lane);
            values.extend([forward.rms, forward.peak, horizontal].map(|value| value / GRAVITY));
        }
        values.extend(self.events.of_foils(lane));
        let efficiency = condition.craft.propulsive_efficiency();
        values.extend(self.power.values(lane, steps, speed, efficiency));
        values.extend(self.loads.values(lane, exposure));
        values
    }
}
