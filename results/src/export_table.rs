//! A Parquet table of any columns, in the conventions of the results' own.

use crate::export::{Export, ExportError};
use crate::table::{Table, sweep_column};
use foilborne_study::{Cell, Column};

impl Export {
    /// Writes the rows, each with a cell for every column, and makes the file appear.
    pub fn write_table(
        self,
        columns: &[Column],
        mut rows: impl Iterator<Item = Vec<Cell>>,
    ) -> Result<(), ExportError> {
        let columns: Vec<_> = columns.iter().map(sweep_column).collect();
        let written = Table::new(self.file(), &columns, Vec::new()).and_then(|mut table| {
            rows.try_for_each(|row| {
                table.extend(&row);
                table.end_row()
            })?;
            table.finish().map(drop)
        });
        written.map_err(|error| self.failed(error))?;
        self.publish()
    }
}
