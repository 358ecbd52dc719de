//! Rates far too low to see in plain runs, by subset simulation over the height of the sea.
//!
//! The sea is raised until short runs often meet the event. It is then lowered level by level, keeping
//! the seas that still meet it and moving them a little at a time to fill the level again. Each level is
//! a known share of the one before, and the last is the true sea. docs/rare.md gives the method.

mod descent;
mod lineage;
mod quest;
mod trials;

pub use crate::metric::{Finding, Reach};
pub use lineage::Lineage;
pub use quest::{Event, Quest};

use crate::{Condition, Engine, Flight, SimdError, Unflyable, metrics};
use std::sync::Arc;
use trials::{Halt, Trials};

/// A condition made ready for estimates.
#[derive(Debug)]
pub struct Hunt {
    flight: Arc<Flight>,
    quest: Quest,
    /// Among the metrics, that which counts the event; `None` for a crash.
    count: Option<usize>,
}

impl Hunt {
    pub fn new(condition: &Condition, quest: Quest) -> Result<Self, Unflyable> {
        let all = metrics(&condition.craft, condition.manoeuvre);
        let mut flight = quest.flight(condition)?;
        flight.program.watch.ignore_loads();
        Ok(Self {
            flight: flight.into(),
            quest,
            count: quest.event.count_among(&all),
        })
    }

    /// The estimate with this index; `None` if it was `stopping` before the end.
    pub fn estimate(
        &self,
        engine: Engine,
        index: u64,
        stopping: &mut dyn FnMut() -> bool,
    ) -> Result<Option<Finding>, SimdError> {
        match descent::estimate(self, &mut Trials::new(self, engine, index, stopping)) {
            Ok(finding) => Ok(Some(finding)),
            Err(Halt::Stopped) => Ok(None),
            Err(Halt::Engine(error)) => Err(error),
        }
    }
}
