//! SWAN's standard spectral file, in one or two dimensions (SWAN user manual, appendix D).

mod header;
mod lines;

use super::collector::{Collector, Origin};
use super::sectors::Sectors;
use crate::Fault;
use crate::sheet::quoted;
use foilborne_core::sea::Directions;
use header::{Header, Kind};
use jiff::civil::DateTime;
use lines::Lines;

/// SWAN's time coding options 1 to 6. The fourth has no date.
const TIME_CODINGS: [&str; 6] = [
    "%Y%m%d.%H%M%S",
    "%d-%b-%y %H:%M:%S",
    "%m/%d/%y %H:%M:%S",
    "%H:%M:%S",
    "%y/%m/%d %H:%M:%S",
    "%y%m%d%H%M",
];

enum Block {
    Missing(&'static str),
    Zero,
    Spectrum(Vec<f64>, Vec<Option<Directions>>),
}

pub(super) fn recognises(text: &str) -> bool {
    let mut lines = Lines::new(text);
    let keywords = ["TIME", "ITER", "LONLAT", "LOCATIONS"];
    // A table's title may begin with the same word.
    lines.keyword(&["SWAN"]).is_some() && (lines.are_done() || lines.keyword(&keywords).is_some())
}

pub(super) fn read(text: &str, collector: &mut Collector) -> Result<(), Fault> {
    let mut lines = Lines::new(text);
    let header = Header::read(&mut lines)?;
    let mut negative = None;
    loop {
        let mut origin = Origin {
            name_place: header.places.len() > 1,
            ..Origin::default()
        };
        if let Some(coding) = header.time_coding {
            (origin.time, origin.name) = time(&mut lines, coding)?;
        }
        for &place in &header.places {
            let block = match &header.grid {
                Some((sectors, count)) => {
                    two_dimensions(&mut lines, &header, sectors, *count, &mut negative)?
                }
                None => one_dimension(&mut lines, &header)?,
            };
            (origin.line, origin.place) = (lines.line, Some(place));
            match block {
                Block::Missing(why) => {
                    collector.missing(lines.fault(format!("location {} has {why}", place.number)))
                }
                Block::Zero => collector.empty(),
                Block::Spectrum(densities, directions) => {
                    collector.add(origin.clone(), &header.hertz, &densities, directions)?;
                }
            }
        }
        if lines.are_done() {
            break;
        }
        if header.time_coding.is_none() {
            return Err(lines.unexpected("the end of the file after the last location"));
        }
    }
    let cause = "some densities are negative; each frequency keeps its sum over all directions";
    collector
        .warnings
        .extend(negative.map(|line| Fault::at(line, cause)));
    Ok(())
}

/// The date and time or, where the file has no dates, the time as text.
fn time(lines: &mut Lines, coding: usize) -> Result<(Option<DateTime>, Option<String>), Fault> {
    let text = lines.take("a date and time")?.replace('\'', " ");
    let format = TIME_CODINGS[coding - 1];
    let parts = format.split(' ').count();
    // A space or a point may stand before the hour.
    let words = text.split(|c: char| c.is_whitespace() || (c == '.' && parts > 1));
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).take(parts).collect();
    let mut stamp = words.join(" ");
    if coding == 1 && stamp.len() < 15 {
        // Trailing zeros go missing when the time passes through a program as a number.
        stamp += &"00000000.000000"[stamp.len().max(8)..];
    }
    if coding == 4 && jiff::civil::Time::strptime(format, &stamp).is_ok() {
        return Ok((None, Some(stamp)));
    }
    match DateTime::strptime(format, &stamp) {
        Ok(time) => Ok((Some(time), None)),
        Err(_) => Err(lines.fault(format!(
            "{} is not a time in coding option {coding}",
            quoted(text.trim())
        ))),
    }
}

fn two_dimensions(
    lines: &mut Lines,
    header: &Header,
    sectors: &Sectors,
    count: usize,
    negative: &mut Option<usize>,
) -> Result<Block, Fault> {
    match lines.expect(&["FACTOR", "ZERO", "NODATA"])? {
        "NODATA" => return Ok(Block::Missing("NODATA")),
        "ZERO" => return Ok(Block::Zero),
        _ => {}
    }
    let quantity = &header.quantities[0];
    let factor = (quantity.convert)(lines.number("the factor")?);
    let mut missing = factor < 0.0;
    let (mut densities, mut directions) = (Vec::new(), Vec::new());
    for _ in &header.hertz {
        let mut row = lines.numbers(count, "densities")?;
        missing |= quantity.exception != 0.0 && row.contains(&quantity.exception);
        if !missing && row.iter().any(|&value| value < 0.0) {
            negative.get_or_insert(lines.line);
        }
        row.iter_mut().for_each(|value| *value *= factor);
        let (density, sectors) = sectors.integrate(&row);
        densities.push(density);
        directions.push(sectors);
    }
    Ok(match missing {
        true => Block::Missing("exception values"),
        false => Block::Spectrum(densities, directions),
    })
}

fn one_dimension(lines: &mut Lines, header: &Header) -> Result<Block, Fault> {
    let opened = lines.keyword(&["LOCATION"]).is_some();
    match lines.keyword(&["NODATA", "ZERO"]) {
        Some("ZERO") => return Ok(Block::Zero),
        Some(_) => return Ok(Block::Missing("NODATA")),
        None if !opened => return Err(lines.unexpected("LOCATION or NODATA")),
        None => {}
    }
    let (mut densities, mut directions) = (Vec::new(), Vec::new());
    let what = format!("a row of {} numbers", header.quantities.len());
    for _ in &header.hertz {
        let row = lines.row(header.quantities.len(), &what)?;
        let get = |kind: Kind| {
            let mut columns = header.quantities.iter().zip(&row);
            let (quantity, &value) = columns.find(|(quantity, _)| quantity.kind == kind)?;
            let valid = value != quantity.exception && (value >= 0.0 || kind == Kind::Direction);
            valid.then(|| (quantity.convert)(value))
        };
        densities.push(get(Kind::Density));
        let lobe = get(Kind::Direction).zip(get(Kind::Spread));
        directions.push(lobe.map(|(mean, r1)| Directions::Lobe { mean, r1 }));
    }
    Ok(match has_hole(&densities) {
        true => Block::Missing("exception values"),
        false => Block::Spectrum(
            densities.iter().map(|d| d.unwrap_or(0.0)).collect(),
            directions,
        ),
    })
}

/// SWAN writes the exception value where a frequency has no energy, so it means missing data only
/// if it is all there is, or stands between frequencies that do have energy.
fn has_hole(densities: &[Option<f64>]) -> bool {
    let Some(peak) = densities.iter().flatten().copied().reduce(f64::max) else {
        return true;
    };
    let known: Vec<(usize, f64)> = (densities.iter().enumerate())
        .filter_map(|(bin, density)| Some((bin, (*density)?)))
        .collect();
    (known.windows(2))
        .any(|pair| pair[1].0 > pair[0].0 + 1 && pair[0].1.min(pair[1].1) > 0.05 * peak)
}
