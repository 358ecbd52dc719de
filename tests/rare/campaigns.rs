//! Estimates are spread, resumed and kept as runs are.

use crate::*;
use common::process::{Process, wait_for};

const RUN: [&str; 4] = ["run", "study.toml", "-o", "out"];

fn site() -> Site {
    Site::new(
        &probe(),
        &study(
            "[1.5, 1.2]",
            &BROACHES.replace("8 }", "8, precision = '20%' }"),
        ),
    )
}

fn start(site: &Site, arguments: &[&str]) -> Process {
    Process::start(&mut common::foilborne(site.path(), arguments))
}

fn tables(site: &Site) -> [Vec<u8>; 3] {
    let read = |name| fs::read(site.path().join(format!("out/{name}.parquet"))).unwrap();
    ["runs", "estimates", "rare"].map(read)
}

fn finished(site: &Site, flags: &[&str]) -> [Vec<u8>; 3] {
    common::succeeds(site.path(), &[&RUN, flags].concat());
    tables(site)
}

#[test]
fn threads_instructions_workers_shards_and_kills_leave_no_trace() {
    let first = site();
    let expected = finished(&first, &["--threads", "1"]);
    assert!(
        table(&first, "rare")
            .iter()
            .any(|row| number(&row["estimates"]) > 8.0)
    );
    assert!(finished(&first, &[]) == expected);

    let narrow = site();
    let mut run = common::foilborne(narrow.path(), &[&RUN[..], &["--threads", "3"]].concat());
    // Where there is no such instruction set, the run that follows does the work.
    run.env("FOILBORNE_SIMD", "avx2").output().unwrap();
    assert!(finished(&narrow, &[]) == expected);

    let served = site();
    let coordinator = start(&served, &["serve", "study.toml", "-o", "out"]);
    coordinator.wait_for_log(" runs (");
    let workers = [0; 2].map(|_| start(&served, &["work", "out/access.json", "--threads", "1"]));
    coordinator.exits_with(0);
    drop(workers);
    assert!(tables(&served) == expected);

    let sharded = site();
    common::succeeds(sharded.path(), &[&RUN[..], &["--shard", "0/2"]].concat());
    let said = common::messages(sharded.path(), &["merge", "out"], 1);
    assert!(
        said.contains("estimates 0-7") && said.contains("--shard 1/2"),
        "{said}"
    );
    common::succeeds(sharded.path(), &[&RUN[..], &["--shard", "1/2"]].concat());
    common::succeeds(sharded.path(), &["merge", "out"]);
    assert!(tables(&sharded) == expected);

    let killed = site();
    let run = start(&killed, &RUN);
    wait_for("some chunks or the end", || {
        let chunks = fs::read_dir(killed.path().join("out/chunks")).map_or(0, Iterator::count);
        (chunks > 5 || run.log().contains("merging")).then_some(())
    });
    drop(run);
    assert!(finished(&killed, &[]) == expected);

    fs::write(killed.path().join("out/estimates.parquet"), "PAR1").unwrap();
    assert!(finished(&killed, &[]) == expected);
}

#[test]
fn rare_can_be_added_to_a_finished_study_but_its_event_not_changed() {
    let site = Site::new(&probe(), &study("1.5", ""));
    site.run();
    let plain = fs::read(site.path().join("out/runs.parquet")).unwrap();
    let write = |hs, more| {
        fs::write(
            site.path().join("study.toml"),
            format!("craft = 'craft.toml'\n{}", study(hs, more)),
        )
        .unwrap()
    };
    write("1.5", BROACHES);
    assert!(finished(&site, &[])[0] == plain);
    let before = table(&site, "rare");
    write("[1.6, 1.5]", BROACHES);
    finished(&site, &[]);
    assert_eq!(
        table(&site, "rare")[1]["rate_per_hour"],
        before[0]["rate_per_hour"]
    );

    write("[1.6, 1.5]", "rare = { event = 'crash', window = 8 }");
    assert!(common::messages(site.path(), &RUN, 2).contains("[rare] had event \"broach\""));
}
