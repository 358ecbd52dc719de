//! One estimate: from a raised sea in which the event is common, down to the true one.

use super::lineage::FINEST_NOTCH;
use super::trials::{Halt, Sample, Trials};
use super::{Finding, Hunt, Quest, Reach};
use crate::GRAVITY;
use std::f64::consts::TAU;

/// The Markov chains of a level, and the moves of each. Fewer give estimates so skewed that no handful
/// of them shows its own spread.
const CHAINS: usize = 64;
const MOVES: usize = 6;
const LEVEL: usize = CHAINS * MOVES;
/// The share of a level that should still meet the event in the next.
const SURVIVING: f64 = 0.2;
/// With fewer survivors than this the step is halved, at most so many times.
const FEWEST: usize = 12;
const HALVINGS: usize = 4;
const MOST_LEVELS: u64 = 64;
/// The sea is raised by this factor at a time, until an eighth of so many runs meet the event.
const RAISE: f64 = 1.25;
const SCOUTS: usize = 48;
/// Of Hs over the peak wave's length: far past breaking, since a raised sea only leads the way.
const STEEPEST: f64 = 0.5;
/// The shares of moves that succeed, below which they are made smaller and above which larger.
const ACCEPTANCE: [f64; 2] = [0.3, 0.5];
const FIRST_NOTCH: u8 = 2;
/// The waves in a window that could each bring the event. It sizes only the first step.
const CHANCES: f64 = 4.0;
/// The events that a run which meets one is taken to hold, for a bound.
const ASSUMED_GROUP: f64 = 2.0;
/// Poisson's 95% bound on the mean, where nothing was seen.
const UNSEEN: f64 = 3.0;
const HOUR: f64 = 3600.0;

/// About the most short runs of one estimate. Some half of a level's seas are distinct, and flown again.
pub(super) fn most_runs(quest: Quest) -> f64 {
    let rarity = libm::log(ASSUMED_GROUP * HOUR / (quest.floor * quest.window)).max(0.0);
    let levels = (rarity / -libm::log(SURVIVING)).ceil();
    (8 * SCOUTS + LEVEL) as f64 + levels * (1.5 * LEVEL as f64 + CHAINS as f64)
}

pub(super) fn estimate(hunt: &Hunt, trials: &mut Trials) -> Result<Finding, Halt> {
    let mut raised = scout(hunt, trials)?;
    let mut level = trials.fly_afresh(LEVEL, raised)?;
    // Where the event is rare, no run ends early.
    let watched = if raised == 1.0 {
        mean(&level, |sample| sample.watched)
    } else {
        hunt.quest.window
    };
    let per_hour = HOUR / watched.max(hunt.quest.window / LEVEL as f64);
    let group = hunt.count.map_or(1.0, |_| ASSUMED_GROUP);
    let mut example = level[0].clone();
    level.retain(|sample| sample.has_met);
    // That a short run in the present sea meets the event.
    let mut chance = level.len() as f64 / LEVEL as f64;
    // By Rice's law, the logarithm of that falls evenly with one over the square of the height.
    let mut stride = libm::log(SURVIVING) / libm::log(chance / CHANCES) / (raised * raised);
    let (mut levels, mut notch, mut higher) = (1, FIRST_NOTCH, None);
    let reach = loop {
        if level.is_empty() {
            chance = UNSEEN / LEVEL as f64;
            break Reach::Stalled;
        }
        if raised == 1.0 && higher.is_none() {
            break Reach::Event;
        }
        level = refill(&level, raised, &mut notch, trials)?;
        if let Some(higher) = higher {
            // A few seas meet the event only when they are lower, and the step down missed those.
            let again = trials.fly_again(&level[LEVEL - CHAINS..], higher)?;
            chance /= mean(&again, |sample| f64::from(sample.has_met)).max(1.0 / CHAINS as f64);
        }
        if raised == 1.0 {
            break Reach::Event;
        } else if chance * per_hour * group <= hunt.quest.floor {
            break Reach::Floor;
        }
        let (lower, survivors) = step_down(&level, raised, &mut stride, trials)?;
        if survivors.is_empty() || levels == MOST_LEVELS {
            break Reach::Stalled;
        }
        chance *= survivors.len() as f64 / LEVEL as f64;
        (higher, raised, level, levels) = (Some(raised), lower, survivors, levels + 1);
    };
    let rate = match reach {
        Reach::Event => chance * per_hour * mean(&level, |sample| sample.events),
        _ => 0.0,
    };
    if let Some(best) = level
        .iter()
        .find(|sample| sample.events > 0.0)
        .or(level.first())
    {
        example = best.clone();
    }
    Ok(Finding {
        reach,
        rate,
        bound: if reach == Reach::Event {
            rate
        } else {
            chance * per_hour * group
        },
        levels,
        flown: trials.flown,
        sea: example.draw.lineage.to_string(),
    })
}

