//! The steady flow behind a vortex sheet of any shape, with its image and its waves.

use super::sheet::{Element, LIFT, Sheet};
use super::spectrum::{SCALE, Source, exp, waves};
use crate::GRAVITY;
use num_complex::Complex64;
use std::array::from_fn;
use std::f64::consts::TAU;

/// The vortices' cores, over the longest element: the least that hides the gaps between them.
const CORE: f64 = 0.25;
/// Spanwise wavenumber times the sheet's size, beyond which the waves and the near flow are faded.
const FINEST_WAVES: f64 = 60.0;
const FINEST_NEAR_FLOW: f64 = 30.0;

/// The water through which the sheet is drawn.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stream {
    pub speed: f64,
    pub free_surface: bool,
}

impl Stream {
    /// The mean angle of attack that each of these elements loses, per unit of each of the sheet's
    /// sums. All of them must lie behind it.
    pub fn downwash(&self, sheet: &Sheet, targets: &[Element]) -> Vec<[f64; 3]> {
        let mut wake = Wake {
            sheet,
            targets,
            from: Extent::of(&sheet.elements),
            to: Extent::of(targets),
            fluxes: vec![[0.0; 3]; targets.len()],
        };
        if sheet.elements.is_empty() || targets.is_empty() {
            return wake.fluxes;
        }
        let [gap, height] = [-1.0, 1.0].map(|sign| (wake.to.depth + sign * wake.from.depth).abs());
        wake.add_trailing(1.0, [1.0; 3]);
        wake.add_near_flow(Source::Direct, gap);
        if self.free_surface {
            let nu = GRAVITY / (self.speed * self.speed);
            // The lift's image is that in a wall, with waves. The others have that of high speed.
            wake.add_trailing(-1.0, from_fn(|sum| if sum == LIFT { -1.0 } else { 1.0 }));
            wake.add_near_flow(Source::Image { nu }, height);
            wake.add_waves(nu);
        }
        let angle = |(flux, target): ([f64; 3], &Element)| flux.map(|part| part / target.length());
        wake.fluxes.into_iter().zip(targets).map(angle).collect()
    }
}

/// Where some elements lie.
struct Extent {
    /// The means over their length.
    x: f64,
    depth: f64,
    /// The least and greatest y, and the same of the depth.
    ranges: [[f64; 2]; 2],
}

impl Extent {
    fn of(elements: &[Element]) -> Self {
        let mean = |value: fn(&Element) -> f64| {
            let sum: f64 = elements.iter().map(|one| value(one) * one.length()).sum();
            sum / elements.iter().map(Element::length).sum::<f64>()
        };
        let range = |axis: usize| {
            let ends = elements
                .iter()
                .flat_map(|one| one.ends.map(|end| end[axis]));
            ends.fold([f64::MAX, f64::MIN], |[low, high], at| {
                [low.min(at), high.max(at)]
            })
        };
        Self {
            x: mean(|one| one.x),
            depth: mean(|one| (one.ends[0][1] + one.ends[1][1]) / 2.0),
            ranges: from_fn(range),
        }
    }

    fn size(&self) -> f64 {
        let [[port, starboard], [top, bottom]] = self.ranges;
        ((starboard - port) / 2.0).max(bottom - top)
    }
}

struct Wake<'a> {
    sheet: &'a Sheet,
    targets: &'a [Element],
    from: Extent,
    to: Extent,
    /// Through each target, against its lift.
    fluxes: Vec<[f64; 3]>,
}

