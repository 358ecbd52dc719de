//! How far the CG can move fore and aft before the craft becomes unstable or runs out of control.

use super::Scope;
use super::stability::fastest_growing;
use super::variables::supports;
use crate::craft::{ControlSurface, Craft};
use crate::trim::Trimmed;
use crate::{Condition, Unflyable};
use std::sync::Arc;

/// Positions tried between the aftmost and foremost support.
const PLACES: usize = 40;
/// Each halves the doubt about a limit, which ends below 1/20,000 of the craft's length.
const HALVINGS: usize = 9;

/// Of a surface's whole travel: what trim must leave to the autopilot on either side.
const RESERVE: f64 = 1.0 / 8.0;

/// What ends a stable range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loss {
    Divergence,
    Oscillation,
    /// A control surface is at the end of its travel, or too near it to steer with.
    Controls,
    /// The craft no longer trims.
    Trim,
    /// Nothing: the CG has reached the end of the foils.
    EndOfSearch,
}

impl Loss {
    pub fn name(self) -> &'static str {
        match self {
            Self::Divergence => "divergence",
            Self::Oscillation => "oscillation",
            Self::Controls => "controls",
            Self::Trim => "no trim",
            Self::EndOfSearch => "end of search",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CgLimit {
    /// In craft axes.
    pub x: f64,
    pub loss: Loss,
}

/// Positions of the CG at which the craft trims with control in hand, and no mode grows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CgRange {
    pub aft: CgLimit,
    pub forward: CgLimit,
}

/// Every stable range of one craft at one speed. The craft is trimmed afresh at each position.
#[derive(Clone, Debug, PartialEq)]
pub struct CgScan(pub Vec<CgRange>);

impl CgScan {
    /// A range narrower than a fortieth of the craft is found only if it holds one of `also`.
    pub fn new(condition: &Condition, scope: Scope, also: &[f64]) -> Self {
        let search = Search { condition, scope };
        let [aft, fore] = supports(&condition.craft);
        let mut places: Vec<f64> = (0..=PLACES)
            .map(|i| aft + (fore - aft) * i as f64 / PLACES as f64)
            .collect();
        places.extend(also);
        places.sort_by(f64::total_cmp);
        let losses: Vec<Option<Loss>> = places.iter().map(|&x| search.loss(x)).collect();
        let limit = |inside: usize, outside: Option<usize>| match outside
            .and_then(|i| Some((i, (*losses.get(i)?)?)))
        {
            Some((outside, loss)) => search.narrow(
                places[inside],
                CgLimit {
                    x: places[outside],
                    loss,
                },
            ),
            None => CgLimit {
                x: places[inside],
                loss: Loss::EndOfSearch,
            },
        };
        let mut ranges = Vec::new();
        let mut first = 0_usize;
        for stretch in losses.chunk_by(|a, b| a.is_some() == b.is_some()) {
            let next = first + stretch.len();
            if stretch[0].is_none() {
                ranges.push(CgRange {
                    aft: limit(first, first.checked_sub(1)),
                    forward: limit(next - 1, Some(next)),
                });
            }
            first = next;
        }
        Self(ranges)
    }

    /// The range that holds this position, or else the nearest.
    pub fn nearest(&self, x: f64) -> Option<CgRange> {
        let distance = |range: &CgRange| (range.aft.x - x).max(x - range.forward.x);
        self.0
            .iter()
            .copied()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }
}

struct Search<'a> {
    condition: &'a Condition,
    scope: Scope,
}

impl Search<'_> {
    fn loss(&self, x: f64) -> Option<Loss> {
        let mut craft = Craft::clone(&self.condition.craft);
        craft.cg[0] = x;
        let moved = Condition {
            craft: Arc::new(craft),
            ..self.condition.in_calm_water()
        };
        let trimmed = match Trimmed::new(&moved) {
            Ok(trimmed) => trimmed,
            Err(Unflyable::BeyondTravel { .. } | Unflyable::OutOfTravel { .. }) => {
                return Some(Loss::Controls);
            }
            Err(_) => return Some(Loss::Trim),
        };
        let mut surfaces = moved.craft.surfaces.iter().zip(&trimmed.trim().deflections);
        let run_out = surfaces.any(|(surface, &trimmed)| self.has_run_out(surface, trimmed));
        match fastest_growing(&trimmed, self.scope) {
            Ok(None) => run_out.then_some(Loss::Controls),
            Ok(Some(mode)) if mode.period().is_some() => Some(Loss::Oscillation),
            Ok(Some(_)) => Some(Loss::Divergence),
            Err(_) => Some(Loss::Trim),
        }
    }

    /// A surface that rests near a stop by design, such as a spoiler, has not run out.
    fn has_run_out(&self, surface: &ControlSurface, deflection: f64) -> bool {
        let [least, most] = surface.travel;
        let reserve = RESERVE * (most - least);
        let usable = (least + reserve).min(-1e-6)..=(most - reserve).max(1e-6);
        self.scope.autopilot && !surface.command.is_empty() && !usable.contains(&deflection)
    }

    fn narrow(&self, mut stable: f64, mut lost: CgLimit) -> CgLimit {
        for _ in 0..HALVINGS {
            let x = (stable + lost.x) / 2.0;
            match self.loss(x) {
                Some(loss) => lost = CgLimit { x, loss },
                None => stable = x,
            }
        }
        CgLimit {
            x: (stable + lost.x) / 2.0,
            ..lost
        }
    }
}
