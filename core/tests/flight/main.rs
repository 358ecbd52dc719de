//! Whole runs, checked against closed forms.

mod autopilot;
mod band;
mod body;
mod cavities;
mod engines;
mod failures;
mod fixtures;
mod forces;
mod hull;
mod loads;
mod metrics;
mod sensors;
mod span;
mod stepping;
mod untrimmable;
mod waves;
