use super::{close, refused};
use crate::{Convention, Fault, Parsed, Scatter, Series, Stated, read_scatter};
use foilborne_core::sea::Period;

fn read(text: &str, stated: &Stated) -> Result<Parsed<Scatter>, Fault> {
    read_scatter(text.as_bytes(), stated)
}

fn on_course(directions: Option<Convention>) -> Stated {
    Stated {
        has_course: true,
        directions,
        ..Stated::default()
    }
}

#[track_caller]
fn series(text: &str, stated: &Stated) -> Series {
    (*read(text, stated).unwrap().value.series.unwrap()).clone()
}

fn is_warned(text: &str, words: &str) -> bool {
    let warnings = read(text, &Stated::default()).unwrap().warnings;
    warnings.iter().any(|warning| warning.cause.contains(words))
}

const NDBC: &str = "\
#YY  MM DD hh mm WDIR WSPD GST  WVHT   DPD   APD MWD   PRES
#yr  mo dy hr mn degT m/s  m/s     m   sec   sec degT   hPa
2020 03 01 00 10  10  5.0  6.0 99.00 99.00 99.00 999 1013.0
2020 03 01 00 40  10  5.0  6.0  1.50  8.00  5.00 250 1013.0
2020 03 01 01 40  10  5.0  6.0    MM    MM    MM  MM 1013.0
2020 04 01 02 40  10  5.0  6.0  1.50  8.00  5.00 999 9999.0
";

#[test]
fn each_row_is_one_sea_state_and_a_cell_spans_the_heights_seen() {
    let text = "time,Hs (m),Tp (s)\n2020-01-01 00:00,0.62,7.2\n2020-01-01 01:00,0.66,7.4\n\
                2020-01-01 02:00,99.00,99.00\n2020-01-01 03:00,NaN,8\n2020-01-01 04:00,2.6,8";
    let cells = read(text, &Stated::default()).unwrap().value.cells;
    assert_eq!(cells.len(), 2);
    for (cell, expected) in cells
        .iter()
        .zip([[0.62, 0.66, 7.3, 2.0 / 3.0], [2.6, 2.6, 8.0, 1.0 / 3.0]])
    {
        let found = [cell.hs.low, cell.hs.high, cell.period.centre, cell.share];
        (found.into_iter().zip(expected)).for_each(|(found, expected)| close(found, expected));
    }
    assert!(is_warned(text, "left out 2 of 5") && is_warned(text, "no seas in Feb, Mar"));
}

#[test]
fn each_source_is_read_by_its_own_names() {
    let at = "2020-03-01 00:00";
    let sources = [
        (NDBC.to_owned(), "WVHT DPD MWD", Period::Tp),
        ("#YY MM DD hh mm WVHT SwH SwP WWH WWP SwD STEEPNESS APD MWD\n2020 03 01 00 40 1.5 0.4 11 1.4 5 WSW STEEP 8 250".into(), "WVHT APD MWD", Period::Tz),
        (format!("valid_time,number,tp,mwp,swh,mwd\n{at},0,0.0001,8,1.5,250"), "swh mwp mwd", Period::Te),
        (format!("valid_time,mwp,pp1d,swh,mwd\n{at},7,8,1.5,250"), "swh pp1d mwd", Period::Tp),
        (format!("time,VHM0_SW1,VHM0,VTM02,VPED,VMDR\n{at},0.2,1.5,8,10,250"), "VHM0 VTM02 VMDR", Period::Tz),
        (format!("#NORA3_wave_sub;LONGITUDE:4;LATITUDE:60\n#thq;sea_surface_wave_to_direction;Total mean wave direction;degree\ntime,hs_sea,hs,tm1,tp,thq\n{at},1,1.5,6,8,70"), "hs tp thq", Period::Tp),
        (format!(",significant_wave_height_0,energy_period_0,coming_from\n{at}:00+00:00,1.5,8,250"), "significant_wave_height_0 energy_period_0 coming_from", Period::Te),
        ("Date;Hs [cm];fp [Hz];Wave direction (going to)\n31.03.2020 00:00;150;0,125;70".into(), "Hs fp Wave direction", Period::Tp),
    ];
    for (text, used, period) in sources {
        let scatter = read(&text, &on_course(None)).unwrap().value;
        let series = scatter.series.unwrap();
        assert_eq!(
            (series.used.join(" ").as_str(), scatter.period),
            (used, period)
        );
        close(scatter.cells[0].hs.centre, 1.5);
        close(scatter.cells[0].period.centre, 8.0);
        assert_eq!(
            (series.seas[0].month, series.seas[0].going_to),
            (Some(3), Some(70.0)),
            "{used}"
        );
    }
}

