//! Counts of hull hits, broaches and cavities. Each episode is a latch, so a signal that hovers at
//! its threshold counts once, whatever the step.

use crate::model::Readings;
use crate::model::foils::{Foils, Wetting};
use crate::number::{Real, lanewise, latch};

#[derive(Clone, Copy, Debug, Default)]
struct Episodes<R> {
    active: R,
    count: R,
}

lanewise!(Episodes: active, count);

impl<R: Real> Episodes<R> {
    #[inline(always)]
    fn observe(&mut self, start: R::Mask, end: R::Mask, counted: R::Mask) {
        self.count += R::flag(counted & start & !self.active.positive());
        self.active = latch(self.active, start, end);
    }

    /// For an episode that lasts while `level` is above zero.
    #[inline(always)]
    fn follow(&mut self, level: R, counted: R::Mask) {
        self.observe(level.positive(), !level.positive(), counted);
    }
}

/// A hull hit ends when the hull has been clear by `margin` for more than `steps`. The wait lets a
/// crest pass from one station to the next, so that few stations count as many hits as many do.
#[derive(Clone, Debug)]
pub(super) struct Clearing<R> {
    pub margin: R,
    pub steps: R,
}

lanewise!(Clearing: margin, steps);

#[derive(Clone, Debug, Default)]
pub(super) struct Events<R> {
    impact_speed: R,
    hull_hits: Episodes<R>,
    /// The steps for which the hull has been clear by its margin.
    steps_clear: R,
    broaches: Episodes<R>,
    ventilations: Episodes<R>,
    cavitations: Episodes<R>,
    foil_broaches: Vec<Broaches<R>>,
}

lanewise!(Events: impact_speed, hull_hits, steps_clear, broaches, ventilations, cavitations, foil_broaches);

impl Events<f64> {
    pub fn new(foils: usize) -> Self {
        Self {
            foil_broaches: vec![Broaches::default(); foils],
            ..Self::default()
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Broaches<R> {
    episodes: Episodes<R>,
    /// One once the foil has been deep enough for its next broach to count.
    armed: R,
}

lanewise!(Broaches: episodes, armed);

impl<R: Real> Events<R> {
    #[inline(always)]
    pub fn observe(
        &mut self,
        foils: &Foils<R>,
        clearing: &Clearing<R>,
        wetting: &[Wetting<R>],
        readings: &Readings<R>,
        counted: R::Mask,
    ) {
        let hull = &readings.hull;
        self.steps_clear = (self.steps_clear + 1.0).only(hull.clearance.above(clearing.margin));
        self.hull_hits.observe(
            hull.clearance.below(R::zero()),
            self.steps_clear.above(clearing.steps),
            counted,
        );
        self.impact_speed = self.impact_speed.at_least(hull.entry_speed.only(counted));

        let mut broached = R::zero();
        for (foil, broaches) in foils.foils.iter().zip(&mut self.foil_broaches) {
            let depth = foil.broach_depth(&readings.foils);
            let out = depth.below(R::zero());
            let recovered = depth.above(foil.standing.recovery);
            (broaches.episodes).observe(out & broaches.armed.positive(), recovered, counted);
            broaches.armed = latch(broaches.armed, depth.above(foil.standing.arming), out);
            broached += broaches.episodes.active;
        }
        self.broaches.follow(broached, counted);

        let (mut ventilated, mut cavitated) = (R::zero(), R::zero());
        for panel in wetting {
            ventilated += panel.ventilated();
            cavitated += panel.cavitated;
        }
        self.ventilations.follow(ventilated, counted);
        self.cavitations.follow(cavitated, counted);
    }

    /// The greatest impact speed, then the hull hits, broaches, ventilations and cavitations.
    pub fn of_craft(&self, lane: usize) -> [f64; 5] {
        [
            self.impact_speed,
            self.hull_hits.count,
            self.broaches.count,
            self.ventilations.count,
            self.cavitations.count,
        ]
        .map(|value| value.lane(lane))
    }

    pub fn of_foils(&self, lane: usize) -> impl Iterator<Item = f64> {
        self.foil_broaches
            .iter()
            .map(move |broaches| broaches.episodes.count.lane(lane))
    }
}
