//! A scatter table with one sea state on each row.

use super::{Entry, Labels, Listing, METRES, SECONDS, between, metres_in, period_named, weight};
use crate::Fault;
use crate::sheet::{Column, Columns, Label, Quantity, Row, Sheet, is_missing, quoted, squash};

const fn height(names: &'static [&'static str]) -> Quantity {
    Quantity {
        names,
        units: METRES,
    }
}

const fn period(names: &'static [&'static str]) -> Quantity {
    Quantity {
        names,
        units: SECONDS,
    }
}

/// A bin in one column, or its lower and upper edges in two.
const HEIGHT: [Quantity; 3] = [
    height(&[
        "hs",
        "hm0",
        "swh",
        "hsig",
        "wvht",
        "h13",
        "hsbin",
        "vhm0",
        "significantwaveheight0",
        "height",
        "waveheight",
        "significantheight",
        "significantwaveheight",
        "significantwaveheighths",
    ]),
    height(&["hsmin", "hsfrom", "hslow", "hslower", "hslo"]),
    height(&["hsmax", "hsto", "hshigh", "hsupper", "hshi"]),
];
const PERIOD: [Quantity; 3] = [
    period(&[
        "tp",
        "tz",
        "tm01",
        "te",
        "tm02",
        "t01",
        "t02",
        "t1",
        "t2",
        "tm10",
        "t0m1",
        "tm",
        "t",
        "tpbin",
        "tzbin",
        "period",
        "waveperiod",
        "meanperiod",
        "peakperiod",
        "peakwaveperiod",
        "peakperiodtp",
        "peakperiod0",
        "energyperiod",
        "zerocrossingperiod",
        "zeroupcrossingperiod",
    ]),
    period(&[
        "tpmin", "tpfrom", "tplow", "tplower", "tplo", "tzmin", "tzfrom", "tzlow", "tzlower",
        "tzlo", "tm01min", "tm01from", "temin", "tefrom",
    ]),
    period(&[
        "tpmax", "tpto", "tphigh", "tpupper", "tphi", "tzmax", "tzto", "tzhigh", "tzupper", "tzhi",
        "tm01max", "tm01to", "temax", "teto",
    ]),
];
const WEIGHT: Quantity = Quantity::plain(&[
    "count",
    "counts",
    "n",
    "number",
    "observations",
    "occurrence",
    "occurrences",
    "hours",
    "probability",
    "prob",
    "p",
    "share",
    "fraction",
    "weight",
    "frequency",
    "freq",
    "percent",
    "cent",
    "percentage",
    "pct",
    "value",
    "occurrencepercent",
    "occurrencepct",
    "probabilitypercent",
    "probabilitypct",
    "frequencypercent",
    "sharepercent",
    "sharepct",
]);

/// Whether a column counts the seas. ERA5's `number`, of a member of its ensemble, is always zero.
pub(super) fn has_counts(table: &Columns) -> bool {
    let is_zero = |at: usize| table.any_rows().all(|row| row.cell(at) == "0");
    let mut headings = table.headings().iter().enumerate();
    headings.any(|(at, heading)| WEIGHT.unit_in(heading).is_some() && !is_zero(at))
}

/// `None` if no row names both a height and a period column.
pub(super) fn read(sheet: &Sheet, warnings: &mut Vec<Fault>) -> Result<Option<Listing>, Fault> {
    let wanted = [
        &HEIGHT[0], &HEIGHT[1], &HEIGHT[2], &PERIOD[0], &PERIOD[1], &PERIOD[2], &WEIGHT,
    ];
    let Some(mut table) = Columns::find(sheet, &wanted) else {
        return Ok(None);
    };
    let has = |axis: &[Quantity; 3]| axis.iter().any(|quantity| table.has(quantity));
    // Two names above a matrix are the titles of its axes.
    let is_matrix = !table.has(&WEIGHT) && table.rows().is_err();
    if !has(&HEIGHT) || !has(&PERIOD) || is_matrix {
        return Ok(None);
    }
    let (hs, period) = (
        Axis::find(&mut table, &HEIGHT)?,
        Axis::find(&mut table, &PERIOD)?,
    );
    let weights = table.required(&WEIGHT)?;
    let heading = table.heading(&weights);
    if ["cum", "exceed"]
        .iter()
        .any(|word| squash(heading).contains(word))
    {
        let cause = format!("column {} is a running sum", quoted(heading));
        warnings.push(
            Fault::at(table.line, cause)
                .help("give each sea state's own count or share")
                .refusing(),
        );
    }
    let entry = |row: &Row| {
        Ok(Entry {
            line: row.line,
            hs: hs.label(&table, row)?,
            period: period.label(&table, row)?,
            weight: weight(sheet, row, weights.index)?,
        })
    };
    let entries: Vec<Entry> = table
        .rows()?
        .into_iter()
        .map(entry)
        .collect::<Result<_, Fault>>()?;
    let counts_up = |pair: &[Entry]| pair[1].weight == pair[0].weight + 1.0;
    if entries.len() > 2
        && entries[0].weight <= 1.0
        && entries.windows(2).all(counts_up)
        && ["n", "number"].contains(&squash(heading).as_str())
    {
        let cause = format!(
            "column {} could be a count, or the number of its row",
            quoted(heading)
        );
        warnings.push(
            Fault::at(table.line, cause)
                .help("name it count; or name it time, and each row counts once")
                .refusing(),
        );
    }
    warnings.extend(table.unused(&[]));
    Ok(Some(Listing {
        line: table.line,
        period: period_named(table.heading(&period.column)),
        labels: [hs.labels, period.labels],
        is_sparse: true,
        entries,
    }))
}

struct Axis {
    column: Column,
    upper: Option<Column>,
    /// If its one column is an edge.
    labels: Option<Labels>,
}

impl Axis {
    fn find(
        table: &mut Columns,
        [whole, lower, upper]: &'static [Quantity; 3],
    ) -> Result<Self, Fault> {
        let (column, upper, labels) = match table.optional(lower)? {
            Some(lower) if table.has(upper) => (lower, table.optional(upper)?, None),
            _ if table.has(whole) => (table.required(whole)?, None, None),
            Some(lower) => (lower, None, Some(Labels::Lower)),
            None => (table.required(upper)?, None, Some(Labels::Upper)),
        };
        Ok(Self {
            column,
            upper,
            labels,
        })
    }

    fn label(&self, table: &Columns, row: &Row) -> Result<Label, Fault> {
        let read = |column: &Column| {
            let (label, unit) = table.sheet.label(row.line, row.cell(column.index))?;
            Ok(label.times(unit.and_then(metres_in).or(column.scale()).unwrap_or(1.0)))
        };
        let Some(upper) = &self.upper else {
            return read(&self.column);
        };
        let cell = row.cell(upper.index);
        let open = is_missing(cell) || cell.eq_ignore_ascii_case("inf");
        between(
            row.line,
            read(&self.column)?,
            (!open).then(|| read(upper)).transpose()?,
        )
    }
}
