//! Whether a candidate is stable with its margins, at each speed and CG.

use foilborne_core::craft::Craft;
use foilborne_core::linear::{
    Complex64, ControlLaw, LoopShapes, OpenLoop, Scope, Transfer, craft_length,
};
use foilborne_core::{Condition, Trimmed};
use foilborne_study::tuning::{Number, Tuning};
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

/// A mode is sluggish if it decays more slowly than this, in craft lengths a second, or has less
/// damping than that. Neither is forbidden, since some modes are beyond any gain's reach.
const BRISK: f64 = 0.02;
const WELL_DAMPED: f64 = 0.1;
/// In craft lengths a second: the frequencies of an upset, such as a foil's loss of lift.
const UPSETS: RangeInclusive<f64> = 0.15..=1.5;
/// Loops that leave this share of an upset are stiff enough, and stiffer ones only tire the servos.
const STIFF: f64 = 0.25;
/// In dB and degrees: what rough margins must have in hand, for their error.
const ROUGHNESS: [f64; 2] = [0.25, 0.5];

/// One craft at one speed, ready to take any gains.
pub(super) struct Rig {
    pub open: OpenLoop,
    /// The open loop at the frequencies of rough margins.
    sweep: Vec<Transfer>,
}

/// How a candidate does on the linear model, over one or more rigs.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Standing {
    pub is_untrimmable: bool,
    /// Each is a sum over modes or loops, and zero for a candidate without that fault.
    pub growth: f64,
    pub shortfall: f64,
    pub sluggishness: f64,
    /// The logarithm of the share of an upset that the loops leave, summed over the rigs. It is a mean
    /// over the surfaces, and negative where they help.
    pub slackness: f64,
    /// The least gain margin in dB and phase margin in degrees, if it is stable and has them.
    pub margins: [Option<f64>; 2],
}

/// The same craft with the gains that are among these values of the numbers.
pub(super) fn with_gains(craft: &Craft, numbers: &[Number], values: &[f64]) -> Craft {
    let mut craft = craft.clone();
    // A held gain may be one that the sweep sets.
    for (number, &value) in numbers.iter().zip(values) {
        if let Some(gain) = number
            .gain
            .filter(|_| !number.is_held || value != number.original)
        {
            gain.set(&mut craft, value);
        }
    }
    craft
}

impl Rig {
    /// The error says why there is no trim.
    pub fn new(condition: &Condition) -> Result<Self, String> {
        let trimmed = Trimmed::new(&condition.in_calm_water()).map_err(|why| why.to_string())?;
        let open = OpenLoop::new(&trimmed, Scope::default()).map_err(|why| why.to_string())?;
        let mut unsteered = Craft::clone(&condition.craft);
        (unsteered.surfaces.iter_mut()).for_each(|surface| surface.command.clear());
        let own_roots = open.roots(&ControlLaw::new(&unsteered, condition.speed));
        let sweep = open.sweep(&own_roots.unwrap_or_default());
        Ok(Self { open, sweep })
    }

    /// Craft lengths a second.
    fn pace(&self) -> f64 {
        self.open.condition().speed / craft_length(&self.open.condition().craft)
    }

    pub fn law(&self, numbers: &[Number], values: &[f64]) -> ControlLaw {
        let condition = self.open.condition();
        ControlLaw::new(
            &with_gains(&condition.craft, numbers, values),
            condition.speed,
        )
    }

    /// The largest gain round any loop, from the frequencies of the craft's own motions upwards.
    pub fn loop_gain(&self, numbers: &[Number], values: &[f64]) -> f64 {
        let (law, lowest) = (self.law(numbers, values), self.pace() / 2.0);
        let above = self.sweep.iter().filter(|at| at.frequency >= lowest);
        above.map(|at| at.largest_return(&law)).fold(0.0, f64::max)
    }

