use super::*;
use crate::{Bin, Labels, Scatter, Stated, read_scatter};
use foilborne_core::sea::Period;
use proptest::prelude::*;

const CLEAN: &str = "Hs \\ Tz,4-6,6-8,8-10\n0-1,10,20,0\n1-2,5,40,25\n";

fn scatter(text: &str) -> Result<Scatter, Fault> {
    read_scatter(text.as_bytes(), &Default::default())?
        .strictly()
        .map(|read| read.value)
}

fn bin(low: f64, high: f64, centre: f64) -> Bin {
    Bin { low, high, centre }
}

#[test]
fn a_matrix_becomes_shares_of_its_bins() {
    let table = scatter(CLEAN).unwrap();
    let shares: Vec<f64> = table.cells.iter().map(|cell| cell.share).collect();
    assert_eq!(
        (table.period, shares),
        (Period::Tz, vec![0.1, 0.2, 0.05, 0.4, 0.25])
    );
    let last = table.cells[4];
    assert_eq!(
        (last.hs, last.period),
        (bin(1.0, 2.0, 1.5), bin(8.0, 10.0, 9.0))
    );
}

#[test]
fn every_usual_layout_gives_the_same_table() {
    let forms = [
        "Area 11, winter\nPosition,55.1,3.2\n\nHS/TZ,5,7,9,Sum\n0.5,10,20,,30\n1.5,5,40,25,70\nSUM,15,60,25,100",
        ";Tz (s);;\nHs (m);4 – 6;6 – 8;8 – 10\n0,0 – 1,0;10,0 %;20 %;-\n1,0 – 2,0;5;40;25",
        "Tz\\Hs,0 to 1,1 to 2\n4 to 6,0.1,0.05\n6 to 8,0.2,0.4\n8 to 10,0,0.25",
        "Hs/Tz,0.5,1.5\n5,10,5\n7,20,40\n9,0,25",
        "Tz,5,7,9\nHs,,,\n1.5,5,40,25,70\n0.5,10,20,0,30\n,15,60,25,100",
        "Hs \\ Tz   5   7   9\n0.5  10  20  0\n1.5  5  40  25",
        "8-10,6-8,4-6,Hs \\ Tm02\n0,20,10,0-1\n25,40,5,1-2",
        "zero-crossing period\n5,7,9\n0.5,10,20,0\n1.5,5,40,25",
        "tz\n,hs,\"(4, 6]\",\"(6, 8]\",\"(8, 10]\",All\n,\"(0.0, 1.0]\",10,20,0,30\n,\"(1.0, 2.0]\",5,40,25,70\n,All,15,60,25,100",
        "Hs from,Hs to,Tz=5 s,Tz=7 s,Tz=9 s\n0,1,10,20,0\n1,2,5,40,25",
        "Hs\tTz 4-6\tTz 6-8\tTz 8-10\n0 ≤ Hs < 1\t1,000\t2,000\t0.0\n1 ≤ Hs < 2\t500\t4,000\t2,500",
        "hs_m,tz_s,count\n0.5,5,10\n0.5,7,20\n1.5,5,5\n1.5,7,30\n1.5,9,25\n1.5,7,10\nTotal,,100",
        "%;Tz min;Tz max;Hs min (cm);Hs max (cm)\n10;4;6;0;100\n20;6;8;0;100\n5;4;6;100;200\n40;6;8;100;200\n25;8;10;100;200",
    ];
    let clean = scatter(CLEAN).unwrap();
    for text in forms {
        let table = scatter(text).unwrap_or_else(|fault| panic!("{fault:?}\n{text}"));
        assert_eq!((table.period, table.cells.len()), (Period::Tz, 5), "{text}");
        for (cell, expected) in table.cells.iter().zip(&clean.cells) {
            assert_eq!(
                (cell.hs, cell.period),
                (expected.hs, expected.period),
                "{text}"
            );
            close(cell.share, expected.share);
        }
    }
}

