//! The resistance of the waves that thin hulls make in deep water (Michell 1898).

use super::lines::{Frame, Line};
use crate::GRAVITY;
use num_complex::Complex64;

/// Waves are summed over t, where cosh t is the secant of their angle to the track.
const ANGLES: usize = 48;
/// Waves shorter than this share of the hull's length carry next to nothing,
const SHORTEST_WAVE: f64 = 0.0125;
/// but at least those up to this secant are summed.
const LEAST_SECANT: f64 = 4.0;
const HALVINGS: usize = 30;

/// Hulls that float level at their design attitude.
pub(super) struct Floating {
    /// The edges of each keel's strips.
    keels: Vec<Vec<Offset>>,
    pub length: f64,
}

struct Offset {
    x: f64,
    y: f64,
    draught: f64,
    half_beam: f64,
    chine_height: f64,
}

impl Offset {
    fn new(frame: &Frame) -> Self {
        Self {
            x: frame.keel.x,
            y: frame.keel.y,
            draught: frame.keel.z,
            half_beam: frame.half_beam * frame.weight,
            chine_height: frame.chine_height().max(1e-4 * frame.half_beam),
        }
    }

    /// The integral of the half breadth over depth, with each depth counted as `wedge` does.
    fn integral(&self, wedge: impl Fn(f64) -> f64) -> f64 {
        let part = |depth: f64| if depth > 0.0 { wedge(depth) } else { 0.0 };
        (part(self.draught) - part(self.draught - self.chine_height)) * self.half_beam
            / self.chine_height
    }

    fn half_area(&self, sinkage: f64) -> f64 {
        let sunk = Self {
            draught: self.draught + sinkage,
            ..*self
        };
        sunk.integral(|depth| depth * depth / 2.0)
    }

    /// The half area, faded with depth as a wave of this wavenumber is.
    fn strength(&self, wavenumber: f64) -> f64 {
        self.integral(|depth| {
            (wavenumber * depth + libm::expm1(-wavenumber * depth)) / wavenumber.powi(2)
        })
    }
}

impl Floating {
    pub fn new(lines: &[Line], volume: f64) -> Self {
        let mut keels: Vec<Vec<Offset>> = (lines.iter())
            .map(|line| {
                line.edges()
                    .into_iter()
                    .map(|x| Offset::new(&line.at(x)))
                    .collect()
            })
            .collect();
        let length = lines.iter().map(Line::length).fold(0.0, f64::max);
        let displaced = |sinkage: f64| -> f64 {
            let strips = keels.iter().flat_map(|keel| keel.windows(2));
            strips
                .map(|pair| {
                    (pair[0].half_area(sinkage) + pair[1].half_area(sinkage))
                        * (pair[0].x - pair[1].x)
                })
                .sum()
        };
        let touching = -keels
            .iter()
            .flatten()
            .map(|offset| offset.draught)
            .fold(f64::MIN, f64::max);
        let (mut light, mut deep) = (touching, touching + length);
        for _ in 0..HALVINGS {
            let middle = (light + deep) / 2.0;
            *(if displaced(middle) < volume {
                &mut light
            } else {
                &mut deep
            }) = middle;
        }
        for offset in keels.iter_mut().flatten() {
            offset.draught += deep;
        }
        Self { keels, length }
    }

    /// Over the water's density.
    pub fn resistance(&self, speed: f64) -> f64 {
        let transverse = GRAVITY / speed.powi(2);
        let shortest = std::f64::consts::TAU / (SHORTEST_WAVE * self.length);
        let step = libm::acosh((shortest / transverse).sqrt().max(LEAST_SECANT)) / ANGLES as f64;
        let energy = (0..ANGLES).map(|index| {
            let t = (index as f64 + 0.5) * step;
            let secant = libm::cosh(t);
            let wavenumbers =
                [secant, secant * libm::sinh(t), secant * secant].map(|part| part * transverse);
            self.amplitude(wavenumbers).norm_sqr() * secant * secant
        });
        4.0 * GRAVITY * transverse / std::f64::consts::PI * energy.sum::<f64>() * step
    }

    /// For wavenumbers along, across and in all. The transom is left open, as the hollow behind it
    /// is. Hulls side by side meet the waves to port and to starboard alike.
    fn amplitude(&self, [along, across, wavenumber]: [f64; 3]) -> Complex64 {
        let mut sum = Complex64::ZERO;
        for keel in &self.keels {
            let (mut x, mut strength) = (keel[0].x, 0.0);
            for offset in keel {
                let (next, half_turn) = (offset.strength(wavenumber), along * (x - offset.x) / 2.0);
                if next != strength {
                    let spread = if half_turn > 0.0 {
                        libm::sin(half_turn) / half_turn
                    } else {
                        1.0
                    };
                    let (sine, cosine) =
                        libm::sincos(along * (x + offset.x) / 2.0 + across * offset.y);
                    sum += Complex64::new(cosine, sine) * ((next - strength) * spread);
                }
                (x, strength) = (offset.x, next);
            }
        }
        sum
    }
}
