//! `foilborne check`.

use crate::common::{in_repository, json, messages, succeeds};
use crate::{edit, starter};
use std::fs;
use std::path::{Path, PathBuf};

const CHECK: [&str; 2] = ["check", "study.toml"];

#[test]
fn check_counts_conditions_and_runs_and_its_estimate_follows_them() {
    let folder = starter();
    let text = succeeds(folder.path(), &CHECK);
    assert!(
        text.contains("20 conditions") && text.contains("160 runs") && text.contains("CPU time"),
        "{text}"
    );
    let before = &json(folder.path(), &CHECK)[0];
    edit(
        folder.path(),
        "study.toml",
        "runs = 8",
        "runs = { min = 8, max = 80 }",
    );
    let after = &json(folder.path(), &CHECK)[0];
    assert_eq!(
        (&after["conditions"], &after["runs_min"], &after["runs"]),
        (&20.into(), &160.into(), &1600.into())
    );
    let ratio = after["cpu_s"].as_f64().unwrap() / before["cpu_s"].as_f64().unwrap();
    assert!((ratio - 10.0).abs() < 1e-9, "{ratio}");
}

#[test]
fn mistakes_give_status_2_with_every_place() {
    let folder = starter();
    edit(folder.path(), "study.toml", "\"26 kn\"", "26");
    edit(folder.path(), "craft.toml", "mass =", "mas =");
    let said = messages(folder.path(), &CHECK, 2);
    assert!(
        said.contains("study.toml:23: speed 26 has no unit")
            && said.contains("craft.toml:8: unknown key `mas`"),
        "{said}"
    );
    assert!(messages(folder.path(), &["check", "absent.toml"], 2).contains("absent.toml"));
}

#[test]
fn foil_with_its_tip_near_the_surface_is_a_warning_until_the_file_says_what_is_meant() {
    let folder = starter();
    let extra = "[[foil]]\nname = 'fin'\nroot = [0, 0, 1.5]\ntip = [0, 0, 0.81]\nchord = 0.05\n";
    let said = |keys: &str| {
        let path = folder.path().join("craft.toml");
        let plain = fs::read_to_string(&path).unwrap();
        let height = plain.lines().find(|line| line.starts_with("flying_height"));
        let changed = plain.replace(height.unwrap(), "flying_height = 0.8");
        fs::write(&path, format!("{changed}\n{extra}{keys}")).unwrap();
        let said = messages(folder.path(), &CHECK, 0);
        fs::write(&path, plain).unwrap();
        said
    };
    let doubt = "the top of foil `fin` is 0.01 m under the surface, so it is in doubt";
    assert!(said("").contains(doubt), "{}", said(""));
    assert!(!said("pierces = true").contains("`fin`"));
}

#[test]
fn an_untrimmable_speed_is_a_warning_unless_it_is_the_only_one() {
    let folder = starter();
    edit(
        folder.path(),
        "study.toml",
        "\"26 kn\"",
        "[\"6 kn\", \"26 kn\"]",
    );
    assert!(messages(folder.path(), &CHECK, 0).contains("at 6 kn the craft cannot trim"));
    let designs = &json(folder.path(), &CHECK)[0]["designs"];
    assert_eq!(
        [0, 1].map(|index| designs[index]["trimmed"].as_bool()),
        [Some(false), Some(true)]
    );
    edit(folder.path(), "study.toml", ", \"26 kn\"", "");
    assert!(messages(folder.path(), &CHECK, 2).contains("nothing to fly"));
}

#[test]
fn a_gain_of_the_wrong_sign_is_reported_as_unstable() {
    let folder = starter();
    edit(
        folder.path(),
        "study.toml",
        "[sweep]",
        "[sweep]\nsurface.forward_flap.command.height = [-12, 12]\n",
    );
    let said = messages(folder.path(), &CHECK, 0);
    assert!(
        said.contains("height 12 the craft is unstable") && !said.contains("-12"),
        "{said}"
    );
}

