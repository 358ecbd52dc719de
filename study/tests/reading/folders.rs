//! Files on disk.

use crate::*;
use std::fs;
use std::path::Path;

fn write(path: &Path, bytes: impl AsRef<[u8]>) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, bytes).unwrap();
}

#[test]
fn a_copy_of_the_inputs_stands_alone_wherever_the_originals_were() {
    let [home, copy] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let polar = home.path().join("library/polar.csv");
    write(&polar, DATA[0].1);
    write(&home.path().join("boats/data/wetted.csv"), DATA[1].1);
    let craft = edit(
        &fitted(),
        "\"data/polar.csv\"",
        &format!("'{}'", polar.display()),
    );
    write(
        &home.path().join("boats/study.toml"),
        edit(&craft, "\"data/wetted.csv\"", r"'.\data\wetted.csv'"),
    );
    write(
        &home.path().join("studies/night.toml"),
        format!("craft = \"../boats/study.toml\"\n{WAVES}"),
    );
    let original = Study::load(&home.path().join("studies/night.toml")).unwrap();
    drop(home);
    original.inputs().write(copy.path()).unwrap();
    let from_disk = Study::load(&copy.path().join("study.toml")).unwrap();
    assert_eq!(original.inputs().files().count(), 4);
    for again in [from_disk, Study::from_inputs(original.inputs()).unwrap()] {
        assert_eq!(
            (again.inputs(), again.digest()),
            (original.inputs(), original.digest())
        );
        assert_eq!(again.condition(0), original.condition(0));
    }
}

#[test]
fn names_that_would_leave_a_folder_are_refused() {
    for name in ["../x", "/x", "a/../../x", ""] {
        assert!(
            Inputs::from_files([(name.to_owned(), Vec::new())]).is_err(),
            "{name}"
        );
    }
}

#[test]
fn files_read_the_same_however_they_were_saved() {
    let folder = tempfile::tempdir().unwrap();
    let craft = edit(PLAIN, "incidence = 0", "incidence\u{a0}= \"1,5°\"");
    let expected = load(&edit(PLAIN, "incidence = 0", "incidence = 1.5"), CALM);
    let windows = craft.replace('\n', "\r\n");
    let savings: [Vec<u8>; 4] = [
        format!("\u{feff}{windows}").into(),
        format!("\u{feff}{windows}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        windows.chars().map(|letter| letter as u8).collect(),
        craft.replace('\n', "\r").into(),
    ];
    write(
        &folder.path().join("study.toml"),
        format!("craft = \"craft.toml\"\n{CALM}"),
    );
    for bytes in savings {
        write(&folder.path().join("craft.toml"), bytes);
        assert_eq!(
            Study::load(&folder.path().join("study.toml"))
                .unwrap()
                .digest(),
            expected.digest()
        );
    }
}

#[test]
fn a_guessed_code_page_is_named_beside_the_mistakes_that_it_may_have_caused() {
    // The degree sign in GBK.
    let study = b"craft = 'craft.toml'\n[sweep]\nspeed = '9 kn'\nheading = '30\xa1\xe3'";
    let files = [
        ("study.toml".to_owned(), study.to_vec()),
        ("craft.toml".to_owned(), PLAIN.into()),
    ];
    let said = Study::from_inputs(&Inputs::from_files(files).unwrap())
        .unwrap_err()
        .to_string();
    assert!(
        said.contains("unknown unit") && said.contains("1252"),
        "{said}"
    );
}

#[test]
fn the_wrong_file_is_named_with_the_likely_right_one() {
    let folder = tempfile::tempdir().unwrap();
    write(&folder.path().join("Ferry.toml"), PLAIN);
    write(
        &folder.path().join("study.toml"),
        format!("craft = \"fery.toml\"\n{CALM}"),
    );
    write(
        &folder.path().join("circular.toml"),
        format!("craft = \"circular.toml\"\n{CALM}"),
    );
    let cases = [
        ("study.toml", "did you mean `Ferry.toml`?"),
        ("stdy.toml", "did you mean `study.toml`?"),
        ("", "study.toml`?"),
        ("Ferry.toml", "this is a craft file"),
        ("circular.toml", "this is a study file"),
    ];
    for (name, expected) in cases {
        let said = Study::load(&folder.path().join(name)).unwrap_err();
        assert!(
            said.0.len() == 1 && said.to_string().contains(expected),
            "{said}"
        );
    }
}
