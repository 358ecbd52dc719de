//! The part of a flight that its sea does not change, kept for the next conditions of a sweep.

use crate::linear::{Felt, KnownGains, Response};
use crate::sea::Sea;
use crate::stepping::Stiffness;
use crate::trim::Trimmed;
use crate::{Condition, Unflyable};
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// Enough for the speeds and CG positions between one sea and the next, at 0.3 MB for the ferry.
const KEPT: usize = 32;
/// A craft's response grows with the square of its panels, and a large one is not worth its memory.
const MOST_PANELS_KEPT: usize = 64;

static LATEST: Mutex<VecDeque<Arc<Prepared>>> = Mutex::new(VecDeque::new());

pub(super) struct Prepared {
    pub trimmed: Arc<Trimmed>,
    response: Mutex<Option<(Response, KnownGains)>>,
    stiffness: OnceLock<Stiffness>,
}

impl Prepared {
    /// The same whether or not it was kept.
    pub fn of(condition: &Condition) -> Result<Arc<Self>, Unflyable> {
        let latest = || LATEST.lock().unwrap_or_else(PoisonError::into_inner);
        let wanted = condition.as_trimmed();
        if let Some(kept) = latest()
            .iter()
            .find(|kept| kept.trimmed.condition == wanted)
        {
            return Ok(kept.clone());
        }
        let prepared = Arc::new(Self {
            trimmed: Arc::new(Trimmed::new(condition)?),
            response: Mutex::default(),
            stiffness: OnceLock::new(),
        });
        if prepared.trimmed.steady.model.foils.panels.len() <= MOST_PANELS_KEPT {
            let mut latest = latest();
            latest.truncate(KEPT - 1);
            latest.push_front(prepared.clone());
        }
        Ok(prepared)
    }

    pub fn stiffness(&self) -> &Stiffness {
        (self.stiffness).get_or_init(|| Stiffness::in_flight(&self.trimmed.steady))
    }

    /// See [`Response::reach`].
    pub fn reach(&self, sea: &Sea) -> Felt {
        if !sea.has_open_tail() {
            return Felt::UNKNOWN;
        }
        let mut kept = self.response.lock().unwrap_or_else(PoisonError::into_inner);
        let (response, known) =
            kept.get_or_insert_with(|| (Response::new(&self.trimmed), KnownGains::default()));
        response.reach(sea, known)
    }
}
