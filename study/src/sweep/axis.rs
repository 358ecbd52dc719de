//! The axes of a sweep, and the columns that describe a condition.

/// One swept quantity. The conditions are every combination of the axes' values.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    pub role: Role,
    /// Its column in the results, such as `hs_m` or `foil_forward_tip_z_m`.
    pub column: String,
    /// Its key under `[sweep]`, such as `hs` or `foil.forward.tip.z`.
    pub key: String,
    /// The unit of `values` as people write it; empty for a pure number.
    pub unit: &'static str,
    /// Distinct, at least one, in the user's order. Records are numbered from 0.
    pub values: Vec<f64>,
}

/// What an axis stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// The record of a measured sea. It sets both height and period.
    Record,
    /// How severe the sea is: Hs, a regular wave's height, or the speed of the wind that raised it.
    Height,
    /// `tp`, `tz`, `tm01`, `te`, or a regular wave's `period` or `length`.
    Period,
    /// The waves' heading relative to the craft.
    Heading,
    /// The craft's compass course through a measured sea, in place of a heading.
    Course,
    /// Another number of the sea, swell, wind or water.
    Environment,
    Speed,
    /// Along x, y or z: 0, 1 or 2.
    CgShift(usize),
    /// A number in the craft file.
    Craft,
}

/// A column that describes a condition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    /// Ends in its unit.
    pub name: String,
    /// As people write it; empty for text or a pure number.
    pub unit: &'static str,
    /// Whether its cells are text rather than numbers.
    pub is_text: bool,
}

/// A condition's value in one [`Column`].
#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    /// It has no meaning here, as a period has none in calm water.
    Null,
    Number(f64),
    Text(String),
}

impl Cell {
    /// The number in it, if it holds one.
    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number),
            _ => None,
        }
    }
}

/// Names a condition by its swept values, so that it keeps its name when other values are added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ConditionKey(pub [u8; 16]);
