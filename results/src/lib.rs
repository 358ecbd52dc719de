//! Foilborne's results folder, and what is worked out from it.
//!
//! Chunks of runs go in, made by [`encode_chunk`]. A [`Store`] checks them, keeps them safe and says
//! which runs are still wanted. Out come the tables and an [`Analysis`]. A [`Folder`] looks at stored
//! results, and a [`SingleRun`] gives one run's time history. Start at `store/mod.rs`.
//!
//! This crate is internal and may change in any release. The stable interface is `foilborne`.

mod analysis;
mod damage;
mod disk;
mod draft;
mod error;
mod export;
mod export_table;
mod forecast;
mod history;
mod progress;
mod runs;
mod statistics;
mod store;
mod table;

pub use analysis::{
    Aftermath, Analysis, Cases, Caveat, Clearance, Conditions, Extreme, Hunted, Level, Limit, Load,
    Month, Operability, Page, Quantity, RareStatus, Setting, Standing, Summary, WorstRun,
    heading_weights,
};
pub use damage::Damage;
pub use disk::{Disk, TableName};
pub use error::{Refusal, StoreError};
pub use export::{Export, ExportError};
pub use forecast::{Forecast, Missed, Unprovable};
pub use history::{
    Comparison, Course, Episode, Film, Happening, History, HistoryError, Outputs, Replay,
    Selection, SingleRun, TableTarget,
};
pub use progress::{Missing, Progress};
pub use runs::{EncodeError, FIRST_ESTIMATE, Segment, encode_chunk};
pub use statistics::{Estimate, Governing, Lies, RareRate, Verdict, student_95};
pub use store::{
    Archiving, BadShard, CommitError, Committed, Folder, Outlook, SetAside, Shard, Store, Survey,
};

/// The version of the folder's layout and of its tables.
pub const FORMAT: u32 = 1;
