//! Section polars, and tables of measured coefficients.

mod headings;
mod points;

use super::{Fault, Parsed};
use foilborne_core::craft::{Polar, Table};
use points::{Point, read_points};

/// The most points in a polar, or in a table once it is filled out to a grid.
const MOST_POINTS: usize = 200_000;
/// Repeated points whose lift differs by more than this disagree.
const SCATTER: f64 = 0.02;

/// Reads a polar from XFOIL, XFLR5, airfoiltools or a plain table.
pub fn read_polar(bytes: &[u8]) -> Result<Parsed<Polar>, Fault> {
    let mut warnings = Vec::new();
    let points = read_points(bytes, false, &mut warnings)?;
    let points = merge_repeats(&points, &mut warnings)?;
    warnings.extend(widest_gap(&points));
    let alpha: Vec<f64> = points.iter().map(|point| point.alpha).collect();
    let column = |which| resample(&points, which, &alpha);
    let cd = column(1).unwrap_or_default();
    if cd.iter().all(|&drag| drag == 0.0) {
        warnings.push(Fault::new(
            "drag is zero at every angle, as in an inviscid polar",
        ));
    }
    // The least pressure is never above the ambient: zeros mean it was not computed, and a
    // positive column is −Cp.
    let cp_min = column(3).filter(|cp| cp.iter().any(|&cp| cp != 0.0));
    let value = Polar {
        cl: column(0).unwrap_or_default(),
        cd,
        cm: column(2),
        cp_min: cp_min.map(|cp| cp.iter().map(|cp| -cp.abs()).collect()),
        alpha: radians(&alpha),
    };
    Ok(Parsed { value, warnings })
}

/// Reads lift, drag and moment over angle of attack, flap angle and depth in chords.
///
/// Every flap angle is needed at every depth, but each series may have its own angles of attack.
pub fn read_table(bytes: &[u8]) -> Result<Parsed<Table>, Fault> {
    let mut warnings = Vec::new();
    let points = read_points(bytes, true, &mut warnings)?;
    let [depth, flap] = [0, 1].map(|axis| distinct(points.iter().map(|point| point.series[axis])));
    let series = (points.chunk_by(|a, b| a.series == b.series))
        .map(|series| merge_repeats(series, &mut warnings))
        .collect::<Result<Vec<_>, _>>()?;
    let grid = depth
        .iter()
        .flat_map(|&depth| flap.iter().map(move |&flap| [depth, flap]));
    let absent =
        |(at, pair): &(usize, [f64; 2])| series.get(*at).is_none_or(|s| s[0].series != *pair);
    if let Some((_, [depth, flap])) = grid.enumerate().find(absent) {
        return Err(Fault::new(format!(
            "there are no rows for flap {flap}° at depth {depth}"
        ))
        .help("give every flap angle at every depth"));
    }
    let alpha = shared_angles(&series, &mut warnings)?;
    let mut values = Vec::new();
    for series in &series {
        let [cl, cd, cm] = [0, 1, 2].map(|which| resample(series, which, &alpha));
        let at = |column: &Option<Vec<f64>>, row: usize| column.as_ref().map_or(0.0, |c| c[row]);
        values.extend((0..alpha.len()).map(|row| [at(&cl, row), at(&cd, row), at(&cm, row)]));
    }
    let value = Table {
        alpha: radians(&alpha),
        flap: radians(&flap),
        depth,
        values,
    };
    Ok(Parsed { value, warnings })
}

fn disagree(a: &Point, b: &Point, allowed: f64) -> bool {
    let lift = |point: &Point| point.values[0].unwrap_or(0.0);
    a.alpha == b.alpha && (lift(a) - lift(b)).abs() > allowed
}

