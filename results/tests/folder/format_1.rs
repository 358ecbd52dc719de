//! Folders written in format 1, which every later version must open.
//!
//! Both were flown by `foilborne run` from the study in their `inputs/`: `finished` whole, and
//! `half` with `--shard 0/2`. They are not to be made again after a release.

use crate::made_up::{Site, chunk, copy_folder, ordinary, page};
use crate::rows;
use arrow_array::cast::AsArray;
use arrow_array::types::Float64Type;
use foilborne_core::Engine;
use foilborne_results::{
    CommitError, Damage, Folder, Refusal, Segment, Store, StoreError, TableName,
};
use parquet::arrow::arrow_reader::ParquetRecordBatchReaderBuilder;
use std::fs::File;
use std::path::Path;

fn copy_of(fixture: &str) -> (Site, Folder) {
    let site = Site::new();
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/format-1");
    copy_folder(&fixtures.join(fixture), &site.out());
    let folder = Folder::open(&site.out()).unwrap();
    (site, folder)
}

fn column(path: &Path, name: &str) -> Vec<f64> {
    let reader = ParquetRecordBatchReaderBuilder::try_new(File::open(path).unwrap()).unwrap();
    let batch = reader.build().unwrap().next().unwrap().unwrap();
    batch[name].as_primitive::<Float64Type>().values().to_vec()
}

#[test]
fn a_finished_folder_gives_the_rows_and_estimates_that_it_was_written_with() {
    let (site, folder) = copy_of("finished");
    let survey = folder.survey().unwrap();
    assert!(survey.merged && survey.damaged.is_empty());
    assert_eq!(survey.outcomes, [16, 0, 0, 0]);

    let heave = (folder.study().metrics().iter()).position(|metric| metric.name == "heave_rms_m");
    let stored = folder.run(3, 1).unwrap().unwrap().values[heave.unwrap()];
    assert_eq!(
        stored,
        Some(column(&site.path("out/runs.parquet"), "heave_rms_m")[13])
    );

    let values = folder.run(3, 1).unwrap().unwrap().values;
    let added = [
        "accel_horizontal_peak_g",
        "power_mean_w",
        "_bending_peak_n_m",
        "_force_range_n",
    ];
    for ending in added {
        let mut metrics = folder.study().metrics().iter();
        let place = metrics.position(|metric| metric.name.ends_with(ending));
        assert_eq!(values[place.unwrap()], None, "{ending}");
    }

    let tables = [
        (TableName::Conditions, "accel_z_rms_g"),
        (TableName::Envelope, "limiting_hs_m"),
    ];
    let written = tables.map(|(table, name)| column(&site.out().join(table.file()), name));
    let analysis = folder
        .report(folder.study_as_edited().unwrap(), page)
        .unwrap();
    // Its operability judged each cell at its centre. Now they are spread over their bins.
    let operable = |limit: &Option<f64>| {
        let of_bin = |low: f64| ((limit.unwrap_or(0.5) - low) / 0.2).clamp(0.0, 1.0);
        40.0 * of_bin(0.0) + 30.0 * of_bin(0.2) + 20.0 * of_bin(0.4)
    };
    let limits = rows(&analysis, TableName::Envelope).into_iter();
    let limits = Vec::from_iter(limits.map(|row| operable(&row["limiting_hs_m"].as_f64())));
    crate::assert_near(
        &rows(&analysis, TableName::Operability)[0]["operability_pct"],
        (2.0 * limits[0] + limits[1]) / 3.0,
    );
    for ((table, name), written) in tables.into_iter().zip(written) {
        let again = rows(&analysis, table);
        assert_eq!(again.len(), written.len());
        again
            .iter()
            .zip(written)
            .for_each(|(row, value)| crate::assert_near(&row[name], value));
    }
}

#[test]
fn a_half_flown_folder_is_refused_but_never_taken_for_damaged() {
    let (site, folder) = copy_of("half");
    let missing = folder.merge(page).unwrap_err().to_string();
    assert!(missing.contains("8 runs of 4 conditions") && missing.contains("--shard 1/2"));
    let opened = Store::open(&site.out(), folder.study().clone(), Engine::Fast, None);
    assert!(matches!(
        opened,
        Err(StoreError::Refused {
            refusal: Refusal::EarlierNumerics { stored: 1, .. },
            ..
        })
    ));
    assert_eq!(folder.survey().unwrap().progress.done, 8);
}

#[test]
fn a_store_of_earlier_numerics_takes_no_run_of_this_program() {
    let (site, folder) = copy_of("finished");
    let store = site.open(folder.study(), None);
    let first = [Segment {
        condition: 0,
        runs: 0..4,
    }];
    let taken = store.accept(&chunk(folder.study(), &first, ordinary));
    assert!(matches!(
        taken,
        Err(CommitError::Rejected(Damage::OtherCampaign))
    ));

    // Runs that are lost while it is open are not asked for either.
    std::fs::write(site.path("out/runs.parquet"), "PAR1").unwrap();
    assert!(
        store
            .merge(page)
            .unwrap_err()
            .to_string()
            .contains("--refly")
    );
    assert!(site.path("out/runs.parquet").exists());
}
