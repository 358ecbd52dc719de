//! The rows of a polar or of a table of coefficients.

use super::headings::{DRAG, LIFT, MOMENT, PRESSURE, coefficient, is_from_xfoil, mend};
use super::{MOST_POINTS, disagree, distinct, too_many_points};
use crate::sheet::{Column, Columns, DEGREES, Quantity, Row, Sheet};
use crate::{Fault, decode};

const ALPHA: Quantity = Quantity {
    names: &[
        "alpha",
        "alfa",
        "aoa",
        "a",
        "angle",
        "angleofattack",
        "attack",
        "incidence",
    ],
    units: DEGREES,
};
const FLAP: Quantity = Quantity {
    names: &["flap", "flapangle", "delta", "deflection", "flapdeflection"],
    units: DEGREES,
};
const DEPTH: Quantity = Quantity {
    names: &[
        "depth",
        "hc",
        "dc",
        "submergence",
        "depthratio",
        "depthoverchord",
        "hoverc",
    ],
    units: &[(&["chords", "chord", "c", "hc"], 1.0)],
};
const REYNOLDS: Quantity = Quantity::plain(&["re", "reynolds", "reynoldsnumber"]);
const INDUCED_DRAG: Quantity = Quantity::plain(&["cdi", "icd"]);
/// The other columns of XFOIL, XFLR5 and JavaFoil.
const EXTRAS: [&str; 16] = [
    "cdp", "topxtr", "botxtr", "topitr", "botitr", "chinge", "xcp", "xcpmin", "clcd", "tu", "tl",
    "su", "sl", "ld", "ac", "cp",
];

/// One row. Angles are in degrees.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub line: usize,
    pub alpha: f64,
    /// Depth and flap angle.
    pub series: [f64; 2],
    /// Lift, drag, moment and minimum pressure; the first two are always there.
    pub values: [Option<f64>; 4],
}

/// The usable rows, sorted by series and angle.
pub(super) fn read_points(
    bytes: &[u8],
    grid: bool,
    warnings: &mut Vec<Fault>,
) -> Result<Vec<Point>, Fault> {
    let sheet = Sheet::read(&decode(bytes)?.value)?;
    let mut table = Columns::find(&sheet, &[&ALPHA, &LIFT, &DRAG]).ok_or_else(|| {
        Fault::new("no row names the columns alpha, cl and cd")
            .help("put the line alpha,cl,cd above the numbers; a section's coordinates will not do")
    })?;
    let from_xfoil = is_from_xfoil(&table);
    if from_xfoil {
        mend(&mut table);
    }
    let alpha = table.required(&ALPHA)?;
    let mut required = |quantity| match coefficient(&mut table, quantity, warnings)? {
        Some(column) => Ok(column),
        None => table.required(quantity),
    };
    let (lift, drag) = (required(&LIFT)?, required(&DRAG)?);
    let pressure = if grid {
        None
    } else {
        coefficient(&mut table, &PRESSURE, warnings)?
    };
    let values = [
        Some(lift),
        Some(drag),
        coefficient(&mut table, &MOMENT, warnings)?,
        pressure,
    ];
    let series = [table.optional(&DEPTH)?, table.optional(&FLAP)?];
    let rows = match table.rows() {
        Err(misfit) if from_xfoil && table.any_rows().next().is_some() => {
            warnings.push(misfit.refusing());
            table.any_rows().collect()
        }
        rows => rows?,
    };
    if rows.len() > MOST_POINTS {
        return Err(too_many_points());
    }
    let (mut points, mut gaps) = (Vec::new(), Vec::new());
    for row in rows {
        match read_point(&table, row, &alpha, &series, &values)? {
            Some(point) => points.push(point),
            None => gaps.push(row.line),
        }
    }
    if let Some(&line) = gaps.first() {
        let cause = format!(
            "rows left out for want of lift or drag, from this one: {}",
            gaps.len()
        );
        warnings.push(Fault::at(line, cause));
    }
    warnings.extend(table.unused(&EXTRAS));
    let key = |point: &Point| [point.series[0], point.series[1], point.alpha];
    points.sort_by(|a, b| {
        key(a)
            .partial_cmp(&key(b))
            .unwrap_or(std::cmp::Ordering::Equal)
    });
    if !grid {
        check_is_one_section(&table, &points)?;
    }
    check_degrees(&points, table.line)?;
    Ok(points)
}

