//! Seeded mutation of every kind of input. `FUZZ_ROUNDS` and `FUZZ_SEED` make a longer run.

use crate::{common, data, folder_with};
use foilborne_core::Flight;
use foilborne_core::sea::{Amplitudes, Irregular, Sea, Spreading};
use foilborne_formats::{
    Stated, read_any_sheet, read_polar, read_scatter, read_spectra, read_table,
};
use foilborne_study::{Inputs, Study};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;
use std::{env, fs, thread};

/// Far beyond any honest reading of a few kilobytes, also on a busy machine.
const HANG: Duration = Duration::from_secs(120);

/// Parted by `|`.
const TOKENS: &str = "0|-0|1|-1|2|99|999|-99|360|1e-320|1e308|-1e308|1e999|1e9|0.0001|nan|inf|MM|\
    18446744073709551616|1,5|1.234|1-2|<1|>6|6+|(|)|[|]|{|}|\"|'|,|;|\t|\n|\r|#|%|$|=|.|°|é|𝛼|\u{FEFF}|\
    Total|ZERO|NODATA|FACTOR|LOCATION|hs|tp|rad|kn|true|[]|{}|\"\"";

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |value| value.parse().expect(name))
}

fn mutate(bytes: &mut Vec<u8>, random: &mut ChaCha8Rng) {
    let tokens: Vec<&str> = TOKENS.split('|').collect();
    let token = tokens.choose(random).unwrap().bytes();
    let at = random.random_range(0..=bytes.len());
    let around = |ends: fn(&u8) -> bool| {
        let start = bytes[..at].iter().rposition(ends).map_or(0, |end| end + 1);
        start..at + bytes[at..].iter().take_while(|byte| !ends(byte)).count()
    };
    let word = around(|byte| b" \t\n,;()[]\"".contains(byte));
    let line = around(|&byte| byte == b'\n');
    // Most of a binary file is found by offsets, so a change of length would hide all the rest.
    if bytes.contains(&0) && random.random_range(0..8) > 0 {
        let (at, byte) = (
            at % bytes.len(),
            [0, 1, 0x7F, 0xFF, random.random()].choose(random).copied(),
        );
        bytes[at] = byte.unwrap();
        return;
    }
    match random.random_range(0..12) {
        0..=4 => drop(bytes.splice(word, token)),
        5 => drop(bytes.splice(at..at, token)),
        6 => drop(bytes.drain(word)),
        7 => drop(bytes.drain(line)),
        8 | 9 => {
            let copy = [b"\n", &bytes[line]].concat();
            let mut ends = (at..bytes.len())
                .chain(0..at)
                .filter(|&at| bytes[at] == b'\n');
            let to = ends.nth(random.random_range(0..4)).unwrap_or(0);
            bytes.splice(to..to, copy);
        }
        10 => bytes.insert(at, random.random()),
        _ => bytes.truncate(at),
    }
}

/// Tries `rounds` mutants of each file, and prints the one that panics or hangs.
///
/// `read` takes a name and bytes, checks what came of them, and says whether they were accepted.
fn fuzz(
    files: Vec<(String, Vec<u8>)>,
    rounds: u64,
    read: impl Fn(&str, &[u8]) -> bool + Send + 'static,
) {
    let mut random = ChaCha8Rng::seed_from_u64(setting("FUZZ_SEED", 1));
    let (send, inputs) = mpsc::channel::<(String, Vec<u8>)>();
    let (answer, answers) = mpsc::channel();
    thread::spawn(move || {
        inputs
            .iter()
            .try_for_each(|(name, bytes)| answer.send(read(&name, &bytes)))
    });
    let accepts = |name: &str, bytes: &[u8]| {
        send.send((name.to_owned(), bytes.to_vec())).unwrap();
        answers.recv_timeout(HANG).unwrap_or_else(|why| {
            panic!(
                "{why} with this as {name}:\n{}",
                String::from_utf8_lossy(bytes)
            )
        })
    };
    let mut outcomes = [0, 0];
    for (name, clean) in files {
        assert!(accepts(&name, &clean), "{name} is refused as it stands");
        for _ in 0..setting("FUZZ_ROUNDS", rounds) {
            let mut bytes = clean.clone();
            for _ in 0..random.random_range(1..=3) {
                mutate(&mut bytes, &mut random);
            }
            outcomes[usize::from(accepts(&name, &bytes))] += 1;
        }
    }
    assert!(!outcomes.contains(&0), "refused and accepted: {outcomes:?}");
}

fn fixtures(names: &[&str]) -> Vec<(String, Vec<u8>)> {
    let read = |name: &&str| ((*name).to_owned(), fs::read(data(name)).unwrap());
    names.iter().map(read).collect()
}

fn check_waves(sea: &Sea) {
    let waves = sea.discretise(None).realise(1, 0);
    let variance: f64 = waves.iter().map(|wave| 0.5 * wave.amplitude.powi(2)).sum();
    let hs = sea.statistics().map_or(0.0, |sea| sea.hs);
    assert!(
        (4.0 * variance.sqrt() - hs).abs() <= 1e-6 * hs.max(1e-9),
        "{hs} {variance}"
    );
    assert!(
        waves
            .iter()
            .all(|wave| (wave.heading + wave.wavenumber).is_finite())
    );
}

fn ascends(values: &[f64]) -> bool {
    values.is_sorted_by(|a, b| a < b) && values.iter().all(|value| value.is_finite())
}