    /// `exactly` finds the margins as `stability` does, which takes some fifty times as long.
    pub fn standing(&self, tuning: &Tuning, law: &ControlLaw, exactly: bool) -> Standing {
        let Ok(roots) = self.open.roots(law) else {
            return Standing::UNTRIMMABLE;
        };
        let brisk = BRISK * self.pace();
        let sluggishness = |root: &Complex64| {
            let damping = -root.re / root.norm_sqr().sqrt().max(f64::MIN_POSITIVE);
            let ringing = f64::from(root.im > 0.0) * (1.0 - damping / WELL_DAMPED);
            (1.0 + root.re / brisk).max(ringing).clamp(0.0, 1.0)
        };
        let growth = |root: &Complex64| libm::log1p(root.re.max(0.0) / brisk);
        let mut standing = Standing {
            growth: roots.iter().map(growth).sum(),
            sluggishness: roots.iter().map(sluggishness).sum(),
            ..Standing::default()
        };
        if standing.growth > 0.0 {
            return standing;
        }
        let (shapes, spare) = match exactly {
            true => (LoopShapes::exact(&self.open, law), [0.0; 2]),
            false => (LoopShapes::rough(&self.sweep, law), ROUGHNESS),
        };
        let wanted = [
            tuning.gain_margin + spare[0],
            tuning.phase_margin + spare[1],
        ];
        let surfaces = self.open.condition().craft.surfaces.len();
        for surface in 0..surfaces {
            let upsets =
                (shapes.of(surface)).filter(|(at, _)| UPSETS.contains(&(at / self.pace())));
            let left = upsets
                .clone()
                .map(|(_, gain)| (gain + 1.0).norm_sqr().max(1e-12).recip());
            let left = left.sum::<f64>() / upsets.count() as f64;
            let found = shapes.margins(surface);
            let margins = [
                found.gain().map(|margin| margin.size),
                found.phase.map(|margin| margin.size.to_degrees()),
            ];
            let short =
                |kind: usize| margins[kind].map_or(0.0, |has| (1.0 - has / wanted[kind]).max(0.0));
            standing = standing.and(Standing {
                shortfall: short(0) + short(1),
                slackness: libm::log(left.max(STIFF * STIFF)) / 2.0 / surfaces as f64,
                margins,
                ..Standing::default()
            });
        }
        standing
    }

    /// Estimated CPU seconds: for a rough standing, and to make the rig.
    pub fn costs(&self) -> [f64; 2] {
        let craft = &self.open.condition().craft;
        let order = (self.open.order() + craft.autopilot.blocks.len()) as f64;
        let standing = 1e-4 + 5e-9 * order * order * order;
        [standing, 15.0 * standing]
    }
}

impl Standing {
    pub const UNTRIMMABLE: Self = Self {
        is_untrimmable: true,
        growth: 0.0,
        shortfall: 0.0,
        sluggishness: 0.0,
        slackness: 0.0,
        margins: [None; 2],
    };

    pub fn and(self, other: Self) -> Self {
        let least = |kind: usize| {
            let both = [self.margins[kind], other.margins[kind]];
            both.into_iter().flatten().reduce(f64::min)
        };
        let mut both = Self {
            is_untrimmable: self.is_untrimmable || other.is_untrimmable,
            growth: self.growth + other.growth,
            shortfall: self.shortfall + other.shortfall,
            sluggishness: self.sluggishness + other.sluggishness,
            slackness: self.slackness + other.slackness,
            margins: [0, 1].map(least),
        };
        if !both.is_stable() {
            both.margins = [None; 2];
        }
        both
    }

    pub fn is_stable(&self) -> bool {
        !self.is_untrimmable && self.growth == 0.0
    }

    /// Stable, with the margins that are asked for.
    pub fn is_sound(&self) -> bool {
        self.is_stable() && self.shortfall == 0.0
    }

    pub fn verdict(&self) -> &'static str {
        match (self.is_untrimmable, self.is_stable(), self.is_sound()) {
            (true, ..) => "untrimmable",
            (_, false, _) => "unstable",
            (.., false) => "short of margin",
            _ => "sound",
        }
    }

    /// What its faults over this many rigs add to a candidate's cost, in which 0.01 is about 1% of the
    /// objective. Any stable candidate costs less than any that is not.
    pub fn penalty(&self, rigs: usize) -> f64 {
        let mean = |sum: f64| sum / rigs as f64;
        match (self.is_untrimmable, self.is_stable()) {
            (true, _) => 1e4,
            (_, false) => 1e3 + mean(self.growth + self.sluggishness),
            _ => {
                let short = 0.3 * f64::from(!self.is_sound()) + 3.0 * self.shortfall;
                short + 0.1 * mean(self.sluggishness)
            }
        }
    }
}