#[test]
fn a_step_too_long_for_the_craft_is_refused_and_the_advice_mends_it() {
    let folder = starter();
    edit(folder.path(), "study.toml", "seed = 1", "step = 0.5");
    let said = messages(folder.path(), &CHECK, 2);
    assert!(
        said.contains("study.toml:8: a step of 0.5 s is too long for the craft"),
        "{said}"
    );
    let advised = said.rsplit_once("under ").unwrap().1.trim();
    edit(
        folder.path(),
        "study.toml",
        "step = 0.5",
        &format!("step = \"{advised}\""),
    );
    assert_eq!(messages(folder.path(), &CHECK, 0), "");
}

fn toml_files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let all = paths.flat_map(|path| {
        if path.is_dir() {
            toml_files(&path)
        } else {
            vec![path]
        }
    });
    all.filter(|path| path.extension().is_some_and(|ending| ending == "toml"))
        .collect()
}

#[test]
fn every_example_study_passes_its_checks() {
    let files = toml_files(&in_repository("examples"));
    let studies: Vec<_> = files
        .iter()
        .filter(|path| fs::read_to_string(path).unwrap().contains("[sweep]"))
        .collect();
    assert!(!studies.is_empty());
    for study in studies {
        succeeds(&in_repository(""), &["check", study.to_str().unwrap()]);
    }
}

/// The TOML examples on a page of the manual.
fn examples(page: &str) -> Vec<String> {
    let text = fs::read_to_string(in_repository("docs").join(page)).unwrap();
    text.split("```toml\n")
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap().to_owned())
        .collect()
}

#[test]
fn the_manuals_craft_flies_with_each_of_its_further_examples() {
    let folder = tempfile::tempdir().unwrap();
    let examples = examples("craft-file.md");
    fs::write(
        folder.path().join("study.toml"),
        "craft = \"craft.toml\"\nsweep.speed = \"25 kn\"",
    )
    .unwrap();
    for more in std::iter::once("").chain(examples[1..].iter().map(String::as_str)) {
        fs::write(
            folder.path().join("craft.toml"),
            format!("{}\n{more}", examples[0]),
        )
        .unwrap();
        let design = &json(folder.path(), &CHECK)[0]["designs"][0];
        assert_eq!(design["stable"], true, "{more}\n{design}");
    }
}

#[test]
fn the_manuals_studies_are_accepted_for_the_ferry() {
    let folder = tempfile::tempdir().unwrap();
    fs::copy(
        in_repository("examples/ferry/craft.toml"),
        folder.path().join("craft.toml"),
    )
    .unwrap();
    for example in examples("study-file.md")
        .iter()
        .filter(|example| !example.contains("file = "))
    {
        let craft = if example.contains("craft = ") {
            ""
        } else {
            "craft = \"craft.toml\"\n"
        };
        let sweep = if example.contains("[sweep]") {
            ""
        } else {
            "[sweep]\nspeed = \"43 kn\"\n"
        };
        fs::write(
            folder.path().join("study.toml"),
            format!("{craft}{sweep}{example}"),
        )
        .unwrap();
        succeeds(folder.path(), &CHECK);
    }
}

#[test]
fn check_agrees_with_stability_that_a_craft_with_nothing_to_hold_its_height_is_neutral() {
    let folder = starter();
    let effects = "[effects]\nfree_surface = false\ndownwash = false\nfinite_span = false\n[hull]";
    edit(folder.path(), "craft.toml", "[hull]", effects);
    edit(folder.path(), "craft.toml", "height = -12", "height = 0");
    edit(
        folder.path(),
        "study.toml",
        "seed = 1",
        "free = [\"heave\"]",
    );
    let analysed = &json(
        folder.path(),
        &["stability", "study.toml", "--no-cg-limits"],
    )[0];
    let checked = &json(folder.path(), &CHECK)[0]["designs"][0];
    assert_eq!(analysed["verdict"], "neutral");
    assert_eq!(checked["stable"], false);
    assert!(succeeds(folder.path(), &CHECK).contains("neutral"));
}

#[test]
fn a_campaigns_summary_repeats_that_the_craft_is_unstable() {
    let folder = starter();
    edit(folder.path(), "craft.toml", "height = -12", "height = 12");
    edit(folder.path(), "study.toml", "runs = 8", "runs = 1");
    let printed = succeeds(folder.path(), &["run", "study.toml", "-o", "out"]);
    assert!(
        printed.contains("At 26 kn the craft is unstable"),
        "{printed}"
    );
}
