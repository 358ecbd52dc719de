//! Someone else's results. scripts/check-namespaces.sh does the same on a read-only mount.

use crate::common::files_in;
use crate::rig::{Rig, assert_says};
use std::os::unix::process::CommandExt;
use std::process::Command;

const NOBODY: u32 = 65534;

#[test]
fn commands_that_only_read_give_the_same_in_a_folder_that_they_may_not_write() {
    let rig = Rig::with(&[("runs = 64", "runs = 2")]);
    rig.run(&[]);
    let shell = |line: &str| {
        let mut shell = Command::new("sh");
        shell
            .current_dir(rig.root())
            .args(["-c", line, env!("CARGO_BIN_EXE_foilborne")]);
        shell
    };
    let lines = [
        "status out --json",
        "report out --json",
        "report out --json --table envelope",
        "replay out --condition 1 --run 1 --json",
    ];
    let expected = lines.map(|line| rig.output(&Vec::from_iter(line.split(' '))));
    let before = files_in(&rig.path("out"));
    let protect = r#"cp "$0" fb && mkdir -m 777 scratch && chmod a+rx . fb && chmod -R a=rX out"#;
    assert!(shell(protect).status().unwrap().success());
    let as_reader = |line: &str| {
        let mut reader = shell(&format!(
            "TMPDIR=scratch ./fb {line} 2>scratch/log || cat scratch/log"
        ));
        if rustix::process::getuid().is_root() {
            reader.uid(NOBODY).gid(NOBODY);
        }
        String::from_utf8(reader.output().unwrap().stdout).unwrap()
    };
    let (found, summary) = (lines.map(as_reader), as_reader("report out"));
    assert!(shell("chmod -R u+w out").status().unwrap().success());
    assert_eq!(found, expected);
    assert_says(&summary, "out is read-only");
    assert!(files_in(&rig.path("out")) == before);
    assert_eq!(rig.path("scratch").read_dir().unwrap().count(), 1);
}
