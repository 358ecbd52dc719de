//! How many runs go into a chunk.

use foilborne_core::{Engine, Flight};
use foilborne_proto::MAX_MESSAGE_BYTES;
use foilborne_study::Study;

/// CPU seconds. Below this, encoding and storing a chunk would show beside flying it.
const SHORTEST: f64 = 0.2;
/// CPU seconds. A killed worker loses about this much work, and a coordinator stores one chunk in
/// this time for each core.
const LONGEST: f64 = 5.0;
/// Between those bounds, a campaign is cut this finely, so that it balances and its progress shows.
const CHUNKS: f64 = 256.0;
/// Roughly how much longer the reference engine takes.
const REFERENCE_COST: f64 = 1000.0;
const CONDITIONS_SAMPLED: usize = 5;

/// The size for a campaign with this many runs to go, unless the user has chosen one.
pub fn chunk_runs(study: &Study, engine: Engine, runs: u64, chosen: Option<u64>) -> u64 {
    let lanes = engine.lanes() as u64;
    let size = chosen.unwrap_or_else(|| whole_batches(runs, run_cost(study, engine), lanes));
    size.min(most_in_a_message(study))
}

fn whole_batches(runs: u64, run_cost: f64, lanes: u64) -> u64 {
    let seconds = (runs as f64 * run_cost / CHUNKS).clamp(SHORTEST, LONGEST);
    ((seconds / run_cost) as u64 / lanes).max(1) * lanes
}

/// CPU seconds for the dearest of a few conditions.
fn run_cost(study: &Study, engine: Engine) -> f64 {
    let last = study.condition_count().saturating_sub(1);
    let mut sample: Vec<usize> = (0..CONDITIONS_SAMPLED)
        .map(|place| place * last / (CONDITIONS_SAMPLED - 1))
        .collect();
    sample.dedup();
    let flights = (sample.into_iter()).filter_map(|i| Flight::new(&study.condition(i)).ok());
    let cost = flights.map(|flight| flight.cost()).reduce(f64::max);
    // If none of them trims, others still may, and small chunks are the safe guess.
    let cost = cost.unwrap_or(SHORTEST).max(1e-6);
    match engine {
        Engine::Fast => cost,
        Engine::Reference => cost * REFERENCE_COST,
    }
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
