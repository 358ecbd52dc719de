use super::*;
use crate::Skipped;
use proptest::prelude::*;

const PLACE: &str = "LOCATIONS  in x-y-space\n 1  number of locations\n 0.0 1000.0\n";
const FREQUENCIES: &str = "AFREQ\n 2\n 0.1000\n 0.2000\n";

/// A variance of 1 m² in the second of four directions.
fn two_dimensional(kind: &str) -> String {
    format!(
        "SWAN   1\n$ comment\n{PLACE}{FREQUENCIES}{kind}\n 4\n 30.0\n 120.0\n 210.0\n 300.0
QUANT\n 1\nVaDens\nm2/Hz/degr\n -0.9900E+02\nFACTOR\n {:E}\n 0 600 0 0\n 0 400\n 0 0\n",
        1.0 / 9000.0
    )
}

fn one_dimensional(head: &str, blocks: &str) -> String {
    format!(
        "SWAN 1\n{head}RFREQ\n 3\n 0.1\n 0.2\n 0.3\nQUANT\n 3\nVaDens\nm2/Hz\n -99\nNDIR\ndegr\n -999
DSPRDEGR\ndegr\n -9\n{blocks}"
    )
}

const BLOCK: &str =
    "LOCATION 1\n 0.5E+01 299.0 23.0\n 0.5D+01 299.0 23.0\n -0.99E+02 -999.0 -9.0\n";

#[test]
fn nautical_directions_come_from_and_cartesian_ones_go_to() {
    for (kind, bearing) in [("NDIR", 300.0), ("CDIR", 330.0)] {
        let record = first_record(&two_dimensional(kind));
        close(statistics(&record).hs, 4.0);
        close(going_to(&record), bearing);
    }
}

#[test]
fn energy_density_is_divided_by_the_weight_of_water() {
    let text = two_dimensional("NDIR").replace("VaDens\n", "EnDens\nJ/");
    close(
        statistics(&first_record(&text)).hs,
        4.0 / (1025.0f64 * 9.81).sqrt(),
    );
}

#[test]
fn negative_densities_count_in_the_height_but_send_no_waves() {
    let text = two_dimensional("NDIR").replace(" 0 600 0 0", " -50 650 0 0");
    let read = spectra(&text).unwrap();
    close(statistics(&read.value.usable[0]).hs, 4.0);
    close(going_to(&read.value.usable[0]), 300.0);
    assert!(read.warnings[0].cause.contains("negative"));
}

#[test]
fn one_dimensional_spectra_keep_their_direction_and_spread() {
    let record = first_record(&one_dimensional(PLACE, BLOCK));
    close(statistics(&record).hs, 4.0);
    close(going_to(&record), 119.0);
    close(record.spreading.unwrap().spread().to_degrees(), 23.0);
}

#[test]
fn a_cosine_power_of_two_is_a_spread_of_31_5_degrees() {
    let text = one_dimensional(PLACE, &BLOCK.replace("23.0", "2")).replace("DSPRDEGR", "DSPRP");
    let spread = first_record(&text).spreading.unwrap().spread().to_degrees();
    assert!((spread - 31.5).abs() < 0.05, "{spread}");
}

#[test]
fn empty_blocks_are_counted_and_the_rest_keep_their_time_and_place() {
    let head = "TIME\n 1\nLONLAT\n 2\n 4.0 52.0\n 4.5 52.5\n";
    let hole = "LOCATION 1\n 5 0 9\n -99 -999 -9\n 5 0 9\n";
    let blocks = format!(
        "20161011.000000 date\nNODATA\n{BLOCK}20161011.03\n{BLOCK}ZERO\n20161011.060000\n{hole}LOCATION 2\nNODATA"
    );
    let records = spectra(&one_dimensional(head, &blocks)).unwrap().value;
    let labels: Vec<&str> = records.usable.iter().map(|record| &*record.label).collect();
    assert_eq!(
        labels,
        ["2016-10-11 00:00 location 2", "2016-10-11 03:00 location 1"]
    );
    assert_eq!(
        records.usable[0].place.unwrap().coordinates,
        Some([4.5, 52.5])
    );
    assert_eq!(
        records.skipped,
        Skipped {
            missing: 3,
            empty: 1,
            repeated: 0
        }
    );
}

#[test]
fn all_six_time_codings_are_read() {
    let stamps = [
        "19870530.153000",
        "30-May-87 15:30:00",
        "05/30/87.15:30:00",
        "15:30:00",
        "87/05/30 15:30:00",
        "8705301530",
    ];
    for (coding, stamp) in (1..).zip(stamps) {
        let head = format!("TIME\n {coding}\n{PLACE}");
        let text = one_dimensional(&head, &format!("{stamp}   date and time\n{BLOCK}"));
        let label = if coding == 4 {
            stamp
        } else {
            "1987-05-30 15:30"
        };
        assert_eq!(first_record(&text).label, label);
    }
}

#[test]
fn damaged_files_are_refused_at_their_line() {
    let text = two_dimensional("NDIR");
    refused(
        spectra(text.trim_end_matches(" 0 0\n")),
        Some(24),
        "cut short",
    );
    refused(spectra(&text.replace("600", "six")), Some(23), "densities");
    refused(
        spectra(&text.replace("VaDens", "AcDens")),
        Some(16),
        "hotfile",
    );
    refused(
        spectra(&text.replace("\n 2\n", "\n 1e12\n")),
        Some(7),
        "from 1 to",
    );
    refused(spectra(&format!("{text}ZERO")), Some(26), "end of the file");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_even_grid_gives_the_sum_of_its_cells(
        count in 2..40usize, start in -360.0..360.0f64, backwards: bool, cover in 0.1..1.4f64,
        cells in prop::collection::vec(1..9000u32, 80),
    ) {
        // A grid that stops just short of the circle is taken to close it.
        let step = 360.0 / count as f64 * if cover > 0.6 { 1.0 } else { cover };
        let sign = if backwards { -1.0 } else { 1.0 };
        let directions = (0..count).map(|at| format!("{}\n", start + sign * step * at as f64));
        let cells = &cells[..2 * count];
        let text = format!(
            "SWAN 1\n{PLACE}{FREQUENCIES}CDIR\n{count}\n{}QUANT\n1\nVaDens\nm2/Hz/degr\n-99\nFACTOR\n1e-6\n{}",
            directions.collect::<String>(),
            cells.iter().map(|cell| format!("{cell}\n")).collect::<String>(),
        );
        let variance = f64::from(cells.iter().sum::<u32>()) * 1e-6 * step * 0.1;
        close(statistics(&first_record(&text)).hs, 4.0 * variance.sqrt());
    }
}
