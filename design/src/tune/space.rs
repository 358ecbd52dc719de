//! The coordinates of the search, and the numbers of the craft that they stand for.
//!
//! Mirror images share a coordinate. A block's gains in and out multiply, so one of them is kept
//! still, at 1 if it was zero: that loses no autopilot, and lets a search start from nothing.

use super::loops::Rig;
use crate::mirror::Mirror;
use foilborne_core::craft::{BlockKind, Craft, Signal};
use foilborne_study::tuning::{Gain, Number, Sum};
use foilborne_study::words::rounded;

/// A gain is even about zero up to the value that gives this loop gain, and logarithmic beyond.
const KNEE: f64 = 0.1;
/// The knee of a gain whose loop gain says nothing, such as one that feeds a command forward.
const PLAIN_KNEE: f64 = 0.3;
/// A gain's coordinate stays within this: about 1,500 knees.
const FARTHEST: f64 = 8.0;
/// The length of the coordinate between the bounds of any other number.
const BOUNDED_LENGTH: f64 = 1.5;

/// Places among the numbers, each with the sign that it has beside the first.
type Members = Vec<(usize, f64)>;

pub(super) struct Space {
    /// The values of all the numbers, of which those that vary are replaced.
    base: Vec<f64>,
    pub variables: Vec<Variable>,
}

pub(super) struct Variable {
    pub members: Members,
    /// Whether it is a gain that closes a loop, so that the linear model sees it without a new trim.
    pub closes_loop: bool,
    /// Of a gain. Any other number is linear in its coordinate.
    knee: Option<f64>,
    bounds: [f64; 2],
}

impl Variable {
    fn coordinate(&self, value: f64) -> f64 {
        let [low, high] = self.bounds;
        match self.knee {
            Some(knee) => libm::asinh(value.clamp(low, high) / knee),
            None => BOUNDED_LENGTH * (value.clamp(low, high) - low) / (high - low),
        }
    }

    /// A coordinate beyond a bound is reflected in it.
    fn value(&self, coordinate: f64) -> f64 {
        let ([low, high], [start, end]) = (self.bounds, self.bounds.map(|at| self.coordinate(at)));
        let length = end - start;
        let along = length - ((coordinate - start).rem_euclid(2.0 * length) - length).abs();
        let value = match self.knee {
            Some(knee) => knee * libm::sinh(start + along),
            None => low + (high - low) * along / length,
        };
        // What is flown is then exactly what is written. A narrow range needs more figures.
        let step = libm::exp10(3.0 - libm::log10(high - low).floor());
        match self.knee {
            Some(_) => rounded(value),
            None => (value * step).round() / step,
        }
        .clamp(low, high)
    }

    /// The coordinates a fair step below and above this one, as far as the bounds allow.
    pub fn either_side(&self, coordinate: f64) -> [f64; 2] {
        /// Half as much again of a gain, or about a quarter of a range.
        const STEP: f64 = 0.4;
        let [start, end] = self.bounds.map(|bound| self.coordinate(bound));
        [-STEP, STEP].map(|step| (self.coordinate(self.value(coordinate)) + step).clamp(start, end))
    }
}

impl Space {
    /// `follows_commands` says whether gains that close no loop can matter.
    pub fn new(numbers: &[Number], rig: &Rig, follows_commands: bool) -> Self {
        let mut base: Vec<f64> = numbers.iter().map(|number| number.original).collect();
        let mirror = Mirror::new(rig.open.condition());
        let mut groups = free_groups(numbers, &mirror);
        for still in still_groups(numbers, &groups, &rig.open.condition().craft) {
            let members = std::mem::take(&mut groups[still]);
            let size = members
                .iter()
                .map(|&(place, sign)| sign * base[place])
                .find(|&own| own != 0.0);
            set(&mut base, &members, size.unwrap_or(1.0));
        }
        groups.retain(|members| !members.is_empty());
        let mut variables = Vec::new();
        for members in &groups {
            let is_gain = numbers[members[0].0].gain.is_some();
            let loop_knee = is_gain
                .then(|| knee(numbers, &base, members, &groups, rig))
                .flatten();
            let knee = loop_knee.or(is_gain.then_some(PLAIN_KNEE));
            let stated = members.iter().find_map(|&(place, sign)| {
                let [low, high] = numbers[place].bounds?;
                Some(if sign < 0.0 {
                    [-high, -low]
                } else {
                    [low, high]
                })
            });
            let farthest =
                (knee.unwrap_or(0.0) * libm::sinh(FARTHEST)).max(2.0 * base[members[0].0].abs());
            if loop_knee.is_some() || stated.is_some() || follows_commands {
                variables.push(Variable {
                    members: members.clone(),
                    closes_loop: loop_knee.is_some(),
                    knee,
                    bounds: stated.unwrap_or([-farthest, farthest]),
                });
            }
        }
        Self { base, variables }
    }

