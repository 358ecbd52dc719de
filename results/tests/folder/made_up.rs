//! Real studies with made-up results, so that folders can be filled without flying.

// The benchmarks use only part of this module.
#![allow(dead_code)]

use foilborne_core::{Engine, MetricKind, Outcome, RunResult};
use foilborne_results::{Analysis, Segment, Shard, Store, encode_chunk};
use foilborne_study::Study;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use tempfile::TempDir;

pub const CRAFT: &str = r#"
format = 1
name = "Tandem"
mass = "6 t"
cg = [0, 0, 0]
inertia = { xx = 9000, yy = 37500, zz = 42000 }
flying_height = 1.0
trim = "attitude"

[section.main]
lift_slope = 5.0
cl0 = 0.2
cd0 = 0.008

[[foil]]
name = "forward"
root = [3.5, 0, 1.9]
tip = [3.5, 2.7, 0]
chord = 0.5
mirror = true
section = "main"

[[foil]]
name = "aft"
root = [-3.5, 0, 1.9]
tip = [-3.5, 2.7, 0]
chord = 0.5
mirror = true
section = "main"
"#;

/// A study of the tandem with these `runs`, and these lines from `[sweep]` on.
pub fn study_text(runs: &str, sweep: &str) -> String {
    format!(
        "format = 1\ncraft = \"craft.toml\"\nseed = 1\nruns = {runs}\nduration = \"30 min\"\n\
         free = [\"heave\", \"pitch\"]\n[sea]\nspectrum = \"jonswap\"\n[sweep]\n{sweep}\n"
    )
}

/// Stands in for the report, which another crate draws.
pub fn page(analysis: &Analysis) -> String {
    format!("{} runs", analysis.progress.done)
}

/// A scratch folder for input files and a results folder.
pub struct Site(TempDir);

impl Site {
    pub fn new() -> Self {
        let site = Self(TempDir::new().unwrap());
        site.write("craft.toml", CRAFT);
        site
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn out(&self) -> PathBuf {
        self.path("out")
    }

    pub fn write(&self, name: &str, text: &str) -> PathBuf {
        fs::write(self.path(name), text).unwrap();
        self.path(name)
    }

    pub fn load(&self, text: &str) -> Arc<Study> {
        let study = Study::load(&self.write("study.toml", text));
        Arc::new(study.unwrap_or_else(|problems| panic!("{problems}")))
    }

    pub fn study(&self, runs: &str, sweep: &str) -> Arc<Study> {
        self.load(&study_text(runs, sweep))
    }

    pub fn open(&self, study: &Arc<Study>, shard: Option<Shard>) -> Store {
        Store::open(&self.out(), study.clone(), Engine::Fast, shard).unwrap()
    }

    /// Fills the folder and merges it; also gives the number of runs that had to be made up.
    pub fn complete(&self, study: &Arc<Study>, model: Model) -> (Analysis, u64) {
        let store = self.open(study, None);
        let flown = fill(&store, study, 64, model);
        (store.merge(page).unwrap(), flown)
    }
}

/// A run to be made up, with numbers that depend only on its swept values and its index.
pub struct Run<'a> {
    study: &'a Study,
    pub condition: usize,
    pub hs: f64,
    pub tp: f64,
    pub heading: f64,
    /// In knots.
    pub speed: f64,
    pub index: u64,
    pub result: RunResult,
    pub random: ChaCha8Rng,
}

impl Run<'_> {
    pub fn set(&mut self, metric: &str, value: f64) {
        let place = self
            .study
            .metrics()
            .iter()
            .position(|known| known.name == metric);
        self.result.values[place.unwrap()] = Some(value);
    }

    pub fn lose(&mut self, outcome: Outcome) {
        self.result.outcome = outcome;
        self.result.reason = Some("made up".to_owned());
        self.result.exposure = 0.0;
        self.result.values.fill(None);
    }
}

pub type Model = fn(&mut Run);

/// Every metric scattered about a value that rises with the waves; crashes from 3 m up.
pub fn ordinary(run: &mut Run) {
    if run.hs >= 3.0 && run.random.random_bool(0.3) {
        run.lose(Outcome::Crashed);
    }
}

pub fn made_up(study: &Study, condition: usize, index: u64, model: Model) -> RunResult {
    let key = u128::from_le_bytes(study.key(condition).0) as u64;
    let mut random = ChaCha8Rng::seed_from_u64(key.wrapping_add(index));
    let cells = study.cells(condition);
    let [hs, tp, heading, speed] = [0, 1, 2, 3].map(|column| cells[column].number().unwrap_or(0.0));
    let values = study.metrics().iter().map(|metric| match metric.kind {
        MetricKind::Count => Some(random.random_range(0..3).into()),
        _ => Some(0.1 * hs * random.random_range(0.8..1.2)),
    });
    let result = RunResult {
        finding: None,
        outcome: Outcome::Completed,
        ending: None,
        reason: None,
        exposure: study.duration(),
        values: values.collect(),
    };
    let mut run = Run {
        study,
        condition,
        hs,
        tp,
        heading,
        speed: (speed * 3600.0 / 1852.0).round(),
        index,
        result,
        random,
    };
    model(&mut run);
    run.result
}

pub fn chunk(study: &Study, segments: &[Segment], model: Model) -> Vec<u8> {
    let results: Vec<RunResult> = (segments.iter())
        .flat_map(|each| {
            each.runs
                .clone()
                .map(|run| made_up(study, each.condition, run, model))
        })
        .collect();
    encode_chunk(study, Engine::Fast, segments, &results).unwrap()
}

/// Cuts runs into chunks of `size`, across conditions.
pub fn cut(segments: Vec<Segment>, size: u64) -> Vec<Vec<Segment>> {
    let (mut chunks, mut room): (Vec<Vec<Segment>>, u64) = (Vec::new(), 0);
    for Segment {
        condition,
        mut runs,
    } in segments
    {
        while !runs.is_empty() {
            if room == 0 {
                chunks.push(Vec::new());
                room = size;
            }
            let end = runs.end.min(runs.start + room);
            chunks.last_mut().unwrap().push(Segment {
                condition,
                runs: runs.start..end,
            });
            room -= end - runs.start;
            runs.start = end;
        }
    }
    chunks
}

/// Commits all that the store wants, following what each commit asks for; returns how many runs.
pub fn fill(store: &Store, study: &Study, size: u64, model: Model) -> u64 {
    let (mut wanted, mut flown) = (store.missing(), 0);
    while !wanted.is_empty() {
        for segments in cut(std::mem::take(&mut wanted), size) {
            let committed = store
                .commit(&chunk(study, &segments, model), &segments)
                .unwrap();
            wanted.extend(committed.now_wanted);
            flown += segments.iter().map(Segment::len).sum::<u64>();
        }
    }
    assert!(store.progress().is_complete());
    flown
}

/// Every file below a folder, in order of name.
pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder)
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path());
    let below = |path: PathBuf| {
        if path.is_dir() {
            files_in(&path)
        } else {
            vec![path]
        }
    };
    let mut files: Vec<PathBuf> = entries.flat_map(below).collect();
    files.sort();
    files
}

pub fn copy_folder(from: &Path, to: &Path) {
    for file in files_in(from) {
        let target = to.join(file.strip_prefix(from).unwrap());
        fs::create_dir_all(target.parent().unwrap()).unwrap();
        fs::copy(file, target).unwrap();
    }
}
