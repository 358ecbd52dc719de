//! The equations of motion (Martin 1967, sections II to V), over any number type.
//!
//! [`Model::evaluate`] is the one force code behind trim, linear analysis and both engines.

mod assembly;
pub(crate) mod autopilot;
mod curve;
pub(crate) mod filter;
pub(crate) mod foils;
pub(crate) mod hull;
mod loads;
mod mix;
pub(crate) mod motion;
mod over_speed;
pub(crate) mod planing;
mod pose;
pub(crate) mod propulsion;
pub(crate) mod rigid_body;
pub(crate) mod schedule;
pub(crate) mod servo;
pub(crate) mod state;
mod thrusters;
pub(crate) mod transition;
pub(crate) mod waves;
mod windage;

use crate::Condition;
use crate::number::{Real, lanewise};
use assembly::Assembly;
pub(crate) use assembly::Layout;
use autopilot::Autopilot;
use foils::{FoilReadings, Foils, Wetting};
use hull::{Hull, HullReading};
pub(crate) use loads::Loads;
use motion::Motion;
use planing::Planer;
pub(crate) use pose::Pose;
use propulsion::Propulsion;
use rigid_body::{Acceleration, RigidBody};
use schedule::{Schedule, SetPoints};
use servo::Servo;
use state::{Rates, State};
use transition::Transition;
use waves::{Probe, Waves};
use windage::Windage;

/// A craft in one condition. Positions are in craft axes, from the CG.
#[derive(Clone, Debug)]
pub(crate) struct Model<R> {
    pub body: RigidBody<R>,
    /// Where the surface is measured; the first is under the CG.
    pub probes: Vec<Probe<R>>,
    pub foils: Foils<R>,
    pub planers: Vec<Planer<R>>,
    pub hull: Option<Hull<R>>,
    pub windage: Option<Windage<R>>,
    pub propulsion: Propulsion<R>,
    pub schedule: Schedule<R>,
    pub autopilot: Autopilot<R>,
    pub servos: Vec<Servo<R>>,
    /// Only in a take-off or a landing, and never at trim.
    pub transition: Option<Transition<R>>,
}

lanewise!(Model: body, probes, foils, planers, hull, windage, propulsion, schedule, autopilot, servos, transition);

/// What the model is evaluated for.
pub(crate) struct Instant<'a, R, W> {
    pub state: &'a State<R>,
    pub wetting: &'a [Wetting<R>],
    pub set_points: &'a SetPoints<R>,
    pub waves: &'a W,
}

/// How much an evaluation works out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pass {
    Whole,
    /// For a state that is all but that of the last evaluation, at the same time. What changes
    /// slowly with the state is kept: the wet geometry and its factors, the foils' added mass, and
    /// the drag of spray, junctions and the air.
    Again,
}

/// What an evaluation found on the way to the rates.
#[derive(Clone, Debug)]
pub(crate) struct Readings<R> {
    /// Of the surface at each probe, positive up.
    pub elevations: Vec<R>,
    pub foils: FoilReadings<R>,
    /// Upward force on each planing surface.
    pub planing_lift: Vec<R>,
    pub hull: HullReading<R>,
    pub thrust: R,
    pub acceleration: Acceleration<R>,
    /// Sensors, then blocks, then commands.
    pub signals: Vec<R>,
    /// How far each servo's demand lies beyond its travel.
    pub overtravel: Vec<R>,
    /// One while any servo is at its travel or rate limit.
    pub saturated: R,
    /// Those that [`Pass::Again`] keeps.
    slow_loads: Loads<R>,
}

impl Model<f64> {
    /// Builds the model of a craft that will fly near `pose`.
    pub fn new(condition: &Condition, pose: Pose) -> (Self, Layout) {
        let craft = &condition.craft;
        let mut assembly = Assembly::new(condition, pose);
        assembly.probe(craft.cg);
        let servos: Vec<_> = (craft.surfaces.iter())
            .map(|surface| Servo::new(surface, &mut assembly))
            .collect();
        let foils = Foils::new(&servos, &mut assembly);
        assembly.layout.flow_filters = assembly.layout.filters.len();
        let model = Self {
            body: RigidBody::new(condition, pose),
            foils,
            planers: Planer::all(&mut assembly),
            hull: craft
                .hull
                .as_ref()
                .map(|hull| Hull::new(hull, &mut assembly)),
            windage: craft
                .windage
                .as_ref()
                .map(|windage| Windage::new(windage, &assembly)),
            propulsion: Propulsion::new(&mut assembly),
            schedule: Schedule::new(&mut assembly),
            autopilot: Autopilot::new(&mut assembly),
            servos,
            transition: None,
            probes: assembly.probes,
        };
        (model, assembly.layout)
    }
}

