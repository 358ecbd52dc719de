use super::*;
use std::f64::consts::TAU;

const CLEAN: &str = "frequency (Hz),density (m2/Hz)\n0.1,2\n0.2,6\n0.3,2\n";

#[test]
fn spreadsheet_habits_give_the_clean_files_spectrum() {
    let forms = [
        "Buoy 7, May\n\nFREQUENCY_HZ;Density_m2_per_Hz\n0,3;2\n;\n0,1;2\n0,2;6\nTotal;10\n",
        "S(f)\tf\n[m²/Hz]\t[Hz]\n0\t0\n2\t0.1\n6\t0.2\n2\t0.3",
        "# freq [Hz]  S [m^2/Hz]\n 1e-1  2.\n .2  6.0\n .3  2\n",
        "sep=|\nfrequency|density\n0.1 Hz|2\n0.2 Hz|6\n0.3 Hz|2",
        "\"f (Hz)\",\"S\",\n\"0,1\",\"2\",\n\"0,2\",\"6\",\n\"0,3\",\"2\",\n",
    ];
    for text in forms {
        assert_eq!(first_record(text), first_record(CLEAN), "{text}");
    }
    close(statistics(&first_record(CLEAN)).hs, 4.0);
}

#[test]
fn radians_per_second_change_the_period_and_keep_the_height() {
    for header in [
        "omega,S",
        "frequency (rad/s),density (m2 s)",
        "frequency,density (m2 s/rad)",
    ] {
        let sea = statistics(&first_record(&format!("{header}\n0.1,2\n0.2,6\n0.3,2")));
        close(sea.hs, 4.0);
        close(sea.tp, TAU / 0.2);
    }
}

#[test]
fn a_direction_column_says_which_way_it_points() {
    let table = |name: &str| format!("f,s,{name},spread\n0.1,5,30,20\n0.2,5,30,20");
    close(going_to(&first_record(&table("coming_from"))), 210.0);
    close(going_to(&first_record(&table("Going to (°)"))), 30.0);
    refused(
        spectra(&table("direction")),
        Some(1),
        "coming_from or going_to",
    );
}

#[test]
fn a_grid_of_directions_is_summed_over_its_sectors() {
    let rows = "0.1,350,0.25\n0.1,0,0\n0.1,10,0.25\n0.2,0,0.5\n0.2,350,0\n0.2,10,0";
    let record = first_record(&format!("f,coming_from,density (m2/Hz/deg)\n{rows}"));
    close(statistics(&record).hs, 4.0);
    close(going_to(&record), 180.0);
    refused(
        spectra(&format!("f,coming_from,density\n{rows}")),
        Some(1),
        "per angle",
    );
}

#[test]
fn a_time_column_parts_the_records() {
    let text = "time,f,s\n2024-01-31T03:00Z,0.1,5\n2024-01-31T03:00Z,0.2,5
01/02/2024,0.1,1\n01/02/2024,0.2,1\nlater,0.1,-999\nlater,0.2,1";
    let records = spectra(text).unwrap().value;
    let labels: Vec<&str> = records.usable.iter().map(|record| &*record.label).collect();
    assert_eq!(labels, ["2024-01-31 03:00", "01/02/2024"]);
    assert_eq!((records.usable[1].time, records.skipped.missing), (None, 1));
}

#[test]
fn what_cannot_be_known_is_refused_with_its_cause() {
    refused(
        spectra("frequency,density\n0.1,2\n0.2,6"),
        Some(1),
        "Hz or rad/s",
    );
    refused(spectra("0.1,2\n0.2,6"), None, "frequency (Hz)");
    refused(spectra("f,s\n0,1,2,5\n0,2,6,5"), Some(2), "decimal commas");
    refused(spectra("f,s (J/m2/Hz)\n0.1,2\n0.2,6"), Some(1), "unit");
    refused(spectra(&CLEAN.replace(",6", ",NaN")), Some(3), "no value");
    refused(spectra(&CLEAN.replace(",6", ",-6")), Some(3), "negative");
    refused(spectra(&CLEAN.replace(",6", ",6e4")), Some(2), "no sea has");
    refused(
        spectra(&CLEAN.replace("0.3", "0.2")),
        Some(4),
        "line 3 has this frequency",
    );
    refused(spectra(""), None, "empty");
}

#[test]
fn tables_over_the_limits_are_refused_before_they_are_read() {
    let row = format!("{}1\n", "1,".repeat(999));
    refused(spectra(&row.repeat(5001)), None, "5000000 cells");
    refused(
        spectra(&format!("f,s\n{}", "1,".repeat(50_001))),
        Some(2),
        "100000 bytes",
    );
}
