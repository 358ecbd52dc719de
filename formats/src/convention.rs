//! The three ways of giving a direction of waves.

use crate::sheet::words;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Convention {
    /// Clockwise from north.
    ComingFrom,
    GoingTo,
    /// Going to, anticlockwise from east.
    Cartesian,
}

impl Convention {
    /// With their names in a study.
    pub const ALL: [(&str, Self); 3] = [
        ("coming-from", Self::ComingFrom),
        ("going-to", Self::GoingTo),
        ("cartesian", Self::Cartesian),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].0
    }

    /// The compass bearing that the waves travel towards. Both are in degrees.
    pub(crate) fn going_to(self, direction: f64) -> f64 {
        let bearing = match self {
            Self::ComingFrom => direction + 180.0,
            Self::GoingTo => direction,
            Self::Cartesian => 90.0 - direction,
        };
        bearing.rem_euclid(360.0)
    }

    /// What a name or a description says. "Clockwise from north" says nothing.
    pub(crate) fn said_by(text: &str) -> Option<Self> {
        let words = words(text);
        let says = |wanted: &[&str]| {
            (0..words.len()).any(|at| {
                let next = words.get(at + 1).map_or("", String::as_str);
                let is_reference = ["north", "true", "n", "east", "x"].contains(&next)
                    || next.starts_with(|first: char| first.is_ascii_digit());
                wanted.contains(&words[at].as_str()) && !is_reference
            })
        };
        match (says(&["from"]), says(&["to", "towards", "toward"])) {
            (true, false) => Some(Self::ComingFrom),
            (false, true) => Some(Self::GoingTo),
            _ => None,
        }
    }
}
