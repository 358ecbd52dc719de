//! A model in steady flight through still water.

use crate::model::foils::{Foil, Wetting};
use crate::model::hull::Hull;
use crate::model::schedule::SetPoints;
use crate::model::state::{PITCH, RATE, ROLL, Rates, SURGE, State};
use crate::model::waves::{StillWater, Waves};
use crate::model::{Instant, Layout, Loads, Model, Pass, Pose, Readings};
use crate::number::Vec3;
use crate::{Condition, GRAVITY};

/// Seconds in which air covers any panel, or leaves it.
const LONG_ENOUGH: f64 = 1e9;

#[derive(Clone, Debug)]
pub(crate) struct Steady {
    pub model: Model<f64>,
    pub layout: Layout,
    pub state: State<f64>,
    pub wetting: Vec<Wetting<f64>>,
    /// From the latest evaluation.
    pub rates: Rates<f64>,
    /// From the latest evaluation.
    pub readings: Readings<f64>,
}

impl Steady {
    pub(super) fn new(condition: &Condition, pose: Pose) -> Self {
        let (model, layout) = Model::new(condition, pose);
        let mut state = layout.zero_state();
        state.plain[ROLL] = pose.roll;
        state.plain[PITCH] = pose.pitch;
        Self {
            wetting: vec![Wetting::WETTED; model.foils.panels.len()],
            rates: layout.zero_rates(),
            readings: model.readings(),
            model,
            layout,
            state,
        }
    }

    /// Evaluates the model in its present state, whether or not that is steady.
    pub fn evaluate(&mut self) {
        self.evaluate_in(&StillWater);
    }

    fn evaluate_in(&mut self, waves: &impl Waves<f64>) {
        let now = Instant {
            state: &self.state,
            wetting: &self.wetting,
            set_points: &SetPoints::trimmed(),
            waves,
        };
        self.model
            .evaluate(&now, Pass::Whole, &mut self.rates, &mut self.readings);
    }

    /// The plain states, then those of the filters.
    pub fn flat_state(&self) -> Vec<f64> {
        [self.state.plain.as_slice(), &self.state.filters].concat()
    }

    /// Moves to a state laid out like [`Self::flat_state`], and gives its rates of change.
    pub fn flat_rates(&mut self, state: &[f64], waves: &impl Waves<f64>) -> Vec<f64> {
        let (plain, filters) = state.split_at(self.state.plain.len());
        self.state.plain.copy_from_slice(plain);
        self.state.filters.copy_from_slice(filters);
        self.evaluate_in(waves);
        let mut rates = self.rates.plain.clone();
        rates.resize(state.len(), 0.0);
        for filter in &self.layout.filters {
            filter.rates(
                filters,
                self.rates.inputs[filter.index],
                &mut rates[plain.len()..],
            );
        }
        for freedom in (0..RATE).filter(|&freedom| !self.model.body.free[freedom]) {
            rates[freedom] = 0.0;
        }
        rates
    }

    /// The forces and the added mass, once the lift lags and wakes have come to rest.
    pub fn loads(&mut self) -> Loads<f64> {
        self.imbalance();
        let now = Instant {
            state: &self.state,
            wetting: &self.wetting,
            set_points: &SetPoints::trimmed(),
            waves: &StillWater,
        };
        let motion = self.model.body.motion(&self.state);
        self.model.load(
            &now,
            Pass::Whole,
            &motion,
            &mut self.rates,
            &mut self.readings,
        )
    }

    /// Brings the lift lags and wakes to rest, and returns the net load along each freedom: forces
    /// over the weight, and moments over the weight times the craft's size.
    pub(super) fn imbalance(&mut self) -> [f64; 6] {
        // Each pass carries the lift one lag or one wake further aft.
        for _ in 0..2 * self.model.foils.sides.len() + 2 {
            self.evaluate();
            let mut at_rest = true;
            for filter in &self.layout.filters[..self.layout.flow_filters] {
                let (state, input) = (
                    &mut self.state.filters[filter.states.start],
                    self.rates.inputs[filter.index],
                );
                at_rest &= (*state - input).abs() <= 1e-14 * input.abs();
                *state = input;
            }
            if at_rest {
                break;
            }
        }
        let size = self
            .points()
            .map(Vec3::length)
            .fold(self.longest_chord(), f64::max);
        let loads = self.readings.acceleration.imbalance;
        std::array::from_fn(|freedom| {
            loads[freedom] / self.weight() / if freedom < ROLL { 1.0 } else { size }
        })
    }

    /// Clears every panel of air and vapour.
    pub(super) fn wet_all_over(&mut self) {
        self.wetting.fill(Wetting::WETTED);
    }

    /// Says whether any panel changed.
    pub(super) fn update_wetting(&mut self) -> bool {
        let before = self.wetting.clone();
        for _ in 0..self.wetting.len() {
            self.model
                .foils
                .update_wetting(&self.readings.foils, LONG_ENOUGH, &mut self.wetting);
        }
        before != self.wetting
    }

    pub(super) fn zero_sensors(&mut self) {
        self.imbalance();
        self.model
            .autopilot
            .zero_sensors(&self.rates, &self.readings);
        self.evaluate();
    }

    pub fn pose(&self) -> Pose {
        Pose {
            cg_depth: self.model.body.cg_depth,
            roll: self.state.plain[ROLL],
            pitch: self.state.plain[PITCH],
        }
    }

    /// Moves at this speed, whatever the model was built for.
    pub fn set_speed(&mut self, speed: f64) {
        self.state.plain[RATE + SURGE] = speed - self.model.body.speed;
    }

    /// See [`Propulsion::capacity`](crate::model::propulsion::Propulsion::capacity).
    pub(super) fn thrust_capacity(&self) -> Option<[f64; 2]> {
        let motion = self.model.body.motion(&self.state);
        (self.model.propulsion).capacity(&motion, &self.readings.elevations)
    }

    pub fn weight(&self) -> f64 {
        self.model.body.mass * GRAVITY
    }

    /// The CG, the ends of every panel the stern of every planing surface, and the keel of a hull that
    /// carries the craft.
    pub fn points(&self) -> impl Iterator<Item = Vec3<f64>> {
        let ends = self
            .model
            .foils
            .panels
            .iter()
            .flat_map(|panel| [panel.start, panel.start + panel.along]);
        let keels = self
            .model
            .hull
            .iter()
            .filter(|hull| hull.carries)
            .flat_map(Hull::keels);
        ends.chain(keels)
            .chain(self.model.planers.iter().map(|planer| planer.stern))
            .chain([Vec3::zero()])
    }

    /// The least depth of any of those points; negative if one is in the air.
    pub fn top_depth(&self, pose: Pose) -> f64 {
        self.points()
            .map(|point| pose.depth_of(point))
            .fold(f64::MAX, f64::min)
    }

    pub fn longest_chord(&self) -> f64 {
        let chords = self.model.foils.foils.iter().map(|foil| foil.mean_chord);
        chords
            .reduce(f64::max)
            .unwrap_or_else(|| self.foil_system_height().max(0.1))
    }

    pub(super) fn foil_system_height(&self) -> f64 {
        let heights = || self.points().map(|point| point.z);
        heights().fold(0.0, f64::max) - heights().fold(0.0, f64::min)
    }

    /// The foils that are in the water, other than struts.
    pub(super) fn lifting_foils(&self) -> impl Iterator<Item = &Foil<f64>> {
        let foils = &self.model.foils;
        foils.foils.iter().filter(|foil| !foil.dry && !foil.strut)
    }
}
