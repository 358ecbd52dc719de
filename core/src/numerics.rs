//! The version of the numbers that a run gives.

/// Raised once in each release in which the same inputs give other numbers, so that results are
/// never mixed.
pub const NUMERICS: u32 = 2;
