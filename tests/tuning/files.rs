//! What `tune` writes, and what it leaves alone.

use crate::common::process::{Process, wait_for};
use crate::common::site::Site;
use crate::common::{files_in, foilborne, json, messages, succeeds};
use crate::optimum::{CRAFT, STUDY};
use crate::{after, assert_says, read, tune, words};
use rustix::process::Signal;
use std::fs;

#[test]
fn the_answer_is_the_same_on_any_threads_and_after_a_kill_or_a_torn_journal() {
    let site = Site::new(CRAFT, STUDY);
    let command = |folder: &str, threads| {
        format!("tune study.toml -o {folder} --budget 1s --threads {threads}")
    };
    succeeds(site.path(), &words(&command("one", 1)));
    let whole = read(&site, "one/search.journal");

    let mut killed = Process::start(&mut foilborne(site.path(), &words(&command("many", 3))));
    let journal = site.path().join("many/search.journal");
    wait_for("a begun journal", || {
        (fs::metadata(&journal).ok()?.len() > 1000).then_some(())
    });
    killed.signal(Signal::KILL);
    killed.wait();
    let kept = fs::read(&journal).unwrap();
    assert!(kept.len() < whole.len());
    fs::write(&journal, &kept[..kept.len() - 7]).unwrap();
    succeeds(site.path(), &words(&command("many", 2)));
    let [one, many] = ["one", "many"].map(|name| {
        files_in(&site.path().join(name))
            .into_values()
            .collect::<Vec<_>>()
    });
    assert!(one.len() == 5 && one == many);

    // Nothing is worked out twice: a finished journal is not written to.
    let changed = || fs::metadata(&journal).unwrap().modified().unwrap();
    let before = changed();
    succeeds(site.path(), &words(&command("many", 2)));
    assert_eq!(changed(), before);
}

#[test]
fn only_the_numbers_change_in_a_file_saved_on_windows() {
    let craft = CRAFT.replace(
        "mass = 6000",
        "Mass\u{a0}= 6000   # weighed, 0 kg of fuel: höhe = 0",
    );
    let craft = format!("\u{feff}# Command = {{ height = 0 }}{craft}").replace('\n', "\r\n");
    let site = Site::new(&craft, STUDY);
    let tuned = tune(&site, "0.1s");
    let [height, rise] =
        ["height", "rise"].map(|of| after(&tuned, &format!("surface.wing.command.{of}")));
    let expected = craft.replace(
        "height = 0, rise = 0",
        &format!("height = {height}, rise = {rise}"),
    );
    assert_eq!(read(&site, "tuned/craft.toml"), expected);
    assert_eq!(read(&site, "craft.toml"), craft);
}

#[test]
fn the_folder_stands_alone_wherever_the_crafts_files_were() {
    let site = Site::new("", "");
    let polar = "alpha,cl,cd\n-10,-0.87,0.01\n0,0,0.01\n10,0.87,0.01";
    let craft = CRAFT.replace("lift_slope = 5, cd0 = 0", "polar = '../flat.csv'");
    fs::create_dir(site.path().join("boats")).unwrap();
    let study = format!("craft = 'boats/deep.toml' # ours{STUDY}");
    for (name, text) in [
        ("flat.csv", polar),
        ("boats/deep.toml", &craft),
        ("study.toml", &study),
    ] {
        fs::write(site.path().join(name), text).unwrap();
    }
    tune(&site, "0.1s");
    assert_says(
        &read(&site, "tuned/study.toml"),
        &["craft = \"craft.toml\" # ours"],
    );
    let elsewhere = tempfile::tempdir().unwrap();
    fs::rename(site.path().join("tuned"), elsewhere.path().join("moved")).unwrap();
    let check = json(elsewhere.path(), &words("check moved/study.toml"));
    assert_eq!(check[0]["designs"][0]["stable"], true);
}

#[test]
fn no_input_other_search_or_edited_result_is_overwritten() {
    let site = Site::new(CRAFT, STUDY);
    tune(&site, "0.1s");
    fs::write(
        site.path().join("tuned/craft.toml"),
        read(&site, "tuned/craft.toml") + "# mine",
    )
    .unwrap();
    let before = files_in(site.path());
    for (command, phrase) in [
        ("study.toml -o .", "holds other files"),
        ("study.toml -o craft.toml", "is not a folder"),
        ("study.toml -o tuned --budget 2s", "another budget"),
        ("tuned/study.toml -o tuned --budget 0.1s", "other inputs"),
        ("study.toml -o tuned --budget 0.1s", "has been edited"),
        ("study.toml -o new --budget 0", "above zero"),
    ] {
        assert_says(
            &messages(site.path(), &words(&format!("tune {command}")), 2),
            &[phrase],
        );
    }
    assert!(files_in(site.path()) == before);
}
