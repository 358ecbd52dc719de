//! Which part of a time history is kept.

use super::HistoryError;
use foilborne_core::Flight;
use foilborne_study::words::setting;

/// The channels and times to write and draw. The default is all of them.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// Besides `time_s`, which always comes first. Empty is every channel.
    pub channels: Vec<String>,
    /// In counted seconds.
    pub from: Option<f64>,
    pub to: Option<f64>,
    /// Seconds between a table's rows, rounded to whole steps. Plots take every step.
    pub interval: Option<f64>,
}

impl Selection {
    /// The places of the chosen channels among all of a flight's.
    pub(super) fn columns(&self, all: &[String]) -> Result<Vec<usize>, HistoryError> {
        if self.channels.is_empty() {
            return Ok((0..all.len()).collect());
        }
        let mut columns = vec![0];
        for name in &self.channels {
            let column = (all.iter().position(|known| known == name.trim()))
                .ok_or_else(|| HistoryError::NoSuchChannel(name.clone(), all.to_vec()))?;
            if !columns.contains(&column) {
                columns.push(column);
            }
        }
        Ok(columns)
    }

    pub(super) fn check_window(&self, flight: &Flight) -> Result<(), HistoryError> {
        let end = flight.condition().duration;
        let start = end - flight.steps() as f64 * flight.step();
        match self.from.unwrap_or(start).max(start) <= self.to.unwrap_or(end).min(end) {
            true => Ok(()),
            false => Err(HistoryError::EmptyWindow(
                setting(super::tidy(start)),
                setting(end),
            )),
        }
    }

    pub(super) fn takes_in(&self, time: f64) -> bool {
        self.from.is_none_or(|from| time >= from) && self.to.is_none_or(|to| time <= to)
    }

    /// Whether a table has a row for this time. Rows are spaced out from time zero.
    pub(super) fn is_tabled(&self, time: f64, step: f64) -> bool {
        self.interval.is_none_or(|interval| {
            (time / step).round() % (interval / step).round().max(1.0) == 0.0
        })
    }
}
