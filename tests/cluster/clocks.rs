//! Hosts whose clocks disagree. Their files carry the times that those clocks would give them.

use crate::common::foilborne;
use crate::rig::{Process, Rig};
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

const DAY: Duration = Duration::from_secs(86_400);

fn write_dated(path: &Path, text: &str, time: SystemTime) {
    let mut file = File::options()
        .create(true)
        .write(true)
        .truncate(false)
        .open(path)
        .unwrap();
    file.write_all(text.as_bytes()).unwrap();
    file.set_modified(time).unwrap();
}

fn claim_of(rig: &Rig, scope: &str) -> PathBuf {
    rig.path(&format!("out/state/locks/{scope}@node17@f00d@4242@1@0"))
}

#[test]
fn status_goes_by_whether_a_claim_is_touched_and_not_by_its_time() {
    let rig = Rig::new();
    drop(rig.serve(&[]));
    let (claim, now) = (claim_of(&rig, "0-of-2"), SystemTime::now());
    for time in [now, now + DAY] {
        write_dated(&claim, "0", time);
        assert_eq!(rig.status()["state"], "stopped");
    }
    std::thread::scope(|scope| {
        let status = scope.spawn(|| rig.status());
        for beat in (1..).take_while(|_| !status.is_finished()) {
            write_dated(&claim, &beat.to_string(), now - DAY);
            std::thread::sleep(Duration::from_millis(200));
        }
        assert_eq!(status.join().unwrap()["state"], "running");
    });
}

/// One after the other, even at 2 s each, they would outlast the test's deadline.
#[test]
fn the_claims_of_many_killed_shards_are_taken_over_together() {
    let rig = Rig::with(&[("runs = 64", "runs = 1")]);
    rig.start("run", &["--shard", "0/1"]).exits_with(0);
    for index in 0..300 {
        let time = SystemTime::now() - DAY + DAY * (index % 3);
        write_dated(&claim_of(&rig, &format!("{index}-of-300")), "7", time);
    }
    Process::start(&mut foilborne(rig.root(), &["merge", "out"])).exits_with(0);
    assert_eq!(
        fs::read_dir(rig.path("out/state/locks")).unwrap().count(),
        0
    );
}

#[test]
fn a_shard_leaves_anothers_draft_however_old_it_looks_and_the_merge_clears_it() {
    let rig = Rig::with(&[("runs = 64", "runs = 1")]);
    rig.start("run", &["--shard", "0/2"]).exits_with(0);
    let draft = rig.path("out/state/tmp/plan1-shard0of2-00.parquet.0123");
    write_dated(&draft, "PAR1", SystemTime::now() - 400 * DAY);
    rig.start("run", &["--shard", "1/2"]).exits_with(0);
    assert!(draft.exists());
    write_dated(&draft, "PAR1", SystemTime::now() + DAY);
    rig.output(&["merge", "out"]);
    assert!(!draft.exists());
}
