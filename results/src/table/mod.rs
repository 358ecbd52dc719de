//! Parquet files in the project's conventions, whatever their rows mean.

mod identity;
mod json;
pub(crate) mod keys;
mod reader;
pub(crate) mod seal;
mod writer;

pub(crate) use identity::Identity;
pub(crate) use json::rows_as_json;
pub(crate) use reader::{Batch, Cells};
pub(crate) use writer::{Kind, Table, Value, sweep_column};
