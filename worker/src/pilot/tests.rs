use super::*;
use foilborne_core::Engine;
use foilborne_proto::v1::{self, WorkerMessage};
use foilborne_study::{Inputs, Study};
use std::sync::Arc;
use tokio::sync::mpsc::{self, UnboundedReceiver};

const CRAFT: &str = r#"
format = 1
name = "Two V foils"
mass = "6 t"
cg = [0, 0, 0]
inertia = { xx = 9000, yy = 37500, zz = 42000 }
flying_height = 1.0
section.v = { lift_slope = 5.0, cl0 = 0.2, cd0 = 0.008 }
foil = [
  { name = "bow", root = [3, 0, 2], tip = [3, 3, 0], chord = 0.5, mirror = true, section = "v" },
  { name = "aft", root = [-3, 0, 2], tip = [-3, 3, 0], chord = 0.45, mirror = true, section = "v" },
]
"#;
const STUDY: &str = r#"
format = 1
craft = "craft.toml"
runs = 100
duration = 1
settle = 0
free = ["heave", "pitch"]
sweep = { speed = "15 m/s" }
"#;

/// A crew of one thread, granted chunks 0, 1, 2 and so on, of these sizes.
fn crew_with(sizes: &[u64]) -> (Crew, UnboundedReceiver<WorkerMessage>) {
    let files = [("craft.toml", CRAFT), ("study.toml", STUDY)];
    let inputs = Inputs::from_files(files.map(|(name, text)| (name.into(), text.into())));
    let study = Study::from_inputs(&inputs.unwrap()).unwrap();
    let (outbox, sent) = mpsc::unbounded_channel();
    let crew = Crew::new(Arc::new(study), Engine::Fast, 1, outbox);
    let chunk = |(id, &runs)| v1::Chunk {
        id,
        segments: vec![v1::Segment {
            condition: 0,
            first_run: 20 * id,
            runs,
        }],
    };
    let chunks = (0..).zip(sizes).map(chunk).collect();
    crew.accept(&v1::Grant { chunks }).unwrap();
    (crew, sent)
}

fn all_but_requests(sent: &mut UnboundedReceiver<WorkerMessage>) -> Vec<Kind> {
    let kinds = std::iter::from_fn(|| sent.try_recv().ok()?.kind);
    kinds.filter(|kind| !matches!(kind, Kind::Ask(_))).collect()
}

#[test]
fn a_panic_gives_back_the_chunks_in_flight_and_the_thread_flies_the_rest() {
    let (crew, mut sent) = crew_with(&[1, 19, 3]);
    let mut pilot = Pilot::new(&crew);
    pilot.attempt(|pilot| {
        pilot.next().unwrap();
        panic!("a bug")
    });
    let (chunks, reason) = (vec![0, 1], "panic: a bug".into());
    let expected = [Kind::Abandon(Abandon { chunks, reason })];
    assert_eq!(all_but_requests(&mut sent), expected);

    Engine::Fast.fly(&mut pilot).unwrap();
    let rest = all_but_requests(&mut sent);
    assert!(matches!(rest[..], [Kind::Submit(Submit { chunk: 2, .. })]));
}

#[test]
fn more_is_asked_for_while_a_whole_batch_is_still_to_be_flown() {
    let (crew, mut sent) = crew_with(&[Engine::Fast.lanes() as u64]);
    assert!(sent.is_empty());
    Pilot::new(&crew).next().unwrap();
    let runs = Engine::Fast.lanes() as u32;
    assert_eq!(sent.try_recv().unwrap(), Kind::Ask(v1::Ask { runs }).into());
}

#[test]
fn a_thread_stops_once_nobody_wants_any_of_its_runs() {
    let (crew, _sent) = crew_with(&[1, 1]);
    let mut pilot = Pilot::new(&crew);
    assert!(pilot.next().is_some() && pilot.next().is_some());
    crew.withdraw(0);
    assert!(!pilot.stopping());
    crew.withdraw(1);
    assert!(pilot.stopping());
}
