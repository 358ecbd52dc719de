//! A small regular wave, as the motions of the water that the model asks for.

use super::Unsteadiness;
use super::theodorsen::{circulating_upwash, inertial_upwash};
use crate::Condition;
use crate::model::Model;
use crate::model::motion::Motion;
use crate::model::waves::{Decay, Depths, Flow, Waves};
use crate::number::Vec3;
use crate::sea::wavenumber;
use crate::trim::Trimmed;
use nalgebra::DVector;
use num_complex::Complex64;

/// A regular wave, of any small height.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wave {
    /// In rad/s, seen from the shore.
    pub frequency: f64,
    /// The direction it travels, clockwise from the bow, in radians.
    pub heading: f64,
}

impl Wave {
    pub fn wavenumber(&self, condition: &Condition) -> f64 {
        wavenumber(self.frequency, condition.water.depth)
    }

    /// The frequency that the craft meets, in rad/s; negative where it overtakes the wave.
    pub fn encounter(&self, condition: &Condition) -> f64 {
        self.frequency - self.wavenumber(condition) * condition.speed * libm::cos(self.heading)
    }
}

/// The unit complex number of this argument.
fn turned(angle: f64) -> Complex64 {
    let (sine, cosine) = libm::sincos(angle);
    Complex64::new(cosine, sine)
}

const PER_PROBE: usize = 3;
const PER_PANEL: usize = 6;

/// Water in which every motion is set by hand.
pub(super) struct Stirred {
    /// Elevation, rise and its rate at each probe, then velocity and acceleration at each panel.
    pub motions: Vec<f64>,
    first_panel: usize,
}

impl Stirred {
    pub fn still(model: &Model<f64>) -> Self {
        let first_panel = PER_PROBE * model.probes.len();
        Self {
            motions: vec![0.0; first_panel + PER_PANEL * model.foils.panels.len()],
            first_panel,
        }
    }
}

impl Waves<f64> for Stirred {
    fn elevation(&self, probe: usize, _: &Motion<f64>, _: Vec3<f64>) -> f64 {
        self.motions[PER_PROBE * probe]
    }

    fn rise(&self, probe: usize, _: &Motion<f64>, _: Vec3<f64>) -> f64 {
        self.motions[PER_PROBE * probe + 1]
    }

    fn rise_rate(&self, probe: usize, _: &Motion<f64>, _: Vec3<f64>) -> f64 {
        self.motions[PER_PROBE * probe + 2]
    }

    fn flow(&self, panel: usize, _: &Motion<f64>, _: Vec3<f64>, _: Depths<f64>) -> Flow<f64> {
        let own = &self.motions[self.first_panel + PER_PANEL * panel..];
        Flow {
            velocity: Vec3::new(own[0], own[1], own[2]),
            acceleration: Vec3::new(own[3], own[4], own[5]),
        }
    }
}

/// Where a trimmed craft feels the water, in level axes from the CG.
pub(super) struct Stations {
    probes: Vec<Vec3<f64>>,
    pub panels: Vec<PanelStation>,
}

pub(super) struct PanelStation {
    /// Where the model takes the flow.
    point: Vec3<f64>,
    depths: Depths<f64>,
    /// Zero without unsteady lift.
    pub half_chord: f64,
}

impl Stations {
    pub fn new(trimmed: &Trimmed) -> Self {
        let model = &trimmed.steady.model;
        let rotation = model.body.motion(&trimmed.steady.state).rotation;
        let readings = &trimmed.steady.readings;
        let mut panels = Vec::new();
        for side in &model.foils.sides {
            panels.extend(
                readings.foils.panels[side.panels.clone()]
                    .iter()
                    .map(|reading| PanelStation {
                        point: rotation.times(reading.behind(side.control_point)),
                        depths: reading.depths(),
                        half_chord: if side.control_point > 0.0 {
                            reading.chord / 2.0
                        } else {
                            0.0
                        },
                    }),
            );
        }
        Self {
            probes: model
                .probes
                .iter()
                .map(|probe| rotation.times(probe.position))
                .collect(),
            panels,
        }
    }

    /// The motions of [`Stirred`] in a wave whose elevation at the CG is exp(i encounter t).
    pub fn motions(
        &self,
        wave: Wave,
        condition: &Condition,
        unsteadiness: Unsteadiness,
    ) -> DVector<Complex64> {
        let k = wave.wavenumber(condition);
        let (sine, cosine) = libm::sincos(wave.heading);
        let elevation = |point: Vec3<f64>| turned(-k * (point.x * cosine + point.y * sine));
        let rising = Complex64::I * wave.frequency;
        let changing = Complex64::I * wave.encounter(condition);
        let decay = Decay::new(k, 0.0, condition.water.depth);

        let mut motions =
            Vec::with_capacity(PER_PROBE * self.probes.len() + PER_PANEL * self.panels.len());
        for &probe in &self.probes {
            let elevation = elevation(probe);
            motions.extend([elevation, rising * elevation, rising * rising * elevation]);
        }
        for panel in &self.panels {
            let [level, upright] = decay.at(panel.depths);
            let onward = wave.frequency * decay.flattening() * level;
            let orbit = [
                (onward * cosine).into(),
                (onward * sine).into(),
                -rising * upright,
            ];
            let mut felt = [elevation(panel.point); 2];
            if unsteadiness == Unsteadiness::Theodorsen {
                // The gust functions start from mid chord, a quarter chord ahead of the model's point.
                let reduced = -k * cosine * panel.half_chord;
                let at_mid_chord = felt[0] * turned(reduced / 2.0);
                felt = [
                    at_mid_chord * circulating_upwash(reduced),
                    at_mid_chord * inertial_upwash(reduced),
                ];
            }
            motions.extend(orbit.map(|velocity: Complex64| velocity * felt[0]));
            motions.extend(orbit.map(|velocity| changing * velocity * felt[1]));
        }
        DVector::from_vec(motions)
    }
}
