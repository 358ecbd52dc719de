//! Reading craft and study files, from memory wherever the disk does not matter.

mod craft;
mod criteria;
mod folders;
mod identity;
mod mistakes;
mod properties;
mod seas;
mod sweep;

use foilborne_study::{Inputs, Problems, Study};

const PLAIN: &str = include_str!("plain.toml");
const FITTINGS: &str = include_str!("fittings.toml");
const KNOT: f64 = 1852.0 / 3600.0;

const CALM: &str = "[sweep]\nspeed = \"25 kn\"\n";
const WAVES: &str = "[sea]\nspectrum = \"jonswap\"\n[sweep]\nspeed = \"25 kn\"\nhs = 1\ntp = 8\n";

const DATA: [(&str, &str); 4] = [
    (
        "data/polar.csv",
        "alpha,cl,cd\n-5,-0.5,0.01\n0,0,0.008\n5,0.5,0.01\n10,1,0.02\n",
    ),
    (
        "data/wetted.csv",
        "alpha,cl,cd\n-5,-0.3,0.02\n0,0.1,0.01\n10,0.9,0.05\n",
    ),
    ("scatter.csv", "hs,tp,count\n1,6,30\n1,8,50\n2,8,20\n"),
    (
        "buoy.txt",
        "#YY  MM DD hh mm .0500 .1000 .1500 .2000\n\
         2020 06 01 00 00  0.00  1.00  0.25  0.00\n\
         2020 06 01 12 00 999.00 999.00 999.00 999.00\n\
         2020 06 02 00 00  0.00  4.00  1.00  0.00\n\
         2020 06 03 00 00  0.00  9.00  2.25  0.00\n",
    ),
];

/// The plain craft with everything else fitted.
fn fitted() -> String {
    format!("{PLAIN}\n{FITTINGS}")
}

/// A study whose first line names the craft, with further files beside it.
fn load_with(craft: &str, study: &str, more: &[(&str, &str)]) -> Result<Study, Problems> {
    let study = format!("craft = \"craft.toml\"\n{study}");
    let own = [("craft.toml", craft), ("study.toml", &study)];
    let files = DATA.iter().chain(more).chain(&own);
    Study::from_inputs(&Inputs::from_files(
        files.map(|&(name, text)| (name.into(), text.into())),
    )?)
}

#[track_caller]
fn load(craft: &str, study: &str) -> Study {
    load_with(craft, study, &[]).unwrap_or_else(|problems| panic!("{problems}"))
}

#[track_caller]
fn refusal(craft: &str, study: &str) -> Problems {
    match load_with(craft, study, &[]) {
        Ok(_) => panic!("this was accepted:\n{study}\n{craft}"),
        Err(problems) => problems,
    }
}

fn warnings(study: &Study) -> String {
    study
        .warnings()
        .iter()
        .map(|warning| format!("{warning}\n"))
        .collect()
}

/// `text` with the first `old` replaced.
#[track_caller]
fn edit(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "no {old}");
    text.replacen(old, new, 1)
}

#[track_caller]
fn assert_close(value: f64, expected: f64, share: f64) {
    assert!(
        (value - expected).abs() <= share * expected.abs(),
        "{value} is not {expected}"
    );
}

/// The numbers in a column of the conditions.
fn column(study: &Study, name: &str) -> Vec<Option<f64>> {
    let place = study
        .columns()
        .iter()
        .position(|column| column.name == name)
        .expect(name);
    (0..study.condition_count())
        .map(|index| study.cells(index)[place].number())
        .collect()
}