/// Averages points at the same angle, as XFOIL leaves when it sweeps both ways from zero.
fn merge_repeats(points: &[Point], warnings: &mut Vec<Fault>) -> Result<Vec<Point>, Fault> {
    let mean = |repeats: &[Point]| Point {
        values: std::array::from_fn(|which| {
            let values = || repeats.iter().filter_map(|point| point.values[which]);
            let count = values().count();
            (count > 0).then(|| values().sum::<f64>() / count as f64)
        }),
        ..repeats[0]
    };
    let merged: Vec<Point> = points
        .chunk_by(|a, b| a.alpha == b.alpha)
        .map(mean)
        .collect();
    if merged.len() < 2 {
        let cause = "coefficients are needed at two angles of attack or more";
        return Err(Fault::at(points[0].line, cause));
    }
    let clashes: Vec<&[Point]> = (points.windows(2))
        .filter(|pair| disagree(&pair[0], &pair[1], SCATTER))
        .collect();
    if let Some([first, second]) = clashes.first() {
        let cause = format!(
            "{}° is also on line {}, with another lift",
            first.alpha, first.line
        );
        let fault = Fault::at(second.line, cause);
        if 3 * clashes.len() > merged.len() {
            return Err(fault.help("the file seems to hold several curves; keep one"));
        }
        warnings.push(fault.help("the mean is used; delete the row that is wrong"));
    }
    Ok(merged)
}

/// A warning about a stretch without points, where XFOIL did not converge.
fn widest_gap(points: &[Point]) -> Option<Fault> {
    let width = |pair: &[Point]| pair[1].alpha - pair[0].alpha;
    let mut pairs: Vec<&[Point]> = points.windows(2).collect();
    pairs.sort_by(|a, b| width(a).total_cmp(&width(b)));
    let usual = width(pairs.get(pairs.len() / 2)?);
    let gap = pairs
        .iter()
        .rfind(|pair| pair[0].alpha < 15.0 && pair[1].alpha > -15.0)?;
    (width(gap) > (4.0 * usual).max(3.0)).then(|| {
        let (from, to) = (gap[0].alpha, gap[1].alpha);
        Fault::at(
            gap[1].line,
            format!("a straight line bridges the gap from {from}° to {to}°"),
        )
    })
}

/// Every angle that was measured, within the range that all the series cover.
fn shared_angles(series: &[Vec<Point>], warnings: &mut Vec<Fault>) -> Result<Vec<f64>, Fault> {
    let low = series.iter().map(|s| s[0].alpha).fold(f64::MIN, f64::max);
    let high = series
        .iter()
        .map(|s| s[s.len() - 1].alpha)
        .fold(f64::MAX, f64::min);
    if low >= high {
        return Err(Fault::new(
            "no range of angle of attack is covered at every flap and depth",
        ));
    }
    let mut angles = distinct(series.iter().flatten().map(|point| point.alpha));
    let measured = angles.len();
    angles.retain(|angle| (low..=high).contains(angle));
    if angles.len() < measured {
        let cause = format!("only {low}° to {high}° is used: the range at every flap and depth");
        warnings.push(Fault::new(cause));
    }
    match angles.len() * series.len() > MOST_POINTS {
        true => Err(too_many_points()),
        false => Ok(angles),
    }
}

fn too_many_points() -> Fault {
    Fault::new(format!(
        "the table is over the limit of {MOST_POINTS} points"
    ))
}

/// One coefficient at these angles: straight between its points, and held beyond them.
fn resample(points: &[Point], which: usize, angles: &[f64]) -> Option<Vec<f64>> {
    let known: Vec<(f64, f64)> = (points.iter())
        .filter_map(|point| Some((point.alpha, point.values[which]?)))
        .collect();
    let last = *known.last()?;
    let at = |&angle: &f64| match known.partition_point(|point| point.0 <= angle) {
        0 => known[0].1,
        above if above == known.len() => last.1,
        above => {
            let ((x0, y0), (x1, y1)) = (known[above - 1], known[above]);
            y0 + (y1 - y0) * (angle - x0) / (x1 - x0)
        }
    };
    Some(angles.iter().map(at).collect())
}

fn distinct(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.dedup();
    values
}

fn radians(degrees: &[f64]) -> Vec<f64> {
    degrees.iter().map(|angle| angle.to_radians()).collect()
}
