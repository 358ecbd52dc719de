//! A scatter table with heights down one side and periods along the other.

use super::titles::{self, HEIGHT_WORDS, height_unit, periods_come_first};
use super::{
    Entry, Listing, MOST_STATES, between, bins, check_steepness, metres_in, period_named, weight,
};
use crate::Fault;
use crate::sheet::{HEAD, Label, Row, Sheet, is_total, is_value, quoted, words};

const MOST_COLUMNS: usize = 1000;

/// Where the parts of a matrix are.
struct Layout<'a> {
    header: &'a Row,
    above: &'a [Row],
    body: &'a [Row],
    /// Each bin's place in the header.
    bins: Vec<usize>,
    /// What to add to a place in the header to find its column; the corner may be missing.
    shift: isize,
    /// The column of the rows' labels, or of their upper edges.
    labels: usize,
    /// The column of their lower edges.
    lower: Option<usize>,
}

pub(super) fn read(sheet: &Sheet, warnings: &mut Vec<Fault>) -> Result<Listing, Fault> {
    let mut heads = 0..sheet.rows.len().min(HEAD);
    let layout = heads.find_map(|at| Layout::at(sheet, at)).ok_or_else(|| {
        Fault::new(
            "no scatter table was found: a row of periods, then rows that start with a height",
        )
        .help("begin with a line like \"Hs \\ Tp,4-6,6-8\", or list the columns hs,tp,count")
    })?;
    if layout.bins.len() > MOST_COLUMNS {
        return Err(Fault::at(
            layout.header.line,
            format!("the table is over the limit of {MOST_COLUMNS} columns"),
        ));
    }
    layout.check_other_columns(warnings)?;
    let entries = layout.entries(sheet)?;
    let titles = layout.titles();
    warnings.extend(
        titles::check_quantities(&titles, layout.header.line)
            .err()
            .map(Fault::refusing),
    );
    let metres = titles
        .iter()
        .find_map(|title| height_unit(title))
        .unwrap_or(1.0);
    let oriented = |swap: bool| -> Vec<Entry> {
        let entry = |&(line, [down, across], weight): &Cell| {
            let (hs, period) = if swap { (across, down) } else { (down, across) };
            Entry {
                line,
                hs: hs.0.times(hs.1.and_then(metres_in).unwrap_or(metres)),
                period: period.0,
                weight,
            }
        };
        entries.iter().map(entry).collect()
    };
    // The corner names the rows first. Not everyone keeps to that, but only one way round gives
    // waves that can exist.
    let swap = periods_come_first(&titles[0]);
    let is_too_steep = |swap| check_steepness(oriented(swap).iter().map(Entry::sea)).is_err();
    let swap = swap ^ (is_too_steep(swap) && !is_too_steep(!swap));
    Ok(Listing {
        line: layout.header.line,
        period: titles.iter().find_map(|title| period_named(title)),
        labels: titles::labels(&titles),
        is_sparse: false,
        entries: oriented(swap),
    })
}

