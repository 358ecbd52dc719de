//! Foilborne's results folder, and what is worked out from it.
//!
//! Workers make chunks with [`encode_chunk`]. A [`Store`] checks them, keeps them safe and says
//! which runs are still wanted. Merging them gives the tables and an [`Analysis`]. A [`Folder`]
//! looks at stored results without flying anything.
//!
//! This crate is internal and may change in any release. The stable interface is `foilborne`.

mod analysis;

mod error;
mod export;
mod history;
pub mod linear;
mod pictures;
mod runs;
mod statistics;
mod store;
mod table;

pub use analysis::{
    Analysis, Conditions, Lies, Limit, Operability, Quantity, Summary, TableName, WorstRun,
};
pub use error::{Damage, Refusal, StoreError};
pub use export::{ExportError, PlotFile};
pub use history::{Course, History, HistoryError, Outputs, Selection, SingleRun, TableTarget};
pub use runs::{EncodeError, Segment, encode_chunk};
pub use statistics::{Estimate, Governing, Verdict};
pub use store::{
    BadShard, CommitError, Committed, Folder, Missing, Progress, SetAside, Shard, Store, Survey,
};

use foilborne_core::{Engine, NUMERICS};

/// The version of the folder's layout and of its tables.
pub const FORMAT: u32 = 1;