impl Wake<'_> {
    fn behind(&self) -> f64 {
        self.from.x - self.to.x
    }

    /// The trailing vortices as endless lines, from their stream function. A `side` of −1 reflects
    /// them in the surface, and each sum's are multiplied by its `sign`.
    fn add_trailing(&mut self, side: f64, signs: [f64; 3]) {
        let lengths = self.sheet.elements.iter().map(Element::length);
        let core = CORE * lengths.fold(0.0, f64::max);
        for (element, circulation) in self.sheet.elements.iter().zip(&self.sheet.circulations) {
            for (flux, target) in self.fluxes.iter_mut().zip(self.targets) {
                let apart = |vortex: usize, end: usize| {
                    let ([y, z], at) = (element.ends[vortex], target.ends[end]);
                    let [across, down] = [at[0] - y, at[1] - side * z];
                    across * across + down * down + core * core
                };
                let ratio = apart(0, 1) * apart(1, 0) / (apart(0, 0) * apart(1, 1));
                let stream = libm::log(ratio) / (2.0 * TAU);
                *flux = from_fn(|sum| flux[sum] + stream * signs[sum] * circulation[sum]);
            }
        }
    }

    /// The bound vortex, less the wake that is missing ahead of it. It is small enough to be taken
    /// from the level parts alone, at their mean depths, this `height` apart.
    fn add_near_flow(&mut self, source: Source, height: f64) {
        let behind = self.behind();
        let last = 8.0 / libm::hypot(behind, height);
        self.add_spectrum(last, FINEST_NEAR_FLOW, 0.0, |across| {
            let modes = source.local(across, behind);
            ([modes.map(|mode| mode.at(height)).sum(); 3], None)
        });
    }

    fn add_waves(&mut self, nu: f64) {
        let (behind, height) = (self.behind(), self.from.ranges[1][0] + self.to.ranges[1][0]);
        let last = (10.0 / height.max(0.0)).min(FINEST_WAVES / self.from.size());
        let phase = 2.0 * behind * (nu * last).sqrt();
        self.add_spectrum(last, FINEST_WAVES, phase, |across| {
            let mode = waves(across, behind, nu);
            (
                from_fn(|sum| f64::from(sum == LIFT) * mode.at(0.0)),
                Some(mode.wavenumber()),
            )
        });
    }

    /// Integrates over spanwise wavenumbers up to `last`, by which the flow has died away or turned
    /// through `phase`. `flow` gives its size for each sum, and the wavenumber with which it fades downwards.
    fn add_spectrum(
        &mut self,
        last: f64,
        finest: f64,
        phase: f64,
        flow: impl Fn(f64) -> ([f64; 3], Option<f64>),
    ) {
        let finest = finest / self.from.size();
        let last = last.min(finest);
        let ([port, starboard], [least, greatest]) = (self.from.ranges[0], self.to.ranges[0]);
        let phase = phase + last * (greatest - port).max(starboard - least);
        for (across, weight) in gauss(last, (phase / 8.0).ceil().clamp(2.0, 200.0) as u32) {
            let (sizes, decay) = flow(across);
            let fine = (across / finest) * (across / finest);
            let fade = (1.0 - fine * fine) * (1.0 - fine * fine);
            let mut shed = [Complex64::ZERO; 3];
            for (element, circulation) in self.sheet.elements.iter().zip(&self.sheet.circulations) {
                let part = transform(element, across, decay);
                shed = from_fn(|sum| shed[sum] + part * circulation[sum]);
            }
            for (flux, target) in self.fluxes.iter_mut().zip(self.targets) {
                let felt = transform(target, across, decay).conj() * (2.0 * SCALE * weight * fade);
                *flux = from_fn(|sum| flux[sum] + sizes[sum] * (shed[sum] * felt).re);
            }
        }
    }
}

/// The flux through an element of a flow that waves along y and fades with depth. Without a `decay`
/// the flow is vertical, and the same at every depth.
fn transform(element: &Element, across: f64, decay: Option<f64>) -> Complex64 {
    let [start, end] =
        (element.ends).map(|[y, z]| Complex64::new(-decay.unwrap_or(0.0) * z, across * y));
    let change = (end - start) * 0.5;
    let mean = match change.norm_sqr() < 0.25 {
        true => {
            let square = change * change;
            exp(start + change) * (square * (square / 120.0 + 1.0 / 6.0) + 1.0)
        }
        false => (exp(end) - exp(start)) / (change * 2.0),
    };
    let [y, z] = element.along();
    mean * Complex64::new(y, decay.map_or(0.0, |decay| z * across / decay))
}

/// The nodes and weights from zero to `end` of the six-point Gauss rule on equal pieces.
fn gauss(end: f64, pieces: u32) -> impl Iterator<Item = (f64, f64)> {
    const RULE: [(f64, f64); 3] = [
        (0.238_619_186_083_197, 0.467_913_934_572_691),
        (0.661_209_386_466_265, 0.360_761_573_048_139),
        (0.932_469_514_203_152, 0.171_324_492_379_170),
    ];
    let half = end / f64::from(2 * pieces);
    (0..pieces).flat_map(move |piece| {
        let middle = half * f64::from(2 * piece + 1);
        let pair = move |(node, weight): (f64, f64)| {
            [-node, node].map(|node| (middle + half * node, half * weight))
        };
        RULE.into_iter().flat_map(pair)
    })
}

#[cfg(test)]
mod tests {
    use super::super::lattice::Lattice;
    use super::super::lattice::tests::plate;
    use super::super::vortex::{horseshoe, reflected};
    use super::*;
    use crate::number::Vec3;
    use std::f64::consts::PI;

    const DEEP: Stream = Stream {
        speed: 10.0,
        free_surface: false,
    };
    const FAST: Stream = Stream {
        speed: 1e3,
        free_surface: true,
    };

    /// Its sums are the side force, the upward force and the rolling moment.
    fn sheet(corners: &[[f64; 2]], chord: f64, under_surface: bool) -> Sheet {
        let plates = corners.windows(2).map(|ends| super::super::Plate {
            chord: [chord; 2],
            ..plate(ends[0], ends[1])
        });
        let lattice = Lattice::new(plates.collect(), under_surface);
        Sheet::new(&lattice, |strip| {
            let plate = &lattice.plates[strip.plate];
            let ([y, z], at) = (plate.normal(), plate.point(strip.share));
            [y, -z, at.y * z - at.z * y]
        })
    }

