//! The tables of settings, from the best down.

use crate::answer::table::SettingsTable;
use crate::terminal::table::section;
use foilborne_results::Analysis;
use std::io;

pub(super) fn print(analysis: &Analysis, most_rows: usize) -> io::Result<()> {
    let all = analysis.settings.len();
    let Some(table) = SettingsTable::new(analysis, most_rows) else {
        return Ok(());
    };
    let title = match all > most_rows {
        true => format!(
            "The first {most_rows} of {all} settings (--long lists all). {}",
            table.legend
        ),
        false => format!("Settings. {}", table.legend),
    };
    section(&title, &table.header, table.rows.into_iter())
}

pub(super) fn print_months(analysis: &Analysis, most_rows: usize) -> io::Result<()> {
    match SettingsTable::by_month(analysis, most_rows) {
        Some(table) => section(table.legend, &table.header, table.rows.into_iter()),
        None => Ok(()),
    }
}
