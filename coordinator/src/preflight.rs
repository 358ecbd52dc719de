//! What is settled before a campaign starts: whether it can fly, and how it is cut into chunks.

use crate::{CampaignError, Options};
use foilborne_core::Engine;
use foilborne_proto::MAX_MESSAGE_BYTES;
use foilborne_results::{Archiving, Outlook, Store};
use foilborne_study::Study;
use std::path::Path;

/// CPU seconds. Below this, encoding and storing a chunk would show beside flying it.
const SHORTEST: f64 = 0.2;
/// CPU seconds. A killed worker loses about this much work, and a coordinator stores one chunk in
/// this time for each core.
const LONGEST: f64 = 5.0;
/// Between those bounds, a campaign is cut this finely, so that it balances and its progress shows.
const CHUNKS: f64 = 256.0;
/// Roughly how much longer the reference engine takes.
const REFERENCE_COST: f64 = 1000.0;
/// A few milliseconds each, so that no plan waits for its warnings.
const DESIGNS_TRIMMED: usize = 64;

/// The estimated CPU seconds of one run.
#[derive(Clone, Copy)]
pub struct RunCost(f64);

/// Says now what would otherwise be a surprise in the morning. Writes nothing.
pub fn check(study: &Study, folder: &Path, options: &Options) -> Result<RunCost, CampaignError> {
    let outlook = Archiving::due(folder, options.refly).and_then(|archiving| match archiving {
        Some(_) => Ok(Outlook::MayFly),
        None => Store::check(folder, study, options.engine),
    });
    // What this program's model makes of the craft has no bearing on runs that another flew.
    if matches!(outlook, Ok(Outlook::OnlyJudge)) {
        return Ok(RunCost(SHORTEST));
    }
    let preflight = study.preflight(DESIGNS_TRIMMED)?;
    outlook?;
    for warning in study.warnings().iter().chain(&preflight.warnings) {
        tracing::warn!("{warning}");
    }
    let cost = preflight.cpu_seconds_per_round / study.condition_count() as f64;
    Ok(RunCost(match options.engine {
        // None of the sample trims. Others still may, and small chunks are the safe guess.
        _ if cost <= 0.0 => SHORTEST,
        Engine::Fast => cost,
        Engine::Reference => cost * REFERENCE_COST,
    }))
}

impl RunCost {
    /// The size of a chunk with this many runs to go, unless the user has chosen one.
    pub fn chunk_runs(self, study: &Study, options: &Options, runs: u64) -> u64 {
        let by_cost = || whole_batches(runs, self.0, options.engine.lanes() as u64);
        let size = options.chunk_runs.unwrap_or_else(by_cost);
        size.min(most_in_a_message(study))
    }
}

fn whole_batches(runs: u64, run_cost: f64, lanes: u64) -> u64 {
    let seconds = (runs as f64 * run_cost / CHUNKS).clamp(SHORTEST, LONGEST);
    ((seconds / run_cost) as u64 / lanes).max(1) * lanes
}

/// Leaves half of the message for Parquet's own tables, and each row room for a reason in words.
fn most_in_a_message(study: &Study) -> u64 {
    let row_bytes = 8 * (study.metrics().len() + study.columns().len()) + 256;
    (MAX_MESSAGE_BYTES / 2 / row_bytes).max(1) as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chunks_are_whole_batches_of_bounded_cost() {
        assert_eq!(whole_batches(64, 0.02, 16), 16);
        assert_eq!(whole_batches(10_000_000, 0.0625, 16), 80);
        assert_eq!(whole_batches(10_000_000, 60.0, 1), 1);
        assert_eq!(whole_batches(1000, 0.001, 16), 192);
    }
}
