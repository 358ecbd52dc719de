//! Campaigns on real processes, with every fault that a night on a cluster can bring.

#[path = "../common/mod.rs"]
mod common;

mod client;
mod clocks;
mod coordinator_faults;
mod driving;
mod identity;
mod proxy;
mod read_only;
mod resuming;
mod rig;
mod security;
mod slurm_jobs;
mod slurm_status;
mod slurm_submitting;
mod status;
mod threads;
mod worker_faults;