/// A directional file is tried through the density file beside it.
fn spectra(name: &str, bytes: &[u8]) -> bool {
    let file = |wanted: &str| match wanted == name {
        true => Some(bytes.to_vec()),
        false => fs::read(data(wanted)).ok(),
    };
    let first = match name {
        "buoy.swdir" | "buoy.swr1" => "buoy.data_spec",
        "99001k2024.txt" => "99001w2024.txt",
        other => other,
    };
    let read = read_spectra(
        first,
        &file(first).unwrap(),
        &mut |name| file(name),
        &Default::default(),
    );
    for record in read.iter().flat_map(|read| &read.value.usable) {
        let sea = Sea::Irregular(Irregular {
            systems: vec![record.system(1.0, &Spreading::Cos2)],
            components: 16,
            amplitudes: Amplitudes::Fixed,
            frequency_range: None,
        });
        let statistics = sea.statistics().unwrap();
        assert!(
            [statistics.tp, statistics.tz, statistics.te]
                .iter()
                .all(|t| t.is_normal())
        );
        check_waves(&sea);
    }
    read.is_ok()
}

#[test]
fn mutated_spectra_are_refused_or_make_sound_waves() {
    let names = [
        "buoy.data_spec",
        "buoy.swdir",
        "buoy.swr1",
        "99001w2024.txt",
        "99001k2024.txt",
        "nautical.sp2",
        "cartesian.sp2",
        "point.sp1",
        "from.csv",
        "grid.csv",
        "records.csv",
        "wavewatch.nc",
        "buoy.nc",
    ];
    fuzz(fixtures(&names), 300, spectra);
}

#[test]
fn mutated_polars_are_refused_or_well_formed() {
    fuzz(
        fixtures(&["section.pol", "section.csv"]),
        400,
        |_, bytes| {
            let Ok(polar) = read_polar(bytes).map(|read| read.value) else {
                return false;
            };
            assert!(polar.alpha.len() >= 2 && ascends(&polar.alpha));
            for column in [Some(polar.cl), Some(polar.cd), polar.cm, polar.cp_min]
                .iter()
                .flatten()
            {
                assert!(column.len() == polar.alpha.len() && column.iter().all(|c| c.is_finite()));
            }
            true
        },
    );
}

#[test]
fn mutated_tank_tables_are_refused_or_fill_their_grid() {
    fuzz(fixtures(&["tank.csv"]), 600, |_, bytes| {
        let Ok(table) = read_table(bytes).map(|read| read.value) else {
            return false;
        };
        let axes = [&table.alpha, &table.flap, &table.depth];
        assert!(table.alpha.len() >= 2 && axes.iter().all(|axis| ascends(axis)));
        assert_eq!(
            table.values.len(),
            axes.iter().map(|axis| axis.len()).product::<usize>()
        );
        assert!(
            table
                .values
                .as_flattened()
                .iter()
                .all(|value| value.is_finite())
        );
        true
    });
}

#[test]
fn mutated_scatter_tables_are_refused_or_add_up_to_one() {
    fuzz(
        fixtures(&["scatter.csv", "scatter-list.csv", "series.txt", "series.nc"]),
        600,
        |_, bytes| {
            let mut stated = Stated {
                has_course: true,
                ..Stated::default()
            };
            stated.choice.near = Some([5.0, 60.0]);
            let Ok(cells) = read_scatter(bytes, &stated).map(|read| read.value.cells) else {
                return false;
            };
            assert!((cells.iter().map(|cell| cell.share).sum::<f64>() - 1.0).abs() < 1e-9);
            for bin in cells.iter().flat_map(|cell| [cell.hs, cell.period]) {
                assert!(bin.centre.is_finite() && [0.0, bin.low, bin.centre, bin.high].is_sorted());
            }
            true
        },
    );
}

#[test]
fn mutated_workbooks_are_refused_or_give_the_same_polar() {
    let clean = read_polar(&fs::read(data("section.csv")).unwrap())
        .unwrap()
        .value;
    fuzz(fixtures(&["tables.xlsx"]), 300, move |_, bytes| {
        let polar = read_any_sheet(bytes, None, read_polar);
        polar.map(|read| assert_eq!(read.value, clean)).is_ok()
    });
}

/// Fuzzes a study's TOML files, each among the study's other files.
fn fuzz_study(path: &Path) {
    let clean = Study::load(path).unwrap().inputs().clone();
    let toml = clean.files().filter(|(name, _)| name.ends_with(".toml"));
    let toml = toml
        .map(|(name, bytes)| (name.into(), bytes.into()))
        .collect();
    fuzz(toml, 200, move |name, bytes| {
        let files = clean
            .files()
            .map(|(other, own)| (other.into(), if other == name { bytes } else { own }.into()));
        let Ok(study) = Study::from_inputs(&Inputs::from_files(files).unwrap()) else {
            return false;
        };
        for index in [0, study.condition_count() - 1] {
            assert_eq!(study.cells(index).len(), study.columns().len());
            check_waves(&study.condition(index).sea);
        }
        // It need not trim, but the attempt must end.
        let _ = Flight::new(&study.condition(0));
        true
    });
}

#[test]
fn mutants_of_the_ferry_are_refused_or_give_conditions() {
    fuzz_study(&common::in_repository("examples/ferry/benchmark.toml"));
}

#[test]
fn mutants_of_a_study_of_measured_seas_are_refused_or_give_conditions() {
    let folder = folder_with(
        "runs = { min = 4, max = 64 }\n[water]\ndepth = 40
[sea]\nfile = 'buoy.data_spec'\nstart = '2024-03-01'\nevery = 1\ncomponents = 32
frequency_range = ['0.05 Hz', '0.5 Hz']
[swell]\nhs = 1\nte = 12\nspreading = 'cos-2s'\ns = 40\noffset = 30
[sweep]\ncourse = { from = 0, to = 90, step = 45 }\nspeed = ['20 kn', '22 kn']\nmass = [3900, 4100]
[criteria]\naccel_z_rms_g = 0.2",
    );
    fuzz_study(&folder.path().join("study.toml"));
}