/// `None` for a row without lift or drag.
fn read_point(
    table: &Columns,
    row: &Row,
    alpha: &Column,
    series: &[Option<Column>; 2],
    values: &[Option<Column>; 4],
) -> Result<Option<Point>, Fault> {
    // Adding zero turns −0 into 0; rounding keeps angles distinct once they are in radians.
    let place = |column| Ok(libm::round(table.needed(row, column)? * 1e9) / 1e9 + 0.0);
    let mut point = Point {
        line: row.line,
        alpha: place(alpha)?,
        series: [0.0; 2],
        values: [None; 4],
    };
    for (value, column) in point.series.iter_mut().zip(series) {
        *value = column.as_ref().map_or(Ok(0.0), place)?;
    }
    for (value, column) in point.values.iter_mut().zip(values) {
        *value = column
            .as_ref()
            .map_or(Ok(None), |column| table.value(row, column))?;
    }
    let [Some(lift), Some(drag), moment, _] = point.values else {
        return Ok(None);
    };
    let ranges = [
        ("angle of attack", point.alpha, -180.0, 180.0),
        ("depth in chords", point.series[0], 0.0, 1e6),
        ("flap angle", point.series[1], -90.0, 90.0),
        ("lift coefficient", lift, -8.0, 8.0),
        ("drag coefficient", drag, 0.0, 8.0),
        ("moment coefficient", moment.unwrap_or(0.0), -8.0, 8.0),
    ];
    match ranges
        .iter()
        .find(|(_, value, low, high)| !(low..=high).contains(&value))
    {
        Some((name, value, low, high)) => Err(Fault::at(
            row.line,
            format!("{name} {value} is outside {low} to {high}"),
        )),
        None => Ok(Some(point)),
    }
}

fn check_is_one_section(table: &Columns, points: &[Point]) -> Result<(), Fault> {
    if table.has(&INDUCED_DRAG) {
        return Err(Fault::at(
            table.line,
            "this polar is a whole wing's, with induced drag",
        )
        .help("export the section's two-dimensional polar; span effects are added to it"));
    }
    if points.first().map(|point| point.series) != points.last().map(|point| point.series) {
        return Err(
            Fault::at(table.line, "a polar cannot vary with flap angle or depth")
                .help("give the file as a table of measured coefficients"),
        );
    }
    let repeats = points
        .windows(2)
        .any(|pair| disagree(&pair[0], &pair[1], 0.0));
    if repeats && table.has(&REYNOLDS) {
        return Err(
            Fault::at(table.line, "the file holds several Reynolds numbers")
                .help("keep the rows of the one nearest the craft's"),
        );
    }
    Ok(())
}

/// No section gains more than about 0.15 of lift in a degree, so a far steeper curve is in radians.
fn check_degrees(points: &[Point], header: usize) -> Result<(), Fault> {
    let span = |values: Vec<f64>| values.last().map_or(0.0, |last| last - values[0]);
    let Some(first) = points.chunk_by(|a, b| a.series == b.series).next() else {
        return Err(Fault::at(header, "no row has both lift and drag"));
    };
    let angles = span(distinct(first.iter().map(|point| point.alpha)));
    let lift = span(distinct(first.iter().filter_map(|point| point.values[0])));
    if angles > 0.0 && lift > 0.5 * angles {
        return Err(Fault::at(
            header,
            format!("lift changes by {lift:.2} within {angles:.3} degrees"),
        )
        .help("if the angles are in radians, head their column \"alpha (rad)\""));
    }
    Ok(())
}
