//! Agreement with towing tanks and with theory, from the files in examples/validation.
//!
//! Each module works out its cases once, tests them, and fills its tables in docs/validation.md.

#[path = "../common/mod.rs"]
mod common;

mod cases;
mod commands;
mod fridsma;
mod grunberg;
mod harwood;
mod harwood_data;
mod hugli_kaplan;
mod hull_hits;
mod hulls;
mod imlay;
mod martin;
mod moth;
mod page;
mod savitsky;
mod small_waves;
mod st_anthony_falls;
mod unsteady;
mod wedges;
