//! Whole runs, checked against closed forms.

mod autopilot;
mod band;
mod body;
mod cavities;
mod engines;
mod fixtures;
mod forces;
mod hull;
mod metrics;
mod span;
mod waves;
