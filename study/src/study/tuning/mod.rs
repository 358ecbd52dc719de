//! The numbers of a craft that `tune` may change, and what it must keep to.

mod read;
mod rewrite;

pub(super) use read::{check, keys};

use super::Study;
use crate::problem::{Problems, Report};
use crate::sweep::paths::CraftNumber;
use crate::sweep::{Origin, Role};
use foilborne_core::craft::{Craft, Term};

/// The `[tune]` table, or what holds without one.
#[derive(Clone, Debug)]
pub struct Tuning {
    /// Every gain of the autopilot, and then the other numbers that the table names.
    pub numbers: Vec<Number>,
    /// `None` leaves it to the kind of study.
    pub objective: Option<Objective>,
    /// In dB.
    pub gain_margin: f64,
    /// In degrees.
    pub phase_margin: f64,
    /// The per cent of the time that a servo may spend at its limits.
    pub saturation: f64,
}

/// What makes one craft better than another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    /// The largest share of any limit that any condition uses.
    WorstShare,
    Operability,
    /// The lowest limiting wave height.
    LimitingHs,
}

impl Objective {
    pub const NAMES: [(&str, Self); 3] = [
        ("worst-share", Self::WorstShare),
        ("operability", Self::Operability),
        ("limiting-hs", Self::LimitingHs),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }
}

/// One number of the craft file.
#[derive(Clone, Debug)]
pub struct Number {
    /// As a sweep names it.
    pub path: String,
    /// Its path and unit as the name of a column.
    pub column: String,
    pub unit: &'static str,
    pub original: f64,
    /// Only a gain can be without them.
    pub bounds: Option<[f64; 2]>,
    /// Where it is in a craft, if it is a gain.
    pub gain: Option<Gain>,
    /// Whether it is a gain that must be left as it is.
    pub is_held: bool,
    /// With the numbers that move with it.
    origin: Origin,
}

/// One term of a sum in the autopilot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gain {
    pub sum: Sum,
    pub term: usize,
}

/// The input of a block or the command of a surface, by its index in the craft.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sum {
    Block(usize),
    Surface(usize),
}

impl Sum {
    pub fn terms(self, craft: &Craft) -> &[Term] {
        match self {
            Self::Block(index) => &craft.autopilot.blocks[index].inputs,
            Self::Surface(index) => &craft.surfaces[index].command,
        }
    }
}

impl Gain {
    pub fn term(self, craft: &Craft) -> Term {
        self.sum.terms(craft)[self.term]
    }

    pub fn set(self, craft: &mut Craft, value: f64) {
        let terms = match self.sum {
            Sum::Block(index) => &mut craft.autopilot.blocks[index].inputs,
            Sum::Surface(index) => &mut craft.surfaces[index].command,
        };
        terms[self.term].gain = value;
    }
}

impl Number {
    fn new(own: CraftNumber, gain: Option<Gain>) -> Self {
        let unit = own.quantity.dimension.unit;
        Self {
            path: own.path.clone(),
            column: crate::sweep::column(&own.path, unit),
            unit,
            original: own.base,
            bounds: None,
            gain,
            is_held: false,
            origin: Origin {
                numbers: vec![own],
                ..Origin::default()
            },
        }
    }
}

impl Tuning {
    /// Each number of the file that differs when [`Self::numbers`] have these values.
    fn changes<'a>(&'a self, values: &'a [f64]) -> impl Iterator<Item = (&'a CraftNumber, f64)> {
        let numbers = self.numbers.iter().zip(values);
        numbers.flat_map(|(number, &value)| number.origin.changes(value))
    }
}

impl Study {
    pub fn tuning(&self) -> Tuning {
        read::read(self, &mut Report::new(""))
    }

    /// A condition's craft, with these values for the numbers of `tuning`.
    pub fn tuned_craft(
        &self,
        index: usize,
        tuning: &Tuning,
        values: &[f64],
    ) -> Result<Craft, Problems> {
        let (file, at) = (&self.craft_file, self.sweep.coordinates(index));
        let swept = self.sweep.changed_craft(&file.tree, &at);
        let mut tree = swept.unwrap_or_else(|| file.tree.clone());
        for (number, value) in tuning.changes(values) {
            tree.set(&number.address, value);
        }
        let mut report = Report::new(&file.shown);
        let mut craft = file.build(&tree, &mut report);
        for (axis, _, shift) in self.sweep.values_at(&at) {
            if let Role::CgShift(along) = axis.role {
                craft.cg[along] += shift;
            }
        }
        report.finish().map(|_| craft)
    }
}
