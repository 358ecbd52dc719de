//! What is known of a campaign apart from its runs.

use crate::disk::Disk;
use crate::progress::Progress;
use crate::statistics::RareRate;
use foilborne_study::Study;
use std::collections::BTreeMap;
use std::sync::Arc;

/// What an analysis needs to know besides the runs.
pub(crate) struct Basis {
    pub disk: Disk,
    pub study: Arc<Study>,
    pub engine: String,
    pub numerics: u32,
    pub metadata: Vec<(&'static str, String)>,
    pub progress: Progress,
    /// By condition.
    pub rare: BTreeMap<usize, RareRate>,
    /// Conditions that lack runs, in order.
    pub unfinished: Vec<usize>,
    /// Files that were left out, each with the reason.
    pub damaged: Vec<String>,
}
