//! Tables in xlsx, against the same ones in CSV.

use crate::common::messages;
use crate::{data, folder_with};
use foilborne_formats::{read_any_sheet, read_polar, read_scatter};
use std::fs;

#[test]
fn a_sheet_reads_as_its_csv_does() {
    let [book, scatter, polar] =
        ["tables.xlsx", "scatter.csv", "section.csv"].map(|name| fs::read(data(name)).unwrap());
    let of_sheet = |sheet| {
        read_any_sheet(&book, sheet, |bytes| {
            read_scatter(bytes, &Default::default())
        })
    };
    assert_eq!(
        of_sheet(Some("year")),
        read_scatter(&scatter, &Default::default())
    );
    assert_ne!(of_sheet(Some("Winter")), of_sheet(Some("Year")));
    assert_eq!(
        read_any_sheet(&book, None, read_polar).unwrap().value,
        read_polar(&polar).unwrap().value
    );
}

#[test]
fn a_sheet_is_named_where_several_would_do() {
    for (file, status, words) in [
        ("tables.xlsx", 2, "sheets \"Year\", \"Winter\" each hold"),
        ("tables.xlsx#Summer", 2, "it has \"Notes\", \"Year\""),
        ("tables.xlsx#Polar", 2, "sheet \"Polar\": "),
        (
            "tables.xlsx#Winter",
            0,
            "sheet \"Winter\": the table adds up to",
        ),
    ] {
        let study = format!(
            "sea.tp = 8\nsweep = {{ speed = '20 kn', hs = 1 }}\noperability.scatter = '{file}'"
        );
        let said = messages(folder_with(&study).path(), &["sea", "study.toml"], status);
        assert!(
            said.contains("tables.xlsx") && said.contains(words),
            "{said}"
        );
    }
}
