//! The wake of each group of foils at the groups behind it, arriving after its travel time
//! (Martin 1967, equation 15).
//!
//! It has three shapes, whose strengths follow the side force, the lift and the rolling moment that
//! shed it. They stay as they are at trim.

use super::geometry::Outline;
use super::group::GroupReading;
use super::joints::Frame;
use crate::GRAVITY;
use crate::craft::TransferFunction;
use crate::influence::{Lattice, Plate, Sheet, Stream, equivalent_angles};
use crate::model::assembly::Assembly;
use crate::model::filter::Filter;
use crate::model::state::{Rates, State};
use crate::number::{Real, lanewise};

/// One for each of the sums of [`GroupReading::shed`].
pub(super) const STRENGTHS: usize = 3;

#[derive(Clone, Debug)]
pub(super) struct Wake<R> {
    source: usize,
    /// The sum that would carry the craft, and one over it. The delays hold shares of it, so that they are of size one.
    unit: [R; 2],
    delays: [Filter<R>; STRENGTHS],
}

lanewise!(Wake: source, unit, delays);

/// What one wake does to one side.
#[derive(Clone, Debug)]
pub(super) struct Wash<R> {
    pub wake: usize,
    /// For each strength: the sinking speed lost at the middle of its wet part, and its change per metre towards the tip.
    pub gains: [[R; 2]; STRENGTHS],
}

lanewise!(Wash: wake, gains);

impl<R: Real> Wash<R> {
    /// Of all these together, from the strengths of every wake.
    #[inline(always)]
    pub fn sum(all: &[Self], wakes: &[[R; STRENGTHS]]) -> [R; 2] {
        let mut sum = [R::zero(); 2];
        for wash in all {
            for ([middle, slope], &strength) in wash.gains.iter().zip(&wakes[wash.wake]) {
                sum = [
                    middle.times_plus(strength, sum[0]),
                    slope.times_plus(strength, sum[1]),
                ];
            }
        }
        sum
    }
}

impl<R: Real> Wake<R> {
    /// As they were when the water that is now at the target passed the source.
    #[inline(always)]
    pub fn strengths(&self, state: &State<R>) -> [R; STRENGTHS] {
        let mut strengths = [R::zero(); STRENGTHS];
        for (strength, delay) in strengths.iter_mut().zip(&self.delays) {
            *strength = delay.remembered(state) * self.unit[0];
        }
        strengths
    }

    #[inline(always)]
    pub fn feed(&self, groups: &[GroupReading<R>], rates: &mut Rates<R>) {
        for (delay, &sum) in self.delays.iter().zip(&groups[self.source].shed) {
            delay.feed(sum * self.unit[1], rates);
        }
    }
}

/// A group as it lies in the water at trim.
struct Place {
    /// Mean over the wetted area.
    x: f64,
    chord: f64,
}

impl Place {
    fn of(plates: &[Plate]) -> Option<Self> {
        let (mut span, mut area, mut moment) = (0.0, 0.0, 0.0);
        for plate in plates {
            let Some([from, to]) = plate.wet_part() else {
                continue;
            };
            let (middle, wet) = ((from + to) / 2.0, (to - from) * plate.span());
            span += wet;
            area += wet * plate.chord_at(middle);
            moment += wet * plate.chord_at(middle) * plate.point(middle).x;
        }
        (area > 0.0).then(|| Self {
            x: moment / area,
            chord: area / span,
        })
    }
}

/// All the wakes of a craft, and for each side those that reach it.
pub(super) fn wakes(
    sides: &[Outline],
    frame: &Frame,
    assembly: &mut Assembly,
) -> (Vec<Wake<f64>>, Vec<Vec<Wash<f64>>>) {
    let (mut wakes, mut washes) = (Vec::new(), vec![Vec::new(); sides.len()]);
    let (craft, condition) = (assembly.craft, assembly.condition);
    let unit = 2.0 * craft.mass * GRAVITY / (condition.water.density * condition.speed);
    let stream = Stream {
        speed: condition.speed,
        free_surface: craft.effects.free_surface,
    };
    let lattice = |group: &[usize]| Lattice::new(frame.lowered(group, 0.0), stream.free_surface);
    let places: Vec<(usize, Place)> = (frame.groups.iter().enumerate())
        .filter(|_| craft.effects.downwash)
        .filter_map(|(index, group)| Some((index, Place::of(&frame.lowered(group, 0.0))?)))
        .collect();
    for (source, from) in &places {
        for (target, to) in places.iter().filter(|(_, to)| from.x - to.x > from.chord) {
            let (shedding, reached) = (&frame.groups[*source], &frame.groups[*target]);
            let sheet = Sheet::new(&lattice(shedding), |strip| {
                let side = &sides[shedding[strip.plate]];
                let ([y, z], arm) = (side.normal, assembly.arm(side.point(strip.share)));
                [y, z, arm.y * z - arm.z * y]
            });
            let gains = equivalent_angles(&lattice(reached), |at| stream.downwash(&sheet, at));
            for (&side, gains) in reached.iter().zip(gains) {
                let wake = wakes.len();
                washes[side].push(Wash { wake, gains });
            }
            let name = &sides[reached[0]].foil.name;
            let delay = delay((from.x - to.x) / condition.speed);
            let kinds = ["sidewash", "downwash", "swirl"];
            wakes.push(Wake {
                source: *source,
                unit: [unit, 1.0 / unit],
                delays: kinds.map(|kind| assembly.filter(format!("{kind} at {name}"), &delay)),
            });
        }
    }
    (wakes, washes)
}

/// The (3, 4) Padé approximant of a delay. It holds up to about 4 radians of phase, and lets
/// shorter waves in the wake fade.
fn delay(time: f64) -> TransferFunction {
    let in_time = |coefficients: &[f64]| -> Vec<f64> {
        let powers = (0..coefficients.len()).rev();
        coefficients
            .iter()
            .zip(powers)
            .map(|(c, power)| c * libm::pow(time, power as f64))
            .collect()
    };
    TransferFunction {
        numerator: in_time(&[-4.0, 60.0, -360.0, 840.0]),
        denominator: in_time(&[1.0, 16.0, 120.0, 480.0, 840.0]),
    }
}