#[test]
fn open_bins_stand_beside_their_neighbours() {
    let table = scatter("Hs/Tp,<6,6-8,8+\n1-2,1,1,0\n>2,0,0,1").unwrap();
    assert_eq!(table.cells[0].period, bin(0.0, 6.0, 5.0));
    assert_eq!(table.cells[2].period, bin(8.0, f64::INFINITY, 9.0));
    assert_eq!(table.cells[2].hs, bin(2.0, f64::INFINITY, 2.5));
}

#[test]
fn heights_in_feet_become_metres() {
    let table = scatter(&CLEAN.replace("Hs", "Hs (ft)")).unwrap();
    close(table.cells[4].hs.high, 0.6096);
}

#[test]
fn the_study_may_name_the_period_but_not_contradict_the_table() {
    let unnamed = CLEAN.replace("Tz", "T");
    refused(scatter(&unnamed), Some(1), "which period");
    let named = read_scatter(
        unnamed.as_bytes(),
        &Stated {
            period: Some(Period::Te),
            ..Stated::default()
        },
    )
    .unwrap();
    assert_eq!(named.value.period, Period::Te);
    refused(
        read_scatter(
            CLEAN.as_bytes(),
            &Stated {
                period: Some(Period::Tp),
                ..Stated::default()
            },
        ),
        Some(1),
        "study says tp",
    );
}

#[test]
fn tables_that_could_be_misread_are_refused_at_their_line() {
    refused(
        scatter(&CLEAN.replace("1-2", "01-Feb")),
        Some(3),
        "into a date",
    );
    refused(scatter(&CLEAN.replace("6-8", "08-Jun")), Some(1), "a date");
    refused(
        scatter(&CLEAN.replace("40", "#REF!")),
        Some(3),
        "not a number",
    );
    refused(scatter(&CLEAN.replace("40", "-4")), Some(3), "not a count");
    refused(
        scatter(&CLEAN.replace("40", "4,5")),
        Some(3),
        "under no bin",
    );
    refused(scatter(&CLEAN.replace("1-2", "0.5-2")), Some(3), "overlaps");
    refused(
        scatter(&CLEAN.replace(',', ";").replace("40", "1.234")),
        Some(3),
        "1.234 or 1234",
    );
    refused(scatter(&format!("{CLEAN}0-1,1,1,1")), Some(4), "twice");
    refused(scatter("Hs/Tp 5 7 9\n0.5 1 2 3\n1.5 4 5"), Some(3), "short");
    refused(scatter("hs,tp\n1,5\n2,7"), Some(1), "no count column");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_matrix_and_its_list_agree(
        width in 2..8usize,
        counts in prop::collection::vec(1..5000u32, 8..60),
        separator in prop::sample::select(vec![",", ";", "\t", " "]),
    ) {
        let periods = (0..width).map(|column| format!("|{}", 6 + column));
        let mut matrix = format!("Hs/Tp{}", periods.collect::<String>());
        let mut list = "count|tp|hs".to_owned();
        for (row, counts) in counts.chunks_exact(width).enumerate() {
            let hs = 0.25 * (row + 1) as f64;
            matrix += &format!("\n{hs}");
            for (column, count) in counts.iter().enumerate() {
                matrix += &format!("|{count}");
                list += &format!("\n{count}|{}|{hs}", 6 + column);
            }
        }
        let [matrix, list] = [matrix, list].map(|text| scatter(&text.replace('|', separator)).unwrap());
        close(matrix.cells.iter().map(|cell| cell.share).sum(), 1.0);
        prop_assert_eq!(matrix, list);
    }
}

fn warnings(text: &str, labels: Option<Labels>) -> Vec<String> {
    let read = read_scatter(
        text.as_bytes(),
        &Stated {
            labels,
            ..Stated::default()
        },
    )
    .unwrap();
    read.warnings
        .into_iter()
        .map(|warning| warning.cause)
        .collect()
}

