//! The parts that meet the water from above: the hull and planing surfaces.

use super::Xyz;

/// A hull of V-shaped stations, on one keel or several.
#[derive(Clone, Debug, PartialEq)]
pub struct Hull {
    pub stations: Vec<Station>,
    /// A hull hit ends when every station is this far clear of the water.
    pub clear_margin: f64,
    /// Skin-friction coefficient on the wetted area. `None` follows the Reynolds number.
    pub friction: Option<f64>,
    /// In place of the computed resistance.
    pub resistance: Option<ResistanceTable>,
}

impl Hull {
    /// Default margin: a fiftieth of the greatest beam.
    pub fn new(stations: Vec<Station>) -> Self {
        let beam = stations.iter().map(|s| s.beam).fold(0.0, f64::max);
        Self {
            stations,
            clear_margin: beam / 50.0,
            friction: None,
            resistance: None,
        }
    }
}

/// The hull's drag in calm water, from a tank or a computation.
#[derive(Clone, Debug, PartialEq)]
pub struct ResistanceTable {
    /// Ascending.
    pub speeds: Vec<f64>,
    /// The weight that the hull carries. Ascending and positive.
    pub loads: Vec<f64>,
    /// For each load, at each speed.
    pub drag: Vec<Vec<f64>>,
}

/// One cross-section of the hull.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Station {
    pub keel: Xyz,
    /// Between the chines.
    pub beam: f64,
    /// Above zero and below a right angle.
    pub dead_rise: f64,
    /// The length of hull that this station stands for.
    pub length: f64,
}

impl Station {
    /// Whether the two are sections of one hull, and not of two side by side.
    pub fn shares_keel_with(&self, other: &Self) -> bool {
        (self.keel[1] - other.keel[1]).abs() < self.beam.max(other.beam) / 4.0
    }
}

/// A prismatic planing surface that carries load at trim, such as a Grunberg stabiliser.
#[derive(Clone, Debug, PartialEq)]
pub struct PlaningSurface {
    pub name: String,
    /// The aft end of its keel.
    pub stern: Xyz,
    pub length: f64,
    pub beam: f64,
    pub dead_rise: f64,
    /// Of its keel, bow up.
    pub incidence: f64,
    pub mirror: bool,
}