    /// Where the craft file lies, as nearly as its mirror images and bounds allow.
    pub fn start(&self) -> Vec<f64> {
        let own = |variable: &Variable| variable.coordinate(self.base[variable.members[0].0]);
        self.variables.iter().map(own).collect()
    }

    /// Those of all the numbers.
    pub fn values(&self, point: &[f64]) -> Vec<f64> {
        let mut values = self.base.clone();
        for (variable, &coordinate) in self.variables.iter().zip(point) {
            let (first, [low, high]) = (self.base[variable.members[0].0], variable.bounds);
            let is_unmoved =
                coordinate == variable.coordinate(first) && (low..=high).contains(&first);
            let value = if is_unmoved {
                first
            } else {
                variable.value(coordinate)
            };
            set(&mut values, &variable.members, value);
        }
        values
    }
}

fn set(values: &mut [f64], members: &Members, value: f64) {
    for &(place, sign) in members {
        values[place] = sign * value + 0.0;
    }
}

/// Each number that may vary, with its mirror image.
fn free_groups(numbers: &[Number], mirror: &Mirror) -> Vec<Members> {
    let group = |(place, number): (usize, &Number)| {
        let image = number
            .gain
            .and_then(|gain| mirror.image(gain))
            .and_then(|(image, sign)| {
                Some((
                    numbers.iter().position(|other| other.gain == Some(image))?,
                    sign,
                ))
            });
        let members = match image {
            Some((other, _)) if other < place => return None,
            Some((other, sign)) if other > place => vec![(place, 1.0), (other, sign)],
            // It would make a symmetric craft lopsided, which only its user may ask for.
            Some((_, -1.0)) if number.original == 0.0 && number.bounds.is_none() => return None,
            _ => vec![(place, 1.0)],
        };
        let own = || members.iter().map(|&(place, _)| &numbers[place]);
        let is_free = own().any(|own| own.bounds.is_some()) || own().all(|own| !own.is_held);
        is_free.then_some(members)
    };
    numbers.iter().enumerate().filter_map(group).collect()
}

/// The groups to keep still: those of a tree that ties each block to the sensors and surfaces.
fn still_groups(numbers: &[Number], groups: &[Members], craft: &Craft) -> Vec<usize> {
    let blocks = &craft.autopilot.blocks;
    let ends = |gain: Gain| {
        let from = match gain.term(craft).signal {
            Signal::Block(index) => index,
            _ => blocks.len(),
        };
        match gain.sum {
            Sum::Block(to) => [from, to],
            Sum::Surface(_) => [from, blocks.len()],
        }
    };
    // Each block's tree, and last that of the sensors and surfaces.
    let mut trees: Vec<usize> = (0..=blocks.len()).collect();
    let mut join = |place: usize| {
        let [from, to] = numbers[place]
            .gain
            .map_or([0; 2], |gain| ends(gain).map(|end| trees[end]));
        trees
            .iter_mut()
            .filter(|tree| **tree == from)
            .for_each(|tree| *tree = to);
        from != to
    };
    for (place, number) in numbers.iter().enumerate() {
        if number.original != 0.0 && groups.iter().flatten().all(|member| member.0 != place) {
            join(place);
        }
    }
    // A filter keeps its input, so that its signal means what it did. Any other block keeps the gain
    // on its output, so that its limit does.
    let is_filter = |index: usize| {
        let own = blocks
            .get(index)
            .filter(|block| block.kind != BlockKind::Integrator);
        own.is_some_and(|block| block.inputs.len() == 1 && block.limit.is_none())
    };
    let unbounded = |&group: &usize| {
        groups[group]
            .iter()
            .all(|own| numbers[own.0].bounds.is_none())
    };
    let mut order: Vec<usize> = (0..groups.len()).filter(unbounded).collect();
    order.sort_by_key(|&group| {
        let number = &numbers[groups[group][0].0];
        let [from, to] = number.gain.map_or([blocks.len(); 2], ends);
        let is_preferred = is_filter(to) || (from < blocks.len() && !is_filter(from));
        (number.original == 0.0, !is_preferred)
    });
    order.retain(|&group| groups[group].iter().filter(|own| join(own.0)).count() > 0);
    order
}

/// `None` if the gain closes no loop.
fn knee(
    numbers: &[Number],
    base: &[f64],
    own: &Members,
    all: &[Members],
    rig: &Rig,
) -> Option<f64> {
    /// So large that the loops of the held gains are nothing beside its own.
    const PROBE: f64 = 1e9;
    let gain_with_others_at = |others: f64| {
        let mut values = base.to_vec();
        all.iter()
            .for_each(|members| set(&mut values, members, others));
        set(&mut values, own, PROBE);
        Some(rig.loop_gain(numbers, &values) / PROBE).filter(|&gain| gain > 1e-5)
    };
    let direct = gain_with_others_at(0.0).map(|gain| KNEE / gain);
    direct.or(gain_with_others_at(1.0).map(|_| PLAIN_KNEE))
}