#[test]
fn bins_labelled_by_an_edge_reach_to_the_next() {
    let forms = [
        "Hs upper limit (m) \\ Tz upper limit (s),6,8,10\n1,10,20,0\n2,5,40,25",
        "Labels are the upper bounds\nHs \\ Tz,6,8,10\n1,10,20,0\n2,5,40,25",
        "Hs max \\ Tz centre,5,7,9\n1,10,20,0\n2,5,40,25",
        "Tz (lower edge) / Hs (upper edge),1,2\n4,10,5\n6,20,40\n8,0,25",
        "Hs \\ Tz,4,6,8\n0,10,20,0\n1,5,40,25",
        "hs_max,tz_min,count\n1,4,10\n1,6,20\n2,4,5\n2,6,40\n2,8,25",
        "HS/TZ,4-6 | 15.0%,6-8 | 60.0%,8-10 | 25.0%\n01.0-02.0 | 70.0%,5,40,25\n00.0-01.0 | 30.0%,10,20,0",
    ];
    for form in forms {
        assert_eq!(scatter(form), scatter(CLEAN), "{form}");
    }
    let uneven = scatter("Hs upper \\ Tz,6-8\n0.5,1\n1,1\n3,2").unwrap();
    assert_eq!(uneven.cells[2].hs, bin(1.0, 3.0, 2.0));
    let gappy = scatter("hs_upper,tz,count\n0.5,7,1\n1,7,1\n3,7,2");
    refused(gappy, Some(1), "how wide");
    let gappy = scatter("hs_upper,tz,count\n0.5,6-8,1\n1,6-8,1\n3,6-8,2").unwrap();
    assert_eq!(gappy.cells[2].hs, bin(2.5, 3.0, 2.75));
}

#[test]
fn round_labels_are_warned_of_until_the_study_says_what_they_are() {
    let bare = "Hs \\ Tz,6,8,10\n1,10,20,0\n2,5,40,25";
    assert!(warnings(bare, None)[0].contains("taken as the middles"));
    assert!(warnings(&bare.replace("\n1,", "\n0,"), None)[0].contains("taken as the lower edges"));
    assert!(warnings(bare, Some(Labels::Middle)).is_empty());
    assert!(warnings("Hs \\ Tz,6,8\n0.5,1,2\n1.5,3,4", None).is_empty());
    let upper = Stated {
        labels: Some(Labels::Upper),
        ..Stated::default()
    };
    assert_eq!(
        read_scatter(bare.as_bytes(), &upper).unwrap().value,
        scatter(CLEAN).unwrap()
    );
    let lower = bare.replace("Hs", "Hs lower");
    refused(
        read_scatter(lower.as_bytes(), &upper),
        Some(1),
        "the study says the upper edges",
    );
}

#[test]
fn tables_of_other_quantities_are_refused() {
    for other in [
        "Hmax (m)",
        "Maximum wave height",
        "H1/10",
        "Hrms",
        "Wind speed (m/s)",
        "U10",
    ] {
        refused(
            scatter(&CLEAN.replace("Hs", other)),
            Some(1),
            "significant wave heights",
        );
    }
    let titled = format!("Wind speed against period\n{}", CLEAN.replace("Hs \\ ", ""));
    refused(scatter(&titled), Some(2), "significant wave heights");
    refused(
        scatter(&CLEAN.replace("Tz", "Direction")),
        Some(1),
        "wave periods",
    );
    refused(
        scatter("hs,tz,probability (cumulative)\n0.5,5,0.4\n1.5,7,1"),
        Some(1),
        "running sum",
    );
    assert_eq!(scatter(&format!("Wind farm site\n{CLEAN}")), scatter(CLEAN));
    assert_eq!(
        scatter(&CLEAN.replace("Tz", "T0m1")).unwrap().period,
        Period::Te
    );
}

#[test]
fn a_list_without_times_needs_true_counts() {
    refused(
        scatter("n,hs,tp\n1,0.6,7.2\n2,0.7,7.4\n3,2.6,7.6"),
        Some(1),
        "number of its row",
    );
    refused(
        scatter("hs,tp,cnt\n0.5,7,20\n1.5,7,5"),
        Some(1),
        "no count column",
    );
}
