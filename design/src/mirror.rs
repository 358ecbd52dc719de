//! Which gains are each other's images from port to starboard.
//!
//! Surfaces are paired by the forces that they make, sensors by their kinds and places, and blocks by
//! what they read. An image has a sign: that of a roll sensor is the same sensor, negated.

use foilborne_core::craft::{Command, Craft, SensorKind, Signal, Term};
use foilborne_core::linear::{Derivatives, craft_length};
use foilborne_core::{Condition, Trimmed, column_of};
use foilborne_study::tuning::{Gain, Sum};
use std::sync::Arc;

/// Of a surface's forces: how far its image's may differ from their reflection.
const LIKENESS: f64 = 0.05;
/// Metres.
const SAME_PLACE: f64 = 1e-6;

/// An index, and the sign that goes with it.
type Image = Option<(usize, f64)>;

pub(crate) struct Mirror {
    craft: Arc<Craft>,
    sensors: Vec<Image>,
    blocks: Vec<Image>,
    surfaces: Vec<Image>,
}

impl Mirror {
    /// Wind and a CG off the centreline are left out, as they are no part of the craft's shape.
    pub fn new(condition: &Condition) -> Self {
        let mut craft = Craft::clone(&condition.craft);
        craft.cg[1] = 0.0;
        let upright = Condition {
            craft: Arc::new(craft),
            wind: None,
            ..condition.in_calm_water()
        };
        let trimmed = Trimmed::new(&upright).or_else(|_| Trimmed::new(condition));
        let craft = upright.craft;
        let mut mirror = Self {
            sensors: (0..craft.autopilot.sensors.len())
                .map(|index| sensor_image(&craft, index))
                .collect(),
            blocks: Vec::new(),
            surfaces: match trimmed {
                Ok(trimmed) => surface_images(&craft, &Derivatives::new(&trimmed)),
                Err(_) => vec![None; craft.surfaces.len()],
            },
            craft,
        };
        mirror.pair_blocks();
        mirror
    }

    /// The gain that must equal this one times the sign. It may be the gain itself, which with a
    /// negative sign can only be zero. `None` if the craft has no such gain.
    pub fn image(&self, gain: Gain) -> Option<(Gain, f64)> {
        let (sum, own_sign) = match gain.sum {
            Sum::Block(index) => self.blocks[index].map(|(at, sign)| (Sum::Block(at), sign)),
            Sum::Surface(index) => self.surfaces[index].map(|(at, sign)| (Sum::Surface(at), sign)),
        }?;
        let (signal, sign) = self.signal(gain.term(&self.craft).signal)?;
        let terms = sum.terms(&self.craft);
        let term = terms.iter().position(|term| term.signal == signal)?;
        Some((Gain { sum, term }, own_sign * sign))
    }

    fn signal(&self, signal: Signal) -> Option<(Signal, f64)> {
        match signal {
            Signal::Sensor(index) => self.sensors[index].map(|(at, s)| (Signal::Sensor(at), s)),
            Signal::Block(index) => self.blocks[index].map(|(at, s)| (Signal::Block(at), s)),
            Signal::Command(Command::Roll | Command::TurnRate) => Some((signal, -1.0)),
            Signal::Command(_) => Some((signal, 1.0)),
        }
    }

    /// In order of flow, so that what a block reads is paired before it.
    fn pair_blocks(&mut self) {
        let craft = self.craft.clone();
        let blocks = &craft.autopilot.blocks;
        self.blocks = vec![None; blocks.len()];
        for (index, block) in blocks.iter().enumerate() {
            let reflect = |term: &Term| Some((self.signal(term.signal)?, term.gain));
            let reflected: Option<Vec<_>> = block.inputs.iter().map(reflect).collect();
            let Some(reflected) = reflected.filter(|_| self.blocks[index].is_none()) else {
                continue;
            };
            let sign_as_image = |other: usize| {
                let (image, is_self) = (&blocks[other], other == index);
                let alike = block.kind == image.kind
                    && image.inputs.len() == reflected.len()
                    && self.blocks[other].is_none();
                let mut agreement = 0.0;
                let mut forced = Vec::new();
                for (own, &((signal, sign), gain)) in block.inputs.iter().zip(&reflected) {
                    let term = image.inputs.iter().find(|term| term.signal == signal)?;
                    agreement += sign * gain * term.gain;
                    forced.extend((is_self && signal == own.signal).then_some(sign));
                }
                // Gains that are all zero say nothing, and the sum is taken as even.
                let usual = if agreement < 0.0 { -1.0 } else { 1.0 };
                let sign = forced.first().copied().unwrap_or(usual);
                (alike && forced.iter().all(|&other| other == sign)).then_some((other, sign))
            };
            if let Some((other, sign)) = (index..blocks.len()).find_map(sign_as_image) {
                self.blocks[index] = Some((other, sign));
                self.blocks[other] = Some((index, sign));
            }
        }
        for index in 0..blocks.len() {
            self.settle_doubtful_sign(index);
        }
    }

