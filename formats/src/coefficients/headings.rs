//! What the columns of a polar hold. A heading that may mean something else is refused, since a
//! moment about another point, or a lost minimum pressure, would pass unseen.

use crate::Fault;
use crate::sheet::{Column, Columns, HEAD, Quantity, Row, parse_plain, quoted, squash, words};

pub(super) const LIFT: Quantity =
    Quantity::plain(&["cl", "lift", "liftcoefficient", "liftcoeff", "clift"]);
pub(super) const DRAG: Quantity =
    Quantity::plain(&["cd", "drag", "dragcoefficient", "dragcoeff", "cdrag"]);
pub(super) const MOMENT: Quantity = Quantity::plain(&[
    "cm",
    "moment",
    "momentcoefficient",
    "momentcoeff",
    "pitchingmoment",
    "pitchingmomentcoefficient",
    "cm025",
    "cm025c",
    "cm25",
    "cmc4",
    "cm14",
    "cmqc",
]);
pub(super) const PRESSURE: Quantity =
    Quantity::plain(&["cpmin", "mincp", "cpmn", "minimumpressure"]);

/// Notes in brackets that leave any coefficient as it is.
const HARMLESS: [&str; 14] = [
    "",
    "1",
    "none",
    "nd",
    "nondim",
    "nondimensional",
    "dimensionless",
    "unitless",
    "2d",
    "section",
    "total",
    "coeff",
    "coefficient",
    "measured",
];
const QUARTER_CHORD: [&str; 10] = [
    "025",
    "025c",
    "25",
    "25percent",
    "25percentc",
    "c4",
    "14",
    "14c",
    "qc",
    "quarterchord",
];
const ABOUT_THE_QUARTER_CHORD: &str = "give the moment about the quarter chord, nose up, and head it cm: \
    that about a point x chords behind the leading edge, plus (0.25 - x) times the normal force";

/// The column of a coefficient, if there is one.
pub(super) fn coefficient(
    table: &mut Columns,
    quantity: &'static Quantity,
    warnings: &mut Vec<Fault>,
) -> Result<Option<Column>, Fault> {
    let is_moment = quantity.names == MOMENT.names;
    let Some(column) = table.optional(quantity)? else {
        let akin = table
            .unclaimed()
            .find(|(_, heading)| is_akin(heading, quantity));
        warnings.extend(akin.map(|(_, heading)| doubtful(table, heading, quantity)));
        return Ok(None);
    };
    let heading = table.heading(&column);
    let note = heading
        .rsplit_once(['(', '['])
        .map_or(String::new(), |(_, note)| squash(note));
    let place = ["about", "at"]
        .iter()
        .find_map(|word| note.strip_prefix(word));
    let is_plain = HARMLESS.contains(&note.as_str())
        || quantity
            .names
            .iter()
            .any(|name| *name == note || *name == squash(heading))
        || (is_moment && QUARTER_CHORD.contains(&place.unwrap_or(&note)));
    warnings.extend((!is_plain).then(|| doubtful(table, heading, quantity)));
    Ok(Some(column))
}

/// Whether a heading that is not known seems to give the moment or the minimum pressure.
fn is_akin(heading: &str, quantity: &Quantity) -> bool {
    let (words, name) = (words(heading), squash(heading));
    let has = |word: &str| words.iter().any(|own| own == word);
    match quantity.names[0] {
        "cm" => (name.starts_with("cm") || has("cm") || has("moment")) && !name.contains("hinge"),
        "cpmin" => name.contains("cp") && name.contains("min") && !name.starts_with('x'),
        _ => false,
    }
}

fn doubtful(table: &Columns, heading: &str, quantity: &Quantity) -> Fault {
    let name = quantity.names[0];
    let fault = Fault::at(
        table.line,
        format!("column {} may not be the plain {name}", quoted(heading)),
    );
    let fault = fault.refusing();
    match name {
        "cm" => fault.help(ABOUT_THE_QUARTER_CHORD),
        _ => fault.help(format!(
            "give the section's own coefficient, unscaled, and head it {name}"
        )),
    }
}

/// Whether XFOIL, XFLR5 or flow5 wrote it.
pub(super) fn is_from_xfoil(table: &Columns) -> bool {
    let is_title = |row: &Row| row.text().to_lowercase().contains("calculated polar for");
    table.sheet.rows.iter().take(HEAD).any(is_title)
}

/// Mends the headers that those programs are known to write wrongly, if every row bears that out.
pub(super) fn mend(table: &mut Columns) {
    let width = table.any_rows().next().map_or(0, |row| row.cells.len());
    let mut headings = Vec::from_iter(table.unclaimed().map(|(_, heading)| heading.to_owned()));
    let names = Vec::from_iter(headings.iter().map(|heading| squash(heading)));
    let names = Vec::from_iter(names.iter().map(String::as_str));
    let is_of_xflr5 = names.get(4..) == Some(&["cm", "topxtr", "botxtr", "cpmin", "chinge", "xcp"]);
    if names.get(4..) == Some(&["cm", "chinge", "topxtr", "botxtr"]) && width == 9 {
        // XFOIL 6.97 writes the hinge moment's name over that of the minimum pressure.
        headings.insert(5, "Cpmin".into());
    } else if is_of_xflr5 && width == 8 {
        // flow5 names the transition points even where it has none to write.
        headings.drain(5..7);
    } else if is_of_xflr5 && width > 10 {
        // XFLR5 writes more numbers after the hinge moment than it names.
        headings.resize(width, String::new());
    } else {
        return;
    }
    let fits = |row: &Row| {
        headings.iter().zip(&row.cells).all(|(heading, cell)| {
            let is_within = |low: f64, high: f64| {
                parse_plain(cell).is_none_or(|value| (low..=high).contains(&value))
            };
            match squash(heading).as_str() {
                "cpmin" => is_within(f64::MIN, 0.0),
                "topxtr" | "botxtr" => is_within(0.0, 1.001),
                _ => true,
            }
        })
    };
    if table.any_rows().all(fits) {
        table.rename(headings);
    }
}
