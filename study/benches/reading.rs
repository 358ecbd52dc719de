//! Time and memory to read a study, at a usual size and at ten and a hundred times that.
//!
//! `cargo bench -p foilborne-study --bench reading -- [LARGEST FACTOR]`. Memory needs Linux.

use foilborne_study::{Inputs, Study};
use std::fmt::Write;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

const CRAFT: &str = include_str!("../src/starter/craft.toml");
const WAVES: &str =
    "craft = \"craft.toml\"\nruns = 10\n[sea]\n[sweep]\nspeed = \"26 kn\"\ntp = 8\n";
const REPEATS: usize = 5;

/// The craft, the study and a data file, at a given size.
type Make = fn(usize) -> [String; 3];

/// What grows, its usual size, and how the files are made.
const CASES: [(&str, usize, Make); 9] = [
    ("foils", 4, foils),
    ("conditions", 10_000, conditions),
    ("values on one axis", 100, values),
    ("swept crafts", 100, crafts),
    ("buoy records", 720, records),
    ("SWAN spectra", 100, swan_spectra),
    ("rows of a CSV spectrum", 500, spectrum_rows),
    ("points of a polar", 150, polar_points),
    ("states of a scatter table", 300, scatter_states),
];

fn foils(count: usize) -> [String; 3] {
    let mut craft = CRAFT.to_owned();
    for index in 4..count {
        let x = index as f64 / count as f64;
        write!(
            craft,
            "[[foil]]\nname = \"f{index}\"\nroot = [{x}, -1, 2]\ntip = [{x}, 1, 2]\nchord = 0.1\npanels = 1\n"
        )
        .unwrap();
    }
    [craft, format!("{WAVES}hs = 1"), String::new()]
}

fn swept(keys: String) -> [String; 3] {
    [CRAFT.to_owned(), format!("{WAVES}{keys}"), String::new()]
}

fn conditions(count: usize) -> [String; 3] {
    let range = |count| format!("{{ from = 0, to = 1, count = {count} }}");
    swept(format!(
        "hs = {}\nheading = {}\ncg_shift_x = {}",
        range(20),
        range(50),
        range(count / 1000)
    ))
}

fn values(count: usize) -> [String; 3] {
    swept(format!("hs = {{ from = 0, to = 1, count = {count} }}"))
}

fn crafts(count: usize) -> [String; 3] {
    swept(format!(
        "hs = 1\nmass = {{ from = 5000, to = 7000, count = {count} }}"
    ))
}

fn records(count: usize) -> [String; 3] {
    let bins = || (3..50).map(f64::from);
    let mut buoy = bins().fold("#YY MM DD hh mm".to_owned(), |line, bin| {
        format!("{line} {:.4}", bin / 100.0)
    });
    let densities: String = bins().map(|bin| format!(" {:.2}", 20.0 / bin)).collect();
    for hour in 0..count {
        let [year, month, day] = [2000 + hour / 8064, 1 + hour / 672 % 12, 1 + hour / 24 % 28];
        write!(
            buoy,
            "\n{year} {month:02} {day:02} {:02} 00{densities}",
            hour % 24
        )
        .unwrap();
    }
    measured(buoy)
}

fn measured(spectra: String) -> [String; 3] {
    let study = "craft = \"craft.toml\"\nsea.file = \"data.txt\"\nsweep.speed = \"26 kn\"";
    [CRAFT.to_owned(), study.to_owned(), spectra]
}

fn lines(count: usize, line: impl Fn(f64) -> String) -> String {
    (0..count).map(|index| line(index as f64) + "\n").collect()
}

/// Of 30 frequencies by 36 directions.
fn swan_spectra(count: usize) -> [String; 3] {
    let block = format!("FACTOR\n1e-6\n{}", lines(30, |_| " 1234".repeat(36)));
    measured(format!(
        "SWAN 1\nLOCATIONS\n{count}\n{}AFREQ\n30\n{}NDIR\n36\n{}QUANT\n1\nVaDens\nm2/Hz/degr\n-99\n{}",
        lines(count, |x| format!("{x} 0")),
        lines(30, |bin| format!("{:.2}", 0.05 + 0.01 * bin)),
        lines(36, |sector| format!("{}", 10.0 * sector)),
        block.repeat(count),
    ))
}

fn spectrum_rows(count: usize) -> [String; 3] {
    let rows = lines(count, |row| {
        format!("{:.7},0.5", 0.1 + 0.3 * row / count as f64)
    });
    measured(format!("f,density\n{rows}"))
}

fn polar_points(count: usize) -> [String; 3] {
    let point = |alpha: f64| format!("{alpha:.4},{:.5},0.008", 0.1 * alpha);
    let points = lines(count, |row| point(20.0 * row / count as f64 - 10.0));
    let craft = format!("{CRAFT}[section.spare]\npolar = \"data.txt\"");
    [
        craft,
        format!("{WAVES}hs = 1"),
        format!("alpha,cl,cd\n{points}"),
    ]
}

fn scatter_states(count: usize) -> [String; 3] {
    let state = |row: f64| format!("{:.4},{},3", 2.0 * row / count as f64, 6.0 + row % 10.0);
    let study = format!(
        "{WAVES}hs = [1, 2]\n[criteria]\nroll_rms_deg = 2\n[operability]\nscatter = \"data.txt\""
    );
    [
        CRAFT.to_owned(),
        study,
        format!("hs,tp,count\n{}", lines(count, state)),
    ]
}

fn peak_megabytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.trim().strip_suffix(" kB")?.parse::<f64>().ok()? / 1000.0)
}

/// Prints one row. It has a process of its own, so that the peak of memory is its alone.
fn measure(case: usize, factor: usize) {
    let (name, usual, make) = CASES[case];
    let names = ["craft.toml", "study.toml", "data.txt"].map(str::to_owned);
    let files = names
        .into_iter()
        .zip(make(usual * factor).map(String::into_bytes));
    let inputs = Inputs::from_files(files).unwrap();
    let seconds = |_| {
        let start = Instant::now();
        Study::from_inputs(&inputs).unwrap_or_else(|problems| panic!("{problems}"));
        start.elapsed().as_secs_f64()
    };
    let least = (0..REPEATS).map(seconds).fold(f64::INFINITY, f64::min);
    let memory = peak_megabytes().unwrap_or(f64::NAN);
    println!(
        "| {name} | {} | {:.2} | {memory:.1} |",
        usual * factor,
        least * 1000.0
    );
}

fn main() {
    let numbers: Vec<usize> = env::args()
        .filter_map(|argument| argument.parse().ok())
        .collect();
    if let [case, factor] = numbers[..] {
        return measure(case, factor);
    }
    let largest = numbers.first().copied().unwrap_or(100);
    println!("| What grows | Size | Milliseconds to load | Peak MB |\n|---|---|---|---|");
    for case in 0..CASES.len() {
        for factor in [1, 10, 100].into_iter().filter(|&factor| factor <= largest) {
            let mut child = Command::new(env::current_exe().unwrap());
            assert!(
                child
                    .args([case, factor].map(|number| number.to_string()))
                    .status()
                    .unwrap()
                    .success()
            );
        }
    }
}
