//! What made a set of runs. Runs are only ever mixed with runs of the same identity.

use super::keys;
use super::seal::Tail;
use crate::FORMAT;
use foilborne_core::{Engine, NUMERICS};
use foilborne_study::Study;
use serde::{Deserialize, Serialize};

const PROGRAM: &str = env!("CARGO_PKG_VERSION");

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Identity {
    pub format: u32,
    pub program: String,
    pub engine: String,
    pub numerics: u32,
    /// The study's digest, which stays the same as runs and sweep values are added.
    pub campaign: String,
}

fn name_of(engine: Engine) -> &'static str {
    match engine {
        Engine::Fast => "fast",
        Engine::Reference => "reference",
    }
}

impl Identity {
    /// Of runs that this program flies.
    pub fn new(study: &Study, engine: Engine) -> Self {
        Self {
            format: FORMAT,
            program: PROGRAM.to_owned(),
            engine: name_of(engine).to_owned(),
            numerics: NUMERICS,
            campaign: study.digest().to_owned(),
        }
    }

    /// The identity that a file claims.
    pub fn of_file(tail: &Tail) -> Option<Self> {
        Some(Self {
            format: tail.value(keys::FORMAT)?.parse().ok()?,
            program: tail.value(keys::PROGRAM)?.to_owned(),
            engine: tail.value(keys::ENGINE)?.to_owned(),
            numerics: tail.value(keys::NUMERICS)?.parse().ok()?,
            campaign: tail.value(keys::CAMPAIGN)?.to_owned(),
        })
    }

    /// `None` if this program has no engine of that name.
    pub fn engine(&self) -> Option<Engine> {
        let mut engines = [Engine::Fast, Engine::Reference].into_iter();
        engines.find(|&engine| name_of(engine) == self.engine)
    }

    /// Whether the runs were flown with this program's model.
    pub fn has_own_numerics(&self) -> bool {
        self.numerics == NUMERICS
    }

    pub fn mixes_with(&self, other: &Self) -> bool {
        (self.format, &self.engine, self.numerics, &self.campaign)
            == (other.format, &other.engine, other.numerics, &other.campaign)
    }

    /// The metadata of a table that this program writes from such runs.
    pub fn metadata(&self) -> Vec<(&'static str, String)> {
        vec![
            (keys::FORMAT, self.format.to_string()),
            (keys::PROGRAM, PROGRAM.to_owned()),
            (keys::ENGINE, self.engine.clone()),
            (keys::NUMERICS, self.numerics.to_string()),
            (keys::CAMPAIGN, self.campaign.clone()),
        ]
    }
}
