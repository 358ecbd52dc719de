//! Tabulated numbers: coefficients on a grid, and curves over speed.

/// A full grid of measured coefficients. Flap angle and depth are held at the grid's edges.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    /// Strictly ascending, at least two.
    pub alpha: Vec<f64>,
    /// Strictly ascending, at least one.
    pub flap: Vec<f64>,
    /// In chords; strictly ascending, at least one.
    pub depth: Vec<f64>,
    /// Lift, drag and quarter-chord moment; `alpha` varies fastest, then `flap`, then `depth`.
    pub values: Vec<[f64; 3]>,
}

/// Values joined by straight lines, and held level beyond the first and last.
#[derive(Clone, Debug, PartialEq)]
pub struct OverSpeed {
    /// Strictly ascending.
    pub speeds: Vec<f64>,
    /// One for each speed; never negative.
    pub values: Vec<f64>,
}