/// A label and the unit in it.
type Marked = (Label, Option<&'static str>);
/// A line, the labels of a row and a column, and the weight where they cross.
type Cell = (usize, [Marked; 2], f64);

impl<'a> Layout<'a> {
    /// If this row is the header: bins in a row, above a row that has a label beside them.
    fn at(sheet: &'a Sheet, at: usize) -> Option<Self> {
        let (header, body) = sheet.rows[at..].split_first()?;
        let places = 0..header.cells.len();
        let bins: Vec<usize> = places
            .filter(|&place| Label::fits(header.cell(place)))
            .collect();
        let (first, last) = (*bins.first()?, *bins.last()?);
        let filled = |row: &&Row| !row.comment && row.cells.iter().any(|cell| is_value(cell));
        let next = body.iter().take(HEAD).find(filled)?;
        let cornerless = first == 0 && next.cells.len() > header.cells.len();
        let shift = if sheet.spaced || cornerless {
            1 - first as isize
        } else {
            0
        };
        let column = |place: usize| place.saturating_add_signed(shift);
        let is_label = |&index: &usize| {
            let heading = index
                .checked_add_signed(-shift)
                .map_or("", |place| header.cell(place));
            !is_total(heading) && is_label_or_date(next.cell(index))
        };
        let left = (0..column(first)).rev().find(is_label);
        let mirrored = (header.cells[..first].iter()).all(|cell| cell.is_empty() || is_total(cell));
        let right = || {
            (column(last) + 1..next.cells.len())
                .find(is_label)
                .filter(|_| mirrored)
        };
        let labels = left.or_else(right)?;
        let named = words(&header.text())
            .iter()
            .any(|word| HEIGHT_WORDS.contains(&&**word));
        let spans = next.cells.len() <= header.cells.len() + 2;
        (spans && (bins.len() > 1 || named)).then(|| Self {
            header,
            above: &sheet.rows[..at],
            body,
            lower: left.and_then(|upper| upper.checked_sub(1)).filter(is_label),
            bins,
            shift,
            labels,
        })
    }

    fn column(&self, place: usize) -> usize {
        place.saturating_add_signed(self.shift)
    }

    /// The text that may name the axes: the header's, then the nearest rows of words.
    fn titles(&self) -> Vec<String> {
        let below = self.body.iter().take_while(|row| !row.is_data()).take(2);
        let side = self.body.iter().filter(|row| row.is_data()).take(HEAD);
        let rows = [self.header]
            .into_iter()
            .chain(below)
            .chain(self.above.iter().rev());
        rows.chain(side).map(Row::text).collect()
    }

    /// A column of weights must not drop out because its label was mistyped.
    fn check_other_columns(&self, warnings: &mut Vec<Fault>) -> Result<(), Fault> {
        let first = self.bins[0];
        for (place, heading) in self.header.cells.iter().enumerate() {
            let column = self.column(place);
            let corner = place < first && self.shift != 0;
            let labels = column == self.labels || Some(column) == self.lower;
            let known = self.bins.binary_search(&place).is_ok() || is_total_heading(heading);
            if corner || labels || known || heading.is_empty() {
                continue;
            }
            let (line, heading) = (self.header.line, quoted(heading));
            if heading.contains(|c: char| c.is_ascii_digit()) && place >= first.saturating_sub(1) {
                return Err(
                    Fault::at(line, format!("{heading} is not a bin of height or period")).help(
                        "write it like 6-8, or \"6 to 8\" if a spreadsheet makes that a date",
                    ),
                );
            }
            if warnings.len() < 12 {
                warnings.push(Fault::at(line, format!("column {heading} is not used")));
            }
        }
        Ok(())
    }

    fn entries(&self, sheet: &Sheet) -> Result<Vec<Cell>, Fault> {
        let across = (self.bins.iter())
            .map(|&place| sheet.label(self.header.line, self.header.cell(place)))
            .collect::<Result<Vec<Marked>, _>>()?;
        once_each(across.iter().map(|marked| (self.header.line, marked.0)))?;
        check_order(self.header.line, &across)?;
        let (mut cells, mut down) = (Vec::new(), Vec::new());
        let mut sums = vec![0.0; across.len()];
        for row in self.body.iter().filter(|row| row.is_data()) {
            let weights = self.weights(sheet, row)?;
            let label = row.cell(self.labels);
            let adds_up = weights.iter().zip(&sums).all(|(&a, &b)| about_equal(a, b));
            if is_total_heading(label) || (!is_value(label) && adds_up && !down.is_empty()) {
                continue;
            }
            let label = self.label(sheet, row)?;
            down.push((row.line, label.0));
            for ((&across, sum), weight) in across.iter().zip(&mut sums).zip(weights) {
                *sum += weight;
                cells.push((row.line, [label, across], weight));
            }
            if cells.len() > MOST_STATES {
                break;
            }
        }
        once_each(down.into_iter())?;
        Ok(cells)
    }

    fn label(&self, sheet: &Sheet, row: &Row) -> Result<Marked, Fault> {
        let read = |column: usize| sheet.label(row.line, row.cell(column));
        let Some(lower) = self.lower else {
            return read(self.labels);
        };
        let upper = (!row.cell(self.labels).is_empty()).then(|| read(self.labels));
        let (low, unit) = read(lower)?;
        Ok((
            between(row.line, low, upper.transpose()?.map(|upper| upper.0))?,
            unit,
        ))
    }

    /// A row's weights. A number under no heading at all must be their sum.
    fn weights(&self, sheet: &Sheet, row: &Row) -> Result<Vec<f64>, Fault> {
        let columns = self.bins.iter().map(|&place| self.column(place));
        let weights =
            (columns.map(|column| weight(sheet, row, column))).collect::<Result<Vec<_>, _>>()?;
        let first = self.column(self.bins[0]);
        let unheaded = |&column: &usize| {
            let heading = self.header.cell(column.saturating_add_signed(-self.shift));
            heading.is_empty() && column != self.labels && is_value(row.cell(column))
        };
        for column in (first..row.cells.len()).filter(unheaded) {
            if !about_equal(weight(sheet, row, column)?, weights.iter().sum()) {
                let cause = format!("{} stands under no bin", quoted(row.cell(column)));
                return Err(
                    Fault::at(row.line, cause).help("label every column, and a total as Total")
                );
            }
        }
        if sheet.spaced && row.cells.len() < first + weights.len() {
            return Err(Fault::at(
                row.line,
                "this row is short, and spaces do not show which cells are empty",
            )
            .help("write 0 in the empty cells, or part the cells by commas or tabs"));
        }
        Ok(weights)
    }
}

/// A label that a spreadsheet made into a date still marks its column, and is refused by name later.
fn is_label_or_date(cell: &str) -> bool {
    let date = cell.contains(['-', '/']) && cell.starts_with(|c: char| c.is_ascii_digit());
    Label::fits(cell) || date
}

fn is_total_heading(cell: &str) -> bool {
    let summary = [
        "all",
        "cum",
        "cumul",
        "cumulative",
        "acc",
        "exceedance",
        "mean",
        "average",
    ];
    is_total(cell)
        || words(cell)
            .first()
            .is_some_and(|word| summary.contains(&&**word))
}

/// Allowing for a total of rounded numbers.
fn about_equal(a: f64, b: f64) -> bool {
    (a - b).abs() <= 0.02 * a.max(b)
}

/// Plain numbers out of order are a row of weights whose header was lost.
fn check_order(line: usize, labels: &[Marked]) -> Result<(), Fault> {
    let points = labels.iter().filter_map(|(label, _)| match label {
        Label::Point(at) => Some(at),
        _ => None,
    });
    match points.clone().is_sorted() || points.rev().is_sorted() {
        true => Ok(()),
        false => Err(Fault::at(
            line,
            "this row is taken as the header, but its bins are not in order",
        )),
    }
}

fn once_each(labels: impl Iterator<Item = (usize, Label)>) -> Result<(), Fault> {
    let mut labels: Vec<(usize, Label)> = labels.collect();
    labels.sort_by(|a, b| bins::rough_centre(a.1).total_cmp(&bins::rough_centre(b.1)));
    match labels.windows(2).find(|pair| pair[0].1 == pair[1].1) {
        Some(pair) => {
            let cause = format!("the bin at {} comes twice", bins::rough_centre(pair[1].1));
            Err(Fault::at(pair[1].0, cause).help("keep one table in the file"))
        }
        None => Ok(()),
    }
}
