//! A list of values beside a list of speeds.

use super::is_ascending;
use crate::document::Node;
use crate::problem::Report;
use foilborne_core::craft::OverSpeed;

/// The curve of `key` over the table's `speeds`, if it has one.
pub fn over_speed(table: &Node, key: &str, report: &mut Report) -> Option<OverSpeed> {
    if !table[key].given {
        report.unwanted(table, &["speeds"], &format!("without {key}"));
        return None;
    }
    let [speeds, values] = ["speeds", key].map(|key| table[key].numbers());
    if table["speeds"].is_refused() || table[key].is_refused() {
        return None;
    } else if values.len() != speeds.len() || values.is_empty() {
        let cause = format!(
            "{key} has {} values for {} speeds",
            values.len(),
            speeds.len()
        );
        (report.error(&table[key], cause))
            .help("give one for each of speeds = [\"0 kn\", \"20 kn\", ...]");
    } else if !is_ascending(&speeds) {
        report.error(
            &table["speeds"],
            "speeds must be in ascending order, each once",
        );
    }
    Some(OverSpeed { speeds, values })
}