/// The first factor on the sea's height at which the event is common, or else that at which it was commonest.
fn scout(hunt: &Hunt, trials: &mut Trials) -> Result<f64, Halt> {
    let sea = hunt.flight.condition.sea.statistics();
    let highest = sea.map_or(1.0, |sea| {
        STEEPEST * GRAVITY * sea.tp * sea.tp / TAU / sea.hs
    });
    let (mut raised, mut best) = (1.0, (0, 1.0));
    for _ in 0..MOST_LEVELS {
        let scouts = trials.fly_afresh(SCOUTS, raised)?;
        let met = scouts.iter().filter(|sample| sample.has_met).count();
        if met > best.0 {
            best = (met, raised);
        }
        raised *= RAISE;
        if 8 * met >= SCOUTS || raised > highest {
            break;
        }
    }
    Ok(best.1)
}

/// Every state of the Markov chains that start from these seas, the last states last.
fn refill(
    seeds: &[Sample],
    raised: f64,
    notch: &mut u8,
    trials: &mut Trials,
) -> Result<Vec<Sample>, Halt> {
    let spread =
        (0..CHAINS).map(|chain| seeds[(2 * chain + 1) * seeds.len() / (2 * CHAINS)].clone());
    let (mut chains, mut level) = (Vec::from_iter(spread), Vec::with_capacity(LEVEL));
    for _ in 0..MOVES {
        let moved = trials.fly_moved(&chains, *notch, raised)?;
        let share = mean(&moved, |sample| f64::from(sample.has_met));
        for (old, new) in chains.iter_mut().zip(moved).filter(|(_, new)| new.has_met) {
            *old = new;
        }
        *notch = (*notch + u8::from(share < ACCEPTANCE[0]) - u8::from(share > ACCEPTANCE[1]))
            .clamp(1, FINEST_NOTCH);
        level.extend_from_slice(&chains);
    }
    Ok(level)
}

/// A lower factor, and those of the level that still meet the event there. `stride` is in one over
/// the square of the factor, and is left as the next step should be.
fn step_down(
    level: &[Sample],
    raised: f64,
    stride: &mut f64,
    trials: &mut Trials,
) -> Result<(f64, Vec<Sample>), Halt> {
    let (from, mut halvings) = (1.0 / (raised * raised), 0);
    loop {
        // A last step that is a little longer spares a whole level.
        let to = if from + 1.25 * *stride < 1.0 {
            from + *stride
        } else {
            1.0
        };
        let lower = 1.0 / to.sqrt();
        let mut survivors = trials.fly_again(level, lower)?;
        survivors.retain(|sample| sample.has_met);
        if survivors.len() >= FEWEST || halvings == HALVINGS {
            let share = (survivors.len() as f64 / LEVEL as f64).clamp(0.01, 0.7);
            *stride *= (libm::log(SURVIVING) / libm::log(share)).sqrt();
            return Ok((lower, survivors));
        }
        (*stride, halvings) = ((to - from) / 2.0, halvings + 1);
    }
}

fn mean(samples: &[Sample], of: fn(&Sample) -> f64) -> f64 {
    samples.iter().map(of).sum::<f64>() / samples.len() as f64
}
