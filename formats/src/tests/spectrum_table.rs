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

fn height(text: &str) -> f64 {
    statistics(&first_record(text)).hs
}

#[test]
fn the_symbol_of_a_density_says_what_it_is_per() {
    let rows = "0.6,1\n0.7,4\n0.8,4\n0.9,1";
    let [per_hertz, per_radian] =
        ["m2/Hz", "m2 s/rad"].map(|unit| height(&format!("omega (rad/s),S ({unit})\n{rows}")));
    close(per_radian / per_hertz, std::f64::consts::TAU.sqrt());
    close(height(&format!("omega (rad/s),S(f)\n{rows}")), per_hertz);
    close(height(&format!("omega (rad/s),S\n{rows}")), per_radian);
    let rows = "0.10,1\n0.12,4\n0.14,4\n0.16,1";
    close(
        height(&format!("f (Hz),S(ω)\n{rows}")),
        height(&format!("f (Hz),S (m2 s/rad)\n{rows}")),
    );
}

#[test]
fn directions_survive_an_empty_spread_and_the_spellings_of_cdip_and_cf() {
    let plain = "f,density (m2/Hz),coming_from\n0.10,1,240\n0.12,4,240\n0.14,1,240\n";
    for form in [
        plain.replace("from\n", "from,spread\n"),
        "freq Band energy Dmean\nHz width m*m/Hz deg\n0.10 0.02 1 240\n0.12 0.02 4 240\n0.14 0.02 1 240".into(),
    ] {
        close(going_to(&first_record(&form)), 60.0);
        close(height(&form), height(plain));
    }
    let rows = ["0.1", "0.2"].map(|hertz| {
        [0, 90, 180, 270]
            .map(|from| format!("{hertz},{from},0.5\n"))
            .concat()
    });
    let grid = |unit| format!("freq (Hz),coming_from,efth ({unit})\n{}", rows.concat());
    close(height(&grid("m2 s rad-1")), height(&grid("m2/Hz/rad")));
    refused(spectra(&grid("furlongs")), Some(1), "use m2/Hz or m2 s/rad");
}
