//! Writing the tables that are worked out from the runs.

use super::Basis;
use crate::disk::TableName;
use crate::draft::Draft;
use crate::error::{Context, StoreError};
use crate::table::{Kind, Table};
use std::fs::File;
use std::path::PathBuf;

pub(super) fn named<const N: usize>(columns: [(&str, Kind); N]) -> Vec<(String, Kind)> {
    columns.map(|(name, kind)| (name.to_owned(), kind)).into()
}

/// A table being written, out of sight.
pub(super) struct TableDraft {
    pub rows: Table<File>,
    draft: Draft,
    target: PathBuf,
}

/// A whole table that is not yet in its place.
pub(super) struct ReadyTable(File, Draft, PathBuf);

impl TableDraft {
    pub fn new(
        basis: &Basis,
        name: TableName,
        columns: &[(String, Kind)],
    ) -> Result<Self, StoreError> {
        let target = basis.disk.root.join(name.file());
        let (draft, file) = basis.disk.draft(&target)?;
        let rows = Table::new(file, columns, basis.metadata.clone()).when("write", &target)?;
        Ok(Self {
            rows,
            draft,
            target,
        })
    }

    pub fn end_row(&mut self) -> Result<(), StoreError> {
        self.rows.end_row().when("write", &self.target)
    }

    pub fn finish(self) -> Result<ReadyTable, StoreError> {
        let (file, _) = self.rows.finish().when("write", &self.target)?;
        Ok(ReadyTable(file, self.draft, self.target))
    }
}

impl ReadyTable {
    pub fn publish(self) -> Result<(), StoreError> {
        let Self(file, draft, target) = self;
        draft.publish(&file, &target).when("write", &target)
    }
}
