//! How far the water has spread over the bottom, along one strip.

use super::section::Section;
use crate::number::Real;

/// Half the least range of depth along a strip, in wetting depths, over which a slope is taken.
const LEAST_RANGE: f64 = 0.02;

/// The added mass along a strip whose depth changes evenly. Taking it at both edges makes the sum
/// over the strips exact, wherever the spray root lies between them.
pub(super) struct Wetting<R: Real> {
    /// At the fore and aft edges. Never negative, even by rounding: a dry strip must act on the next
    /// exactly as one that was skipped.
    pub masses: [R; 2],
    pub mean_mass: R,
    /// The mean slope of the mass against the entered share, and its first moment forwards with the
    /// strip's length as the unit.
    pub mass_slope: R,
    pub mass_moment: R,
    /// The mean wetted share of the beam.
    pub spread: R,
    /// How far the flow has left the chines: their drag comes in as the gain of mass dies away.
    /// Never negative, since a sum of it is divided by.
    pub separated: R,
    /// Whether any part is wet with its chines dry.
    pub enters: R::Mask,
}

impl<R: Real> Wetting<R> {
    #[inline(always)]
    pub fn new(section: &Section<R>, [fore, aft]: [R; 2]) -> Self {
        let middle = section.entered(fore + aft) * 0.5;
        let deepening = section.entered(aft - fore) * 0.5;
        // A range that reached above the keel would give a dry strip a force.
        let range = (deepening.abs())
            .at_least(middle.at_most(R::of(LEAST_RANGE)))
            .at_least(R::of(1e-6));
        let per_range = R::of(0.5) / range;
        let (least, most) = (middle - range, middle + range);
        let (low, centre, high) = (
            section.added_mass(least),
            section.added_mass(middle),
            section.added_mass(most),
        );
        let (mean, mass_slope) = ((low + high) * 0.5, (high - low) * per_range);
        let chines_wet = ((most - 1.0) * per_range).within_unit();
        let (narrowest, widest) = (least.within_unit(), most.within_unit());
        let wedge = widest.squared() - narrowest.squared();
        let further = (high - section.wedge_part(widest)) - (low - section.wedge_part(narrowest));
        Self {
            masses: [
                (mean - mass_slope * deepening).at_least(R::zero()),
                (mean + mass_slope * deepening).at_least(R::zero()),
            ],
            mean_mass: centre.towards(mean, R::of(1.0 / 3.0)),
            mass_slope,
            mass_moment: (centre - mean) * per_range.squared() * deepening * (4.0 / 3.0),
            spread: (wedge * 0.5).times_plus(per_range, chines_wet),
            separated: (chines_wet - further * per_range / section.steepest_gain())
                .at_least(R::zero()),
            enters: most.positive() & least.below(R::one()),
        }
    }
}
