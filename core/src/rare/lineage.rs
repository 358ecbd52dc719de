//! A sea as a vector of normal numbers, and the few moves that lead to it.

use crate::Flight;
use crate::random::{Draws, normal};
use crate::sea::Component;
use std::fmt;
use std::str::FromStr;

/// A move of notch n replaces 2^(-n/2) of the variance of each number.
pub(super) const FINEST_NOTCH: u8 = 40;

/// The trials whose moves made a sea, each with its notch. The first replaces everything.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lineage(Vec<(u64, u8)>);

/// Two numbers for each component: the parts of its amplitude in and out of phase.
#[derive(Clone)]
pub(super) struct Draw {
    pub lineage: Lineage,
    numbers: Vec<f64>,
}

impl Draw {
    pub fn calm(components: usize) -> Self {
        Self {
            lineage: Lineage::default(),
            numbers: vec![0.0; 2 * components],
        }
    }

    /// A Crank-Nicolson move (Cotter and others 2013), after which the numbers are still normal.
    pub fn moved(&self, (seed, estimate): (u64, u64), trial: u64, notch: u8) -> Self {
        let replaced = libm::exp2(-f64::from(notch) / 2.0);
        let (old, new) = ((1.0 - replaced).sqrt(), replaced.sqrt());
        let mut random = Draws::Trial(trial).stream(seed, estimate);
        let mut moved = self.clone();
        (moved.numbers.iter_mut())
            .for_each(|number| *number = old * *number + new * normal(&mut random));
        moved.lineage.0.push((trial, notch));
        moved
    }

    /// With the frequencies, directions and mean squares of `typical`, and raised by a factor.
    pub fn waves(&self, typical: &[Component], raised: f64) -> Vec<Component> {
        let wave = |(typical, parts): (&Component, &[f64])| Component {
            amplitude: raised
                * typical.amplitude
                * ((parts[0] * parts[0] + parts[1] * parts[1]) / 2.0).sqrt(),
            phase: libm::atan2(parts[1], parts[0]),
            ..*typical
        };
        typical
            .iter()
            .zip(self.numbers.chunks(2))
            .map(wave)
            .collect()
    }
}

impl Lineage {
    /// Makes this sea of an `estimate` that of every run of the flight.
    pub fn pin(&self, flight: &mut Flight, estimate: u64) {
        let keys = (flight.condition.seed, estimate);
        let typical = flight.strata.realise(keys.0, estimate);
        let moves = self.0.iter();
        let draw = moves.fold(Draw::calm(typical.len()), |draw, &(trial, notch)| {
            draw.moved(keys, trial, notch)
        });
        flight.strata.pinned = Some(draw.waves(&typical, 1.0));
    }
}

/// Such as `17:0 530:4`.
impl fmt::Display for Lineage {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let moves = self
            .0
            .iter()
            .map(|(trial, notch)| format!("{trial}:{notch}"));
        out.write_str(&moves.collect::<Vec<_>>().join(" "))
    }
}

impl FromStr for Lineage {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let one = |word: &str| {
            let (trial, notch) = word.split_once(':')?;
            Some((trial.parse::<u32>().ok()?.into(), notch.parse().ok()?))
        };
        text.split(' ')
            .map(one)
            .collect::<Option<_>>()
            .map(Self)
            .ok_or(())
    }
}
