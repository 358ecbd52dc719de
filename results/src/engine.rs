//! Stands in for the engine's names until `foilborne-core` exports them.

pub const NUMERICS: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    Fast,
    Reference,
}
