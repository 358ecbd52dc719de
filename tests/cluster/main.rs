//! Campaigns on real processes, with every fault that a night on a cluster can bring.

#[path = "../common/mod.rs"]
mod common;

mod client;
mod coordinator_faults;
mod driving;
mod identity;
mod proxy;
mod resuming;
mod rig;
mod security;
mod slurm;
mod status;
mod worker_faults;
