//! Whole runs, checked against closed forms.

mod autopilot;
mod body;
mod cavities;
mod engines;
mod fixtures;
mod forces;
mod waves;