#[test]
fn the_study_chooses_among_periods() {
    let of = |period| Stated {
        period: Some(period),
        ..Stated::default()
    };
    close(
        read(NDBC, &of(Period::Tz)).unwrap().value.cells[0]
            .period
            .centre,
        5.0,
    );
    refused(read(NDBC, &of(Period::Te)), Some(1), "the study says te");
}

#[test]
fn a_direction_that_may_mean_either_way_needs_a_word_from_the_study() {
    let text = "time,hs,tp,mean_wave_direction_0\n2020-03-01,1.5,8,20";
    assert!(series(text, &Stated::default()).has_directions);
    refused(
        read(text, &on_course(None)),
        Some(1),
        "directions = \"coming-from\"",
    );
    for ((_, convention), going_to) in Convention::ALL.into_iter().zip([200.0, 20.0, 70.0]) {
        assert_eq!(
            series(text, &on_course(Some(convention))).seas[0].going_to,
            Some(going_to)
        );
    }
    let from_north = "time,hs,tp,dir (deg from north)\n2020-03-01,1.5,8,20";
    refused(read(from_north, &on_course(None)), Some(1), "does not say");
    let said = "time,hs,tp,going_to\n2020-03-01,1.5,8,20";
    refused(
        read(said, &on_course(Some(Convention::ComingFrom))),
        Some(1),
        "the study says coming-from",
    );
    assert_eq!(series(NDBC, &on_course(None)).seas[1].going_to, None);
}

#[test]
fn months_are_found_in_any_spelling_that_leaves_no_doubt() {
    let table = |[first, second]: [&str; 2]| format!("date,hs,tp\n{first},1,8\n{second},1,8");
    let months = |dates| {
        Vec::from_iter(
            series(&table(dates), &Stated::default())
                .seas
                .iter()
                .map(|sea| sea.month),
        )
    };
    for dates in [
        ["2020-02-03T00:00Z", "2020/11/30 12:00"],
        ["2020020300", "20201130T120000"],
        ["03/02/2020 00:00", "30/11/2020 12:00"],
        ["2/3/20 0:00", "11/30/20 12:00"],
        ["03-Feb-2020 00:00:00", "30 November 2020"],
    ] {
        assert_eq!(months(dates), [Some(2), Some(11)], "{dates:?}");
    }
    for dates in [
        ["03/02/2020", "04/02/2020"],
        ["0", "3600"],
        ["01:02:03", "01:03:03"],
    ] {
        assert!(months(dates) == [None; 2] && is_warned(&table(dates), "not given by month"));
    }
}

#[test]
fn rows_far_down_are_held_to_the_header_too() {
    let rows = String::from_iter((0..3000).map(|hour| format!("{hour},1.5,8\n")));
    assert_eq!(
        series(&format!("time,hs,tp\n{rows}"), &Stated::default())
            .seas
            .len(),
        3000
    );
    refused(
        read(&format!("time,hs,tp\n{rows}3000,1,5,8"), &Stated::default()),
        Some(3002),
        "4 cells",
    );
    assert!(is_warned(
        &format!("time,hs,tp\n{rows}7,2.5,8"),
        "time of an earlier row"
    ));
}

#[test]
fn what_is_no_significant_height_is_refused() {
    for (header, words) in [
        ("time,hs (kn),tp", "not in a unit"),
        ("time,hs (max),tp", "not in a unit"),
        ("time,tp,hs", "too steep"),
    ] {
        let fault = read(&format!("{header}\n2020-03-01,1.5,8"), &Stated::default()).unwrap_err();
        assert!(fault.cause.contains(words), "{fault}");
    }
    assert!(read("time,hmax,tp\n2020-03-01,1.5,8", &Stated::default()).is_err());
    assert!(read("time,hs,hs,tp\n2020-03-01,1.5,2,8", &Stated::default()).is_err());
}
