use super::*;
use crate::Skipped;

/// 10 m²/Hz over bands of 0.1 Hz is a variance of 1 m², so Hs is 4 m.
const HISTORICAL: &str = "#YY  MM DD hh mm .1000 .2000 .3000\n2019 02 06 00 40 2.00 6.00 2.00\n";
const REALTIME: &str = "#YY  MM DD hh mm Sep_Freq  < spec_1 (freq_1) spec_2 (freq_2) ... >
2019 02 06 00 40 9.999 2.000 (0.100) 6.000 (0.200) 2.000 (0.300)\n";

fn with_siblings(
    name: &str,
    text: &str,
    files: &[(&str, String)],
) -> Result<Parsed<Records>, Fault> {
    read_spectra(
        name,
        text.as_bytes(),
        &mut |wanted| {
            let file = files.iter().find(|file| file.0 == wanted)?;
            Some(file.1.clone().into_bytes())
        },
        &Default::default(),
    )
}

fn historical(values: &str) -> String {
    HISTORICAL.replace("2.00 6.00 2.00", values)
}

fn realtime(value: &str) -> String {
    format!("#YY MM DD hh mm\n2019 02 06 00 40 {value} (0.100) {value} (0.200) {value} (0.300)")
}

#[test]
fn every_year_and_minute_layout_gives_the_same_sea() {
    let layouts = [
        ("YY MM DD hh", "96 02 06 07", "1996-02-06 07:00"),
        ("YYYY MM DD hh", "2000 02 06 07", "2000-02-06 07:00"),
        ("YYYY MM DD hh mm", "2005 02 06 07 50", "2005-02-06 07:50"),
        ("#YY  MM DD hh mm", "2019 02 06 07 40", "2019-02-06 07:40"),
    ];
    for (header, time, label) in layouts {
        let record = first_record(&format!("{header} .100 .200 .300\n{time} 2.00 6.00 2.00"));
        assert_eq!(record.label, label);
        close(statistics(&record).hs, 4.0);
        close(statistics(&record).tp, 5.0);
        close(statistics(&record).tz, 0.044f64.powf(-0.5));
    }
    assert_eq!(first_record(REALTIME), first_record(HISTORICAL));
    assert_eq!(
        first_record(REALTIME.lines().nth(1).unwrap()),
        first_record(HISTORICAL)
    );
}

#[test]
fn joined_years_may_change_their_bands() {
    let text = format!("YY MM DD hh .10 .15\n96 01 01 00 2.50 2.50\n{HISTORICAL}");
    let records = spectra(&text).unwrap().value.usable;
    close(statistics(&records[0]).hs, 2.0);
    close(statistics(&records[1]).hs, 4.0);
}

#[test]
fn missing_empty_and_repeated_records_are_skipped_and_counted() {
    let rows = [
        "999.00 999.00 999.00",
        "1.00 MM 1.00",
        "99.00 99.00 99.00",
        "1.00 2",
        ".00 .00 .00",
    ];
    let rows = (1..)
        .zip(rows)
        .map(|(hour, row)| format!("2019 02 06 {hour} 40 {row}\n"));
    let text = format!("{HISTORICAL}{}{HISTORICAL}", rows.collect::<String>());
    let read = spectra(&text).unwrap();
    let skipped = Skipped {
        missing: 4,
        empty: 1,
        repeated: 1,
    };
    assert_eq!((read.value.usable.len(), read.value.skipped), (1, skipped));
    assert!(read.warnings[0].cause.starts_with("skipped 6 of 7 records"));
    refused(
        spectra(&historical("1.00 999.00 1.00")),
        Some(2),
        "no record is usable",
    );
}

#[test]
fn a_storms_density_of_99_is_a_wave() {
    close(
        statistics(&first_record(&historical("40.00 99.00 21.00"))).hs,
        16.0,
    );
}

#[test]
fn a_realtime_download_cut_between_two_bands_loses_only_its_last_record() {
    let read = spectra(&format!(
        "{REALTIME}2019 02 05 23 40 0.2 2.0 (0.100) 6.0 (0.200)"
    ));
    assert_eq!(read.unwrap().value.skipped.missing, 1);
}

#[test]
fn both_sets_of_directional_files_give_waves_that_come_from_alpha1() {
    let old = [
        ("41010d2019.txt.gz", historical("999 250 250")),
        ("41010i2019.txt.gz", historical("999 70 70")),
        ("41010j2019.txt", historical("999 80 80")),
        ("41010k2019.txt.gz", historical("999 50 50")),
    ];
    let new = [
        ("41010.swdir", realtime("250.0")),
        ("41010.swdir2", realtime("70.0")),
        ("41010.swr1", realtime("0.80")),
        ("41010.swr2", realtime("0.50")),
    ];
    for read in [
        with_siblings("data/41010w2019.txt.gz", HISTORICAL, &old),
        with_siblings("41010.data_spec", REALTIME, &new),
    ] {
        let Parsed { value, warnings } = read.unwrap();
        let record = &value.usable[0];
        assert_eq!(warnings, []);
        close(going_to(record), 70.0);
        close(record.spreading.as_ref().unwrap().spread(), 0.4f64.sqrt());
        close(
            record.heading_on(250f64.to_radians()).unwrap().to_degrees(),
            180.0,
        );
    }
    let partly = with_siblings("41010.data_spec", REALTIME, &new[..1]).unwrap();
    assert!(partly.value.usable[0].spreading.is_none());
    assert!(partly.warnings[0].cause.contains("41010.swr1"));
}

#[test]
fn a_fault_in_a_directional_file_names_that_file() {
    let files = [("41010.swdir", realtime("north"))];
    let fault = with_siblings("41010.data_spec", REALTIME, &files).unwrap_err();
    let file = fault.file("buoy/41010.data_spec");
    let message = format!("{file}:{}: {fault}", fault.line.unwrap());
    assert!(message.starts_with("buoy/41010.swdir:2:"), "{message}");
}

#[test]
fn other_ndbc_products_are_named_and_refused() {
    refused(
        spectra("#YY MM DD hh mm WVHT SwH\n2020 06 08 03 40 1.1 1.0"),
        Some(1),
        "summary",
    );
    refused(
        spectra("#YY MM DD hh mm r1_1 (freq_1)\n"),
        Some(1),
        "directional",
    );
    refused(
        with_siblings("41010d2019.txt", &historical("1 2 3"), &[]),
        None,
        "directional",
    );
    refused(
        spectra(&HISTORICAL.replace("02 06", "02 30")),
        Some(2),
        "not a date",
    );
}