    fn target(behind: f64, ends: [[f64; 2]; 2]) -> Element {
        Element { ends, x: -behind }
    }

    /// Biot and Savart's law, summed over the sheet and along the target.
    fn summed(sheet: &Sheet, at: &Element, sum: usize, under_surface: bool) -> f64 {
        let [y, z] = at.along();
        let mut flux = 0.0;
        for (share, weight) in gauss(1.0, 8) {
            let point = Vec3::new(at.x, at.ends[0][0] + share * y, at.ends[0][1] + share * z);
            for (element, circulation) in sheet.elements.iter().zip(&sheet.circulations) {
                let ends = element.ends.map(|[y, z]| Vec3::new(0.0, y, z));
                for ends in [ends, ends.map(reflected)]
                    .iter()
                    .take(1 + usize::from(under_surface))
                {
                    let [sideways, down] = horseshoe(*ends, point, 0.0);
                    flux += weight * circulation[sum] * (down * y - sideways * z);
                }
            }
        }
        flux / at.length()
    }

    #[test]
    fn far_wake_of_a_slender_wing_has_twice_the_induced_angle() {
        let wing = sheet(&[[-2.0, 1.0], [0.0, 1.0], [2.0, 1.0]], 100.0, false);
        let found = DEEP.downwash(&wing, &[target(1e3, [[-1.0, 1.0], [1.5, 1.0]])])[0][1];
        assert!((found * PI * 16.0 / 2.0 - 1.0).abs() < 0.04, "{found}");
    }

    #[test]
    fn deep_and_fast_wakes_of_a_wing_follow_biot_and_savart() {
        let wing = sheet(&[[-2.0, 1.0], [0.0, 1.0], [2.0, 1.0]], 0.5, false);
        for behind in [1.0, 3.0, 12.0] {
            for [from, to] in [[0.0, 1.0], [-2.5, -1.5], [3.0, 5.0]] {
                let at = target(behind, [[from, 1.4], [to, 1.4]]);
                for (stream, sum) in [(DEEP, 1), (FAST, 1), (FAST, 2)] {
                    let found = stream.downwash(&wing, &[at])[0][sum];
                    let expected = summed(&wing, &at, sum, stream.free_surface);
                    assert!(
                        (found - expected).abs() < 4e-4,
                        "{at:?}: {found} {expected}"
                    );
                }
            }
        }
    }

    #[test]
    fn fast_wakes_of_a_vee_and_a_strut_follow_biot_and_savart() {
        let vee = sheet(&[[-2.0, -0.5], [0.0, 1.5], [2.0, -0.5]], 0.5, true);
        let strut = sheet(&[[0.0, -1.0], [0.0, 2.0]], 1.0, true);
        let level = target(12.0, [[0.2, 1.7], [1.2, 1.7]]);
        let upright = target(12.0, [[0.5, 0.0], [0.5, 0.8]]);
        for (sheet, at, sum) in [(&vee, level, 1), (&strut, upright, 0), (&strut, level, 0)] {
            let found = FAST.downwash(sheet, &[at])[0][sum];
            let expected = summed(sheet, &at, sum, true);
            assert!(
                (found / expected - 1.0).abs() < 0.04,
                "{at:?}: {found} {expected}"
            );
        }
    }

    #[test]
    fn wide_foil_leaves_the_wave_of_hugli_and_kaplan() {
        let (half, speed) = (2000.0, 3.0);
        let wing = sheet(&[[-half, 0.2], [half, 0.2]], 1e5, false);
        let stream = Stream { speed, ..FAST };
        let nu = GRAVITY / (speed * speed);
        for behind in [12.0, 13.0, 14.5, 16.0] {
            let at = target(behind, [[-half, 0.3], [half, 0.3]]);
            let found = stream.downwash(&wing, &[at])[0][1] * 2.0 * half;
            let equation_97 = nu * (-nu * 0.5).exp() * (nu * behind).cos();
            assert!((found - equation_97).abs() < 0.01, "{found} {equation_97}");
        }
    }

    #[test]
    fn strut_on_a_tip_vortex_sees_a_bounded_flow() {
        let wing = sheet(&[[-2.0, 1.0], [0.0, 1.0], [2.0, 1.0]], 0.5, false);
        for step in 0..=100 {
            let y = 1.5 + f64::from(step) / 100.0;
            let found = DEEP.downwash(&wing, &[target(10.0, [[y, 0.5], [y, 1.0]])])[0][1];
            assert!((found * PI * 16.0).abs() < 10.0, "{y}: {found}");
        }
    }
}