impl<R: Real> Readings<R> {
    /// The upward force of the foils and planing surfaces.
    #[inline(always)]
    pub fn lift(&self) -> R {
        let mut lift = R::zero();
        for panel in &self.foils.panels {
            lift += panel.force;
        }
        for &force in &self.planing_lift {
            lift += force;
        }
        lift
    }
}

impl<R: Real> Model<R> {
    /// Room for the findings of [`Self::evaluate`].
    pub fn readings(&self) -> Readings<R> {
        let zeros = |count| vec![R::zero(); count];
        Readings {
            elevations: zeros(self.probes.len()),
            foils: self.foils.readings(),
            planing_lift: zeros(self.planers.len()),
            hull: HullReading::clear(),
            thrust: R::zero(),
            acceleration: Acceleration::zero(),
            signals: zeros(self.autopilot.signal_count()),
            overtravel: zeros(self.servos.len()),
            saturated: R::zero(),
            slow_loads: Loads::zero(),
        }
    }

    /// The rates of change of the state.
    #[inline(always)]
    pub fn evaluate<W: Waves<R>>(
        &self,
        now: &Instant<R, W>,
        pass: Pass,
        rates: &mut Rates<R>,
        readings: &mut Readings<R>,
    ) {
        let motion = self.body.motion(now.state);
        let loads = self.load(now, pass, &motion, rates, readings);
        readings.acceleration = self.body.accelerate(now.state, &motion, &loads, rates);
        self.control(now, &motion, rates, readings);
    }

    /// The rates of the autopilot and the servos, from the forces' latest `readings`.
    #[inline(always)]
    pub fn control<W>(
        &self,
        now: &Instant<R, W>,
        motion: &Motion<R>,
        rates: &mut Rates<R>,
        readings: &mut Readings<R>,
    ) {
        let course = self.schedule.steer(now, rates);
        let mut set_points = *now.set_points;
        if let Some(transition) = &self.transition {
            transition.lower(&mut set_points, motion);
        }
        let commanded = Instant {
            set_points: &set_points,
            ..*now
        };
        self.autopilot
            .signal(&commanded, motion, course, rates, readings);
        let mut authority = R::one();
        if let Some(transition) = &self.transition {
            authority = transition.authority(motion);
            self.autopilot
                .hold_integrals(transition.integrates(motion), rates);
        }
        readings.saturated = R::zero();
        for (servo, overtravel) in self.servos.iter().zip(&mut readings.overtravel) {
            let limited = servo.follow(now.state, &readings.signals, authority, rates, overtravel);
            readings.saturated = R::select(limited, R::one(), readings.saturated);
        }
        self.autopilot.stop_windup(&readings.overtravel, rates);
    }

    /// Every force but the weight.
    #[inline(always)]
    pub fn load<W: Waves<R>>(
        &self,
        now: &Instant<R, W>,
        pass: Pass,
        motion: &Motion<R>,
        rates: &mut Rates<R>,
        readings: &mut Readings<R>,
    ) -> Loads<R> {
        if pass == Pass::Whole {
            for (index, probe) in self.probes.iter().enumerate() {
                readings.elevations[index] = now.waves.elevation(index, motion, probe.position);
            }
            (self.foils).wet(motion, &readings.elevations, &mut readings.foils);
            self.foils.shape(motion, &mut readings.foils);
            let mut slow_loads = self.foils.slow_loads(motion, &readings.foils);
            if let Some(windage) = &self.windage {
                windage.load(motion, &mut slow_loads);
            }
            readings.slow_loads = slow_loads;
        }
        let (elevations, foils) = (&readings.elevations, &mut readings.foils);
        self.foils.meet_flow(now.waves, pass, motion, foils);
        self.foils.aim(now.state, now.wetting, pass, foils);
        self.foils.lift(now.state, now.wetting, rates, foils);
        let [force, moment] = self.foils.loads(motion, rates, foils);
        let mut loads = readings.slow_loads;
        (loads.force, loads.moment) = (loads.force + force, loads.moment + moment);
        for (planer, lift) in self.planers.iter().zip(&mut readings.planing_lift) {
            *lift = planer.load(motion, elevations, now.waves, &mut loads);
        }
        if let Some(hull) = &self.hull {
            hull.load(
                motion,
                elevations,
                now.waves,
                &mut loads,
                &mut readings.hull,
            );
        }
        readings.thrust = self
            .propulsion
            .load(now, motion, elevations, rates, &mut loads);
        loads
    }
}
