//! The time history of one run, a row at each step.

use crate::metric::loads;
use crate::model::motion::Motion;
use crate::model::state::{HEAVE, PITCH, ROLL, SURGE, SWAY, YAW};
use crate::model::{Instant, Model, Readings};
use crate::number::{Pack, Real};
use crate::tally::{acceleration, off_course, thrust, thrust_power};
use crate::{Condition, Flight, GRAVITY, Manoeuvre, column_of};

const OF_CRAFT: [&str; 10] = [
    "time_s",
    "wave_m",
    "heave_m",
    "roll_deg",
    "pitch_deg",
    "yaw_deg",
    "x_m",
    "y_m",
    "speed_m_s",
    "thrust_n",
];

impl Flight {
    /// The names of the values in each row of a recorded run, the first being `time_s`.
    pub fn channels(&self) -> Vec<String> {
        channels(&self.condition)
    }
}

/// In the order that [`Recorder::record`] writes them.
fn channels(condition: &Condition) -> Vec<String> {
    let craft = &condition.craft;
    let mut names = Vec::from(OF_CRAFT.map(String::from));
    let points = craft.points.iter().map(|point| point.name.as_str());
    for point in [""].into_iter().chain(points) {
        let ways = ["z", "y", "x", "horizontal"];
        names.extend(ways.map(|way| column_of(point, &format!("accel_{way}_g"))));
    }
    names.extend(craft.hull.as_ref().map(|_| "hull_clearance_m".into()));
    for foil in &craft.foils {
        names.extend(["depth_m", "unwetted_pct"].map(|what| column_of(&foil.name, what)));
    }
    names.extend(
        craft
            .surfaces
            .iter()
            .map(|surface| column_of(&surface.name, "deflection_deg")),
    );
    let sensors = craft.autopilot.sensors.iter().map(|sensor| &sensor.name);
    let blocks = craft.autopilot.blocks.iter().map(|block| &block.name);
    names.extend(sensors.chain(blocks).map(|name| column_of(name, "signal")));
    names.push("off_course_deg".into());
    names.extend(craft.hull.as_ref().map(|_| "hull_impact_m_s".into()));
    if condition.manoeuvre != Manoeuvre::Cruise {
        names.push("foil_lift_pct".into());
    }
    names.push("power_w".into());
    names.extend(craft.hull.as_ref().map(|_| "hull_impact_force_n".into()));
    names.extend(loads(craft).map(|(part, load, unit)| column_of(part, &format!("{load} {unit}"))));
    names
}

/// Writes the first lane's rows.
pub(super) struct Recorder<'a> {
    sink: &'a mut dyn FnMut(&[f64]),
    row: Vec<f64>,
}

impl<'a> Recorder<'a> {
    pub fn new(sink: &'a mut dyn FnMut(&[f64])) -> Self {
        Self {
            sink,
            row: Vec::new(),
        }
    }

    #[cold]
    pub fn record<R: Real>(
        &mut self,
        flight: &Flight,
        model: &Model<R>,
        (steps, origin): (u64, [f64; 2]),
        now: &Instant<R, ()>,
        motion: &Motion<R>,
        (readings, loads): (&Readings<R>, &[R]),
    ) {
        let (timing, program, row) = (&flight.timing, &flight.program, &mut self.row);
        let plain = |index: usize| now.state.plain[index].lane(0);
        let time = (steps as f64 - timing.settling_steps as f64) * timing.step;
        // Surge is measured from steady flight, which a take-off has fallen behind since it began.
        let flown = match flight.condition.manoeuvre.is_take_off() {
            true => steps as f64 * timing.step,
            false => time,
        };
        row.clear();
        row.extend([time, readings.elevations[0].lane(0), -plain(HEAVE)]);
        row.extend([ROLL, PITCH, YAW].map(|angle| plain(angle).to_degrees()));
        row.extend([
            flight.condition.speed * flown + origin[0] + plain(SURGE),
            origin[1] + plain(SWAY),
        ]);
        row.extend([motion.speed().lane(0), thrust(model, readings).lane(0)]);
        for point in &program.watch.points {
            row.extend(
                acceleration(&Pack::<R>::splat(point), readings)
                    .map(|value| value.lane(0) / GRAVITY),
            );
        }
        row.extend(
            program
                .model
                .hull
                .as_ref()
                .map(|_| readings.hull.clearance.lane(0)),
        );
        for foil in &model.foils.foils {
            let panels = &now.wetting[model.foils.panels_of(foil)];
            let unwetted: f64 = panels.iter().map(|panel| panel.unwetted().lane(0)).sum();
            let depth = foil.broach_depth(&readings.foils);
            row.extend([depth.lane(0), 100.0 * unwetted / panels.len() as f64]);
        }
        row.extend(
            program
                .model
                .servos
                .iter()
                .map(|servo| plain(servo.deflection).to_degrees()),
        );
        let autopilot = &flight.condition.craft.autopilot;
        let signals = &readings.signals[..autopilot.sensors.len() + autopilot.blocks.len()];
        row.extend(signals.iter().map(|signal| signal.lane(0)));
        let trimmed_yaw = R::of(program.watch.attitude[2]);
        row.push(
            off_course(trimmed_yaw, model, now.state)
                .lane(0)
                .to_degrees(),
        );
        row.extend(
            model
                .hull
                .as_ref()
                .map(|_| readings.hull.entry_speed.lane(0)),
        );
        if flight.condition.manoeuvre != Manoeuvre::Cruise {
            row.push(100.0 * readings.lift().lane(0) / flight.steady.weight());
        }
        let power = thrust_power(thrust(model, readings), motion).lane(0);
        row.push(power / flight.condition.craft.propulsive_efficiency());
        let on_hull = readings.hull.force(motion, &readings.acceleration);
        row.extend(model.hull.as_ref().map(|_| on_hull.lane(0)));
        row.extend(loads.iter().map(|load| load.lane(0)));
        (self.sink)(row);
    }
}
