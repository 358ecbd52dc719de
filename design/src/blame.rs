//! The gain or sign that is most to blame for an unstable craft, found by trying changes.

use crate::mirror::Mirror;
use foilborne_core::craft::Craft;
use foilborne_core::linear::{ControlLaw, OpenLoop};
use foilborne_study::tuning::{Gain, Number};
use foilborne_study::words::rounded;
use serde::Serialize;

/// What a gain is multiplied by, from the likeliest mistake to the least.
const FACTORS: [(Fault, &[f64]); 3] = [
    (Fault::Sign, &[-1.0]),
    (Fault::High, &[0.5, 0.2, 0.05, 0.0]),
    (Fault::Low, &[2.0, 5.0, 20.0]),
];
/// Tried, with either sign, for a gain that is zero.
const FIRST_VALUES: [f64; 4] = [0.03, 0.3, 3.0, 30.0];
/// A change that does not cure must leave less than this share of the growth to be worth naming.
const HELPFUL: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub enum Fault {
    #[serde(rename = "wrong sign")]
    Sign,
    #[serde(rename = "too high")]
    High,
    #[serde(rename = "too low")]
    Low,
    #[serde(rename = "zero")]
    Zero,
}

/// The change to the gains that does most against the growing modes.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Blame {
    pub fault: Fault,
    /// One gain, a port and starboard pair, or all of one sum.
    pub gains: Vec<BlamedGain>,
    /// Whether no mode grows after the change.
    pub cures: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct BlamedGain {
    pub path: String,
    pub value: f64,
    pub tried: f64,
}

/// Places among the numbers, each with its new value.
type Change = Vec<(usize, f64)>;

/// Among cures, the likeliest leaves the fewest pairs lopsided, changes the fewest gains, and then is
/// farthest from growing.
type Rank = (usize, usize, f64);

struct Inquiry<'a> {
    open: &'a OpenLoop,
    craft: &'a Craft,
    gains: Vec<(&'a str, Gain)>,
}

/// `None` if no one change halves the growth.
pub(crate) fn blame(open: &OpenLoop, numbers: &[Number]) -> Option<Blame> {
    let gains = numbers
        .iter()
        .filter_map(|own| Some((own.path.as_str(), own.gain?)));
    let inquiry = Inquiry {
        open,
        craft: &open.condition().craft,
        gains: gains.collect(),
    };
    let (present, groups) = (inquiry.growth(&[])?.0, inquiry.groups());
    let mut best: Option<(f64, Rank, Fault, Change)> = None;
    for fault in [Fault::Sign, Fault::High, Fault::Low, Fault::Zero] {
        for change in inquiry.changes(fault, &groups) {
            let Some((growth, nearness)) = inquiry.growth(&change) else {
                continue;
            };
            let rank = (inquiry.lopsided(&change, &groups), change.len(), nearness);
            let is_best = match &best {
                Some((0.0, best_rank, ..)) => growth == 0.0 && rank < *best_rank,
                Some((least, ..)) => growth < 0.99 * least,
                None => growth < HELPFUL * present,
            };
            if is_best && rank.0 <= inquiry.lopsided(&[], &groups) {
                best = Some((growth, rank, fault, change));
            }
        }
        if best.as_ref().is_some_and(|(growth, ..)| *growth == 0.0) {
            break;
        }
    }
    let (growth, _, fault, change) = best?;
    let blamed = |(place, tried): (usize, f64)| BlamedGain {
        path: inquiry.gains[place].0.to_owned(),
        value: inquiry.value(place),
        tried,
    };
    Some(Blame {
        fault,
        gains: change.into_iter().map(blamed).collect(),
        cures: growth == 0.0,
    })
}

impl Inquiry<'_> {
    fn value(&self, place: usize) -> f64 {
        self.gains[place].1.term(self.craft).gain
    }

    /// Each gain with its mirror image, if it has one, and the sign between them.
    fn groups(&self) -> Vec<Change> {
        let mirror = Mirror::new(self.open.condition());
        let group = |(place, &(_, gain)): (usize, &(&str, Gain))| {
            let image = mirror.image(gain).and_then(|(image, sign)| {
                Some((self.gains.iter().position(|other| other.1 == image)?, sign))
            });
            match image {
                Some((other, _)) if other < place => None,
                Some((other, sign)) if other > place => Some(vec![(place, 1.0), (other, sign)]),
                _ => Some(vec![(place, 1.0)]),
            }
        };
        self.gains.iter().enumerate().filter_map(group).collect()
    }

    /// How many port and starboard pairs disagree in sign after a change.
    fn lopsided(&self, change: &[(usize, f64)], groups: &[Change]) -> usize {
        let value = |&(place, sign): &(usize, f64)| {
            let changed = change.iter().find(|changed| changed.0 == place);
            sign * changed.map_or(self.value(place), |changed| changed.1)
        };
        let pairs = groups.iter().filter(|group| group.len() == 2);
        pairs
            .filter(|pair| value(&pair[0]) * value(&pair[1]) < 0.0)
            .count()
    }

    fn changes(&self, fault: Fault, groups: &[Change]) -> Vec<Change> {
        let is_set = |group: &&Change| group.iter().any(|&(place, _)| self.value(place) != 0.0);
        let Some((_, factors)) = FACTORS.iter().find(|(own, _)| *own == fault) else {
            let values = FIRST_VALUES.into_iter().flat_map(|size| [size, -size]);
            let unset = groups.iter().filter(|group| !is_set(group));
            let set = |group: &Change, to: f64| group.iter().map(|&(at, s)| (at, s * to)).collect();
            return (unset.flat_map(|group| values.clone().map(|to| set(group, to)))).collect();
        };
        let places = |group: &Change| group.iter().map(|&(place, _)| place).collect();
        let mut sets: Vec<Vec<usize>> = groups.iter().filter(is_set).map(places).collect();
        // One side alone may be wrong, and so may all of a sum.
        let all = || (0..self.gains.len()).filter(|&place| self.value(place) != 0.0);
        let sum = |place: usize| self.gains[place].1.sum;
        sets.extend(all().map(|place| vec![place]));
        sets.extend(all().map(|place| all().filter(|&at| sum(at) == sum(place)).collect()));
        sets.sort();
        sets.dedup();
        let scaled = |set: &[usize], factor: f64| {
            let new = |&place: &usize| (place, rounded(factor * self.value(place)) + 0.0);
            set.iter().map(new).collect()
        };
        (sets
            .iter()
            .flat_map(|set| factors.iter().map(|&factor| scaled(set, factor))))
        .collect()
    }

    /// The sum of the growing roots' real parts, and how near the others come to growing: minus
    /// their least damping.
    fn growth(&self, change: &[(usize, f64)]) -> Option<(f64, f64)> {
        let mut craft = self.craft.clone();
        for &(place, value) in change {
            self.gains[place].1.set(&mut craft, value);
        }
        let law = ControlLaw::new(&craft, self.open.condition().speed);
        let roots = self.open.roots(&law).ok()?;
        let nearness = roots.iter().map(|root| root.re / root.norm().max(1e-30));
        Some((
            roots.iter().map(|root| root.re.max(0.0)).sum(),
            nearness.fold(-1.0, f64::max),
        ))
    }
}