    /// A block of zero gains on a port and a starboard sensor may be their sum or their difference.
    /// Of two such blocks, the second is taken for the difference.
    fn settle_doubtful_sign(&mut self, index: usize) {
        let blocks = &self.craft.autopilot.blocks;
        let signals = |at: usize| blocks[at].inputs.iter().map(|term| term.signal);
        let is_doubtful = |at: usize| {
            let is_paired =
                |term: &Term| self.signal(term.signal).is_some_and(|i| i.0 != term.signal);
            self.blocks[at] == Some((at, 1.0))
                && (blocks[at].inputs.iter()).all(|term| term.gain == 0.0 && is_paired(term))
        };
        if is_doubtful(index)
            && (0..index).any(|at| is_doubtful(at) && signals(at).eq(signals(index)))
        {
            self.blocks[index] = Some((index, -1.0));
        }
    }
}

fn sensor_image(craft: &Craft, index: usize) -> Image {
    use SensorKind::*;
    let sensors = &craft.autopilot.sensors;
    let place = |kind: SensorKind| match kind {
        Height(at) | VerticalAcceleration(at) | LateralAcceleration(at) => at,
        _ => [0.0; 3],
    };
    let kind = sensors[index].kind;
    let sign = match kind {
        Height(_) | VerticalAcceleration(_) | Pitch | PitchRate | Speed => 1.0,
        LateralAcceleration(_) | Roll | RollRate | Heading | YawRate | CrossTrack => -1.0,
    };
    let [x, y, z] = place(kind);
    let is_image = |&other: &usize| {
        let mut apart = place(sensors[other].kind).into_iter().zip([x, -y, z]);
        std::mem::discriminant(&sensors[other].kind) == std::mem::discriminant(&kind)
            && apart.all(|(a, b)| (a - b).abs() < SAME_PLACE)
    };
    // A lone sensor off the centreline stands for one on it.
    let image = [index].into_iter().chain(0..sensors.len()).find(is_image);
    Some((image.unwrap_or(index), sign))
}

fn surface_images(craft: &Craft, derivatives: &Derivatives) -> Vec<Image> {
    const REFLECTION: [f64; 6] = [1.0, -1.0, 1.0, -1.0, 1.0, -1.0];
    let length = craft_length(craft);
    let forces_of = |name: &str| -> [f64; 6] {
        let name = column_of(name, "deflection");
        let found = derivatives.columns.iter().find(|column| column.0 == name);
        let forces = found.map_or([0.0; 6], |column| column.1);
        std::array::from_fn(|axis| forces[axis] / if axis < 3 { 1.0 } else { length })
    };
    let forces: Vec<_> = (craft.surfaces.iter().map(|own| forces_of(&own.name))).collect();
    let image = |index: usize| {
        let misfit = |&(other, sign): &(usize, f64)| -> f64 {
            let apart =
                |axis: usize| sign * forces[other][axis] - REFLECTION[axis] * forces[index][axis];
            (0..6).map(|axis| apart(axis) * apart(axis)).sum()
        };
        let size: f64 = forces[index].iter().map(|force| force * force).sum();
        let others = [index].into_iter().chain(0..forces.len());
        let images = others.flat_map(|other| [(other, 1.0), (other, -1.0)]);
        let best = images.min_by(|a, b| misfit(a).total_cmp(&misfit(b)));
        best.filter(|best| misfit(best) < LIKENESS * LIKENESS * size)
    };
    let images: Vec<Image> = (0..forces.len()).map(image).collect();
    let mutual = |(index, image): (usize, &Image)| {
        image.filter(|&(other, sign)| images[other] == Some((index, sign)))
    };
    images.iter().enumerate().map(mutual).collect()
}
