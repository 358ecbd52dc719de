//! Excel workbooks. Each sheet becomes CSV text, row for line, and is then read as any table is.

use crate::sheet::quoted;
use crate::{Fault, LARGEST_FILE, Parsed};
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use std::io::Cursor;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// Parts `book.xlsx#Annual` into the file's name and the sheet's.
pub fn split_sheet(written: &str) -> (&str, Option<&str>) {
    let lower = written.to_ascii_lowercase();
    match [".xlsx#", ".xlsm#"].iter().find_map(|end| lower.find(end)) {
        Some(at) => (&written[..at + 5], Some(&written[at + 6..])),
        None => (written, None),
    }
}

/// What `read` makes of a file, or of a workbook's `sheet`, or else of the one sheet that it can read.
pub fn read_any_sheet<T>(
    bytes: &[u8],
    sheet: Option<&str>,
    mut read: impl FnMut(&[u8]) -> Result<Parsed<T>, Fault>,
) -> Result<Parsed<T>, Fault> {
    if !bytes.starts_with(b"PK\x03\x04") {
        return read(bytes);
    }
    let mut workbook = open(bytes)?;
    let (mut readable, mut refused) = (Vec::new(), Vec::new());
    for name in candidates(&workbook, sheet)? {
        let text = as_text(&mut workbook, &name)?;
        match read(text.as_bytes()) {
            Ok(parsed) => readable.push((name, parsed)),
            Err(fault) => {
                let digits = text.bytes().filter(u8::is_ascii_digit).count();
                refused.push((digits, name, fault));
            }
        }
    }
    if readable.len() > 1 {
        let names = listed(readable.iter().map(|(name, _)| name));
        let help = format!(
            "name one after the file, as in \"book.xlsx#{}\"",
            readable[0].0
        );
        return Err(Fault::new(format!("sheets {names} each hold such a table")).help(help));
    }
    // The fullest of the others is the likeliest to have been meant.
    let fullest = refused.into_iter().rev().max_by_key(|(digits, ..)| *digits);
    let Some((name, parsed)) = readable.pop() else {
        let none = || Fault::new("the workbook has no visible sheet");
        return Err(fullest.map_or_else(none, |(_, name, fault)| in_sheet(&name, fault)));
    };
    let mut warnings = Vec::from_iter(
        parsed
            .warnings
            .into_iter()
            .map(|each| in_sheet(&name, each)),
    );
    if let Some((_, other, fault)) = fullest.filter(|(digits, ..)| *digits > FEW_DIGITS) {
        let [used, unused] = [&name, &other].map(|name| quoted(name));
        let cause = format!("sheet {used} is used, as {unused} cannot be: {fault}");
        warnings.push(Fault::new(cause).help(format!("to say so, write \"book.xlsx#{name}\"")));
    }
    Ok(Parsed { warnings, ..parsed })
}

/// A sheet with no more digits than this holds notes, not a table.
const FEW_DIGITS: usize = 20;

fn open(bytes: &[u8]) -> Result<Workbook<'_>, Fault> {
    let archive = zip::ZipArchive::new(Cursor::new(bytes))
        .map_err(|error| Fault::new(format!("the workbook is damaged or cut short: {error}")))?;
    if archive.decompressed_size() > Some(LARGEST_FILE as u128) {
        return Err(too_large());
    }
    Xlsx::new(Cursor::new(bytes)).map_err(|error| {
        Fault::new(format!(
            "the file is a zip archive, but no xlsx workbook: {error}"
        ))
        .help("unpack it, or save the sheet as xlsx or CSV")
    })
}

fn too_large() -> Fault {
    let limit = LARGEST_FILE >> 20;
    Fault::new(format!(
        "the workbook is over the limit of {limit} MiB once unzipped"
    ))
}

fn candidates(workbook: &Workbook, wanted: Option<&str>) -> Result<Vec<String>, Fault> {
    let sheets =
        || (workbook.sheets_metadata().iter()).filter(|each| each.typ == SheetType::WorkSheet);
    let Some(wanted) = wanted else {
        let visible = sheets().filter(|each| each.visible == SheetVisible::Visible);
        return Ok(visible.map(|each| each.name.clone()).collect());
    };
    match sheets().find(|each| each.name.to_lowercase() == wanted.to_lowercase()) {
        Some(sheet) => Ok(vec![sheet.name.clone()]),
        None => Err(
            Fault::new(format!("the workbook has no sheet {}", quoted(wanted))).help(format!(
                "it has {}",
                listed(sheets().map(|each| &each.name))
            )),
        ),
    }
}

fn listed<'a>(names: impl Iterator<Item = &'a String>) -> String {
    Vec::from_iter(names.take(12).map(|name| quoted(name))).join(", ")
}

fn in_sheet(name: &str, fault: Fault) -> Fault {
    Fault {
        cause: format!("sheet {}: {}", quoted(name), fault.cause),
        ..fault
    }
}

/// Cell by cell, since one stray cell in a far corner would make a full grid enormous.
fn as_text(workbook: &mut Workbook, name: &str) -> Result<String, Fault> {
    let damaged = |error: XlsxError| in_sheet(name, Fault::new(format!("it is damaged: {error}")));
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut text, mut last) = (String::new(), (0, 0));
    while let Some(cell) = cells.next_cell_with_formula().map_err(damaged)? {
        let Some(shown) = shown(&cell.value, cell.formula.is_some()) else {
            continue;
        };
        let (row, column) = cell.pos;
        if cell.pos < last {
            return Err(in_sheet(
                name,
                Fault::at(row as usize + 1, "its cells are out of order"),
            ));
        }
        let lines = (row - last.0) as usize;
        let commas = (column - if lines > 0 { 0 } else { last.1 }) as usize;
        if text.len() + lines + commas + shown.len() > LARGEST_FILE {
            return Err(too_large());
        }
        text.extend(["\n".repeat(lines), ",".repeat(commas), shown]);
        last = cell.pos;
    }
    Ok(text)
}

fn shown(value: &DataRef, has_formula: bool) -> Option<String> {
    let words = |text: &str| {
        let text = text.replace(['\n', '\r', '\0'], " ").replace('"', "");
        if text.contains(',') {
            format!("\"{text}\"")
        } else {
            text
        }
    };
    Some(match value {
        // Left empty, it would count as a sea that never occurs.
        DataRef::Empty => return has_formula.then(|| "a formula that was never worked out".into()),
        DataRef::Int(number) => number.to_string(),
        // To the fifteen digits that Excel shows, so that 0.1 + 0.2 is the edge 0.3.
        DataRef::Float(number) => format!("{number:.14e}")
            .parse()
            .unwrap_or(*number)
            .to_string(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            words(text)
        }
        DataRef::SharedString(text) => words(text),
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::Error(error) => error.to_string(),
        DataRef::DateTime(time) if !(0.0..3e6).contains(&time.as_f64()) => {
            time.as_f64().to_string()
        }
        DataRef::DateTime(time) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            match hour + minute + second {
                0 => format!("{year}-{month:02}-{day:02}"),
                _ => format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}"),
            }
        }
    })
}
