//! Reads runs in order, once each, from any number of unordered and overlapping files.
//!
//! The order of the output is known beforehand, so nothing is sorted: a window of consecutive
//! runs is filled from the row groups that reach into it, passed on, and used again.

use super::{Numbering, Row, RunsFile, Slots};
use crate::damage::Fault;
use crate::error::StoreError;
use crate::table::Identity;
use foilborne_core::rare::Finding;
use foilborne_core::{Ending, Outcome};
use std::ops::Range;
use std::path::PathBuf;

/// Values in a window: 48 MB.
const WINDOW_VALUES: usize = 6 << 20;

/// A file of runs that has been checked.
#[derive(Debug)]
pub(crate) struct Part {
    pub path: PathBuf,
    pub checksum: String,
    /// From the first slot to the last of each row group.
    pub spans: Vec<Range<u64>>,
}

/// Why the runs could not all be passed on.
#[derive(Debug)]
pub(crate) enum Unread {
    /// This file is no longer as it was when it was checked.
    Part(PathBuf, Fault),
    /// Another process has replaced the files since they were checked.
    Gone,
    /// Whoever was taking the runs failed.
    Stopped(StoreError),
}

/// Passes on the runs in `wanted`, with values for the listed metrics.
pub(crate) fn in_order(
    parts: &[Part],
    (numbering, identity): (&Numbering, &Identity),
    wanted: &Slots,
    metrics: &[usize],
    take: &mut dyn FnMut(Row) -> Result<(), StoreError>,
) -> Result<(), Unread> {
    let width = numbering.study.metrics().len();
    let mut window = Window::new(width, (WINDOW_VALUES / width).max(1));
    let mut rest = wanted.iter().cloned().peekable();
    while rest.peek().is_some() {
        let span = window.advance(&mut rest);
        for part in parts {
            (window.fill(part, &span, (numbering, identity), metrics))
                .map_err(|fault| Unread::Part(part.path.clone(), fault))?;
        }
        let slots = window.ranges.iter().flat_map(|(range, _)| range.clone());
        for (index, slot) in slots.enumerate() {
            let (condition, run) = numbering.place(slot);
            let (outcome, ending, reason, exposure, finding) =
                window.endings[index].as_ref().ok_or(Unread::Gone)?;
            take(Row {
                condition,
                run,
                outcome: *outcome,
                ending: *ending,
                reason: reason.as_deref(),
                exposure: *exposure,
                values: &window.values[index * width..][..width],
                finding: finding.as_deref(),
            })
            .map_err(Unread::Stopped)?;
        }
    }
    Ok(())
}

/// A run's outcome, ending, reason, exposure and finding.
type Close = (
    Outcome,
    Option<Ending>,
    Option<Box<str>>,
    f64,
    Option<Box<Finding>>,
);

struct Window {
    width: usize,
    capacity: usize,
    /// Slots, with the index of the first one's row.
    ranges: Vec<(Range<u64>, usize)>,
    /// `None` until the row is found.
    endings: Vec<Option<Close>>,
    values: Vec<f64>,
}

impl Window {
    fn new(width: usize, capacity: usize) -> Self {
        Self {
            width,
            capacity,
            ranges: Vec::new(),
            endings: Vec::new(),
            values: Vec::new(),
        }
    }

    /// Empties the window and moves it over the next slots; returns their span.
    fn advance(
        &mut self,
        rest: &mut std::iter::Peekable<impl Iterator<Item = Range<u64>>>,
    ) -> Range<u64> {
        self.ranges.clear();
        let mut rows = 0;
        while let Some(range) = rest.peek_mut().filter(|_| rows < self.capacity) {
            let end = range.end.min(range.start + (self.capacity - rows) as u64);
            self.ranges.push((range.start..end, rows));
            rows += (end - range.start) as usize;
            range.start = end;
            rest.next_if(Range::is_empty);
        }
        self.endings.clear();
        self.endings.resize(rows, None);
        self.values.resize(rows * self.width, f64::NAN);
        self.ranges[0].0.start..self.ranges[self.ranges.len() - 1].0.end
    }

    fn fill(
        &mut self,
        part: &Part,
        span: &Range<u64>,
        (numbering, identity): (&Numbering, &Identity),
        metrics: &[usize],
    ) -> Result<(), Fault> {
        let reaches = |group: &Range<u64>| group.start < span.end && span.start < group.end;
        if !part.spans.iter().any(reaches) {
            return Ok(());
        }
        let file = RunsFile::open(&part.path, identity, Some(&part.checksum))?;
        if file.checksum != part.checksum {
            return Ok(());
        }
        for group in (0..part.spans.len()).filter(|&group| reaches(&part.spans[group])) {
            file.read(group, numbering, metrics, &mut |slot, row| {
                self.put(slot, &row)
            })?;
        }
        Ok(())
    }

    fn put(&mut self, slot: u64, row: &Row) {
        let place = self.ranges.partition_point(|(range, _)| range.end <= slot);
        if let Some((range, first)) = self.ranges.get(place).filter(|(r, _)| r.start <= slot) {
            let index = first + (slot - range.start) as usize;
            self.endings[index] = Some((
                row.outcome,
                row.ending,
                row.reason.map(Box::from),
                row.exposure,
                row.finding.cloned().map(Box::new),
            ));
            self.values[index * self.width..][..self.width].copy_from_slice(row.values);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_hold_each_wanted_slot_once_and_in_order() {
        let wanted = Slots::from([2..3, 5..16, 20..21, 23..26]);
        for capacity in [1, 4, 16, 100] {
            let mut window = Window::new(1, capacity);
            let (mut rest, mut passed) = (wanted.iter().cloned().peekable(), Vec::new());
            while rest.peek().is_some() {
                let span = window.advance(&mut rest);
                for slot in (0..30).rev() {
                    let (outcome, values) = (Outcome::Completed, &[slot as f64]);
                    let row = Row {
                        condition: 0,
                        run: slot,
                        outcome,
                        ending: None,
                        reason: None,
                        exposure: 1.0,
                        values,
                        finding: None,
                    };
                    window.put(slot, &row);
                }
                assert!(
                    window.endings.len() <= capacity && window.endings.iter().all(Option::is_some)
                );
                assert!(
                    window
                        .values
                        .iter()
                        .all(|&slot| span.contains(&(slot as u64)))
                );
                passed.extend(window.values.iter().map(|&slot| slot as u64));
            }
            assert!(passed.into_iter().eq(wanted.iter().cloned().flatten()));
        }
    }
}
