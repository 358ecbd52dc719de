use super::*;
use crate::{read_polar, read_table};
use foilborne_core::craft::Polar;
use proptest::prelude::*;

const CLEAN: &str = "alpha,cl,cd,cm\n-2,0.0,0.008,-0.05\n0,0.2,0.006,-0.04\n4,0.6,0.009,-0.02\n";

const XFLR5: &str = "xflr5 v6.47

 Calculated polar for: Test, 9% thick

 1 1 Reynolds number fixed          Mach number fixed

 xtrf =   1.000 (top)        1.000 (bottom)
 Mach =   0.000     Re =     3.000 e 6     Ncrit =   9.000

  alpha     CL        CD       CDp       Cm    Top Xtr Bot Xtr   Cpmin    Chinge    XCp
 ------- -------- --------- --------- -------- ------- ------- -------- --------- ---------
   0.000   0.2000   0.00600   0.00100  -0.0400  0.5000  0.6000  -0.5000   0.0000   0.0000   0.0000   0.4500
   4.000   0.6000   0.00900   0.00200  -0.0200  0.2000  0.9000  -1.4000   0.0000   0.0000   0.0000   0.2800
   0.000   0.2000   0.00600   0.00100  -0.0400  0.5000  0.6000  -0.5000   0.0000   0.0000   0.0000   0.4500
  -2.000   0.0000   0.00800   0.00100  -0.0500  0.7000  0.2000  -0.9000   0.0000   0.0000   0.0000   0.0000
";

fn polar(text: &str) -> Result<Parsed<Polar>, Fault> {
    read_polar(text.as_bytes())?.strictly()
}

#[test]
fn a_plain_polar_is_read_in_degrees() {
    let Parsed { value, warnings } = polar(CLEAN).unwrap();
    assert_eq!(value.alpha, [-2.0, 0.0, 4.0].map(f64::to_radians));
    assert_eq!(
        (value.cl, value.cd),
        (vec![0.0, 0.2, 0.6], vec![0.008, 0.006, 0.009])
    );
    assert_eq!(
        (value.cm, value.cp_min),
        (Some(vec![-0.05, -0.04, -0.02]), None)
    );
    assert_eq!(warnings, []);
}

#[test]
fn xflr5_gives_minimum_pressure_unless_it_was_not_computed() {
    let Parsed { value, warnings } = polar(XFLR5).unwrap();
    let cp_min = Some(vec![-0.9, -0.5, -1.4]);
    assert_eq!(
        value,
        Polar {
            cp_min,
            ..polar(CLEAN).unwrap().value
        }
    );
    assert_eq!(warnings, []);
    let zeros = ["-0.5000", "-1.4000", "-0.9000"]
        .iter()
        .fold(XFLR5.to_owned(), |text, cp| text.replace(cp, "0.0"));
    assert_eq!(polar(&zeros).unwrap().value.cp_min, None);
}

#[test]
fn airfoiltools_and_spreadsheet_forms_give_the_clean_polar() {
    let forms = [
        format!(
            "Xfoil polar. Reynolds number fixed\nMax Cl/Cd,37.4\nMax Cl/Cd alpha,5.5\n\n{CLEAN}"
        ),
        CLEAN
            .replace(',', ";")
            .replace('.', ",")
            .replace("alpha", "α [°]")
            .replace('-', "−"),
        CLEAN
            .replace(',', "\t")
            .replace("cm\n", "C_M\ndeg\t-\t-\t-\n"),
        CLEAN.replace(',', "  ").replace("alpha", "% AoA (deg)"),
        CLEAN.replace("\n4,", "\n2,NaN,NaN,NaN\n4°,"),
    ];
    for text in forms {
        assert_eq!(
            polar(&text).unwrap().value,
            polar(CLEAN).unwrap().value,
            "{text}"
        );
    }
}

#[test]
fn a_gap_in_one_column_is_bridged_by_a_straight_line() {
    let value = polar(&CLEAN.replace(",-0.04", ",")).unwrap().value;
    close(value.cm.unwrap()[1], -0.04);
}

#[test]
fn polars_that_would_mislead_are_refused() {
    refused(
        polar("alpha,cl,cd\n0,0,0.01\n0.1,0.6,0.01"),
        Some(1),
        "radians",
    );
    refused(
        polar(&CLEAN.replace("0.006", "-0.006")),
        Some(3),
        "drag coefficient",
    );
    refused(
        polar(&CLEAN.replace("0.2", "about 0.2")),
        Some(3),
        "not a number",
    );
    refused(polar(&CLEAN.replace("cm", "CDi")), Some(1), "whole wing");
    refused(polar(&CLEAN.replace("cd", "cx")), Some(1), "no cd column");
    refused(
        polar(&format!("{CLEAN}0,0.3,0.01,0\n4,0.7,0.01,0")),
        Some(5),
        "several curves",
    );
    refused(polar("alpha,cl,cd\n2,0.2,0.01"), Some(2), "two angles");
    refused(polar("NACA 0012\n1.0 0.0\n0.5 0.05"), None, "coordinates");
}

#[test]
fn a_table_is_put_on_a_grid_with_angle_varying_fastest() {
    let mut text = "depth (chords),flap,alpha,cl,cd\n".to_owned();
    for (depth, flap, middle) in [(2, 5, 4), (1, 0, 2), (2, 0, 4), (1, 5, 4)] {
        for alpha in [8, 0, middle] {
            let cl = 0.1 * f64::from(alpha) + 0.04 * f64::from(flap) + 0.01 * f64::from(depth);
            text += &format!("{depth},{flap},{alpha},{cl},0.01\n");
        }
    }
    let table = read_table(text.as_bytes()).unwrap().value;
    assert_eq!(table.alpha, [0.0, 2.0, 4.0, 8.0].map(f64::to_radians));
    assert_eq!(
        (table.flap, table.depth),
        (vec![0.0, 5f64.to_radians()], vec![1.0, 2.0])
    );
    for (index, cl) in [(1, 0.21), (2, 0.41), (5, 0.41), (8, 0.02), (15, 1.02)] {
        close(table.values[index][0], cl);
    }
    let holed: Vec<&str> = text
        .lines()
        .filter(|row| !row.starts_with("2,0,"))
        .collect();
    refused(
        read_table(holed.join("\n").as_bytes()),
        None,
        "flap 0° at depth 2",
    );
    refused(
        read_table(text.replace("chords", "m").as_bytes()),
        Some(1),
        "chords",
    );
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn row_order_separator_and_decimal_mark_do_not_matter(
        angles in prop::sample::subsequence((-40..40).collect::<Vec<i32>>(), 2..40).prop_shuffle(),
        form in prop::sample::select(vec![(",", "."), (";", ","), (";", "."), ("\t", ","), (" ", "."), (" ", ","), (", ", ".")]),
    ) {
        let row = |step: &i32| format!("{:.3}|{:.3}|0.010\n", f64::from(*step) / 4.0, f64::from(*step) / 40.0);
        let text = format!("alpha|cl|cd\n{}", angles.iter().map(row).collect::<String>());
        let value = polar(&text.replace('.', form.1).replace('|', form.0)).unwrap().value;
        prop_assert!(value.alpha.len() == angles.len() && value.alpha.is_sorted());
        for (alpha, cl) in value.alpha.iter().zip(value.cl) {
            close(cl, 0.1 * alpha.to_degrees());
        }
    }
}

const PLAIN: &str = "alpha,cl,cd,cm,cpmin\n0,0.2,0.006,-0.04,-0.5\n4,0.6,0.009,-0.02,-1.4\n";

#[test]
fn a_heading_that_changes_a_coefficient_is_understood_or_refused() {
    let expected = polar(PLAIN).unwrap().value;
    let negated = PLAIN.replace("cm", "-Cm").replace("-0.0", "0.0");
    for same in [
        negated,
        PLAIN.replace("cm", "Cm (c/4)"),
        PLAIN.replace("cd", "Cd [-]"),
        PLAIN.replace("cm", "Cm 0.25"),
    ] {
        assert_eq!(polar(&same).unwrap().value, expected, "{same}");
    }
    for other in [
        "Cm (LE)",
        "Cm_LE",
        "Cm 0.5",
        "Cm (nose down)",
        "minus Cm",
        "cm0",
    ] {
        refused(
            polar(&PLAIN.replace("cm", other)),
            Some(1),
            "about the quarter chord",
        );
    }
    for (name, other) in [
        ("cd", "Cd (x100)"),
        ("cd", "Cd (pressure)"),
        ("cl", "Cl (wing)"),
        ("cpmin", "Cp_min_upper"),
    ] {
        refused(
            polar(&PLAIN.replace(name, other)),
            Some(1),
            "may not be the plain",
        );
    }
}

#[test]
fn cells_that_do_not_line_up_are_read_only_as_their_program_is_known_to_write_them() {
    let file = |header: &str, rows: [&str; 2]| {
        format!(
            " Calculated polar for: Test\n\n alpha CL CD CDp CM {header}\n ----- -----\n\
             0 0.2 0.006 0.001 -0.04 {}\n4 0.6 0.009 0.002 -0.02 {}\n",
            rows[0], rows[1]
        )
    };
    let (xfoil, flow5) = ("Chinge Top_Xtr Bot_Xtr", "Top Xtr Bot Xtr Cpmin Chinge XCp");
    for known in [
        file(xfoil, ["-0.5 0.001 0.5 0.6", "-1.4 0.002 0.2 0.9"]),
        file(flow5, ["-0.5 0 0.45", "-1.4 0 0.28"]),
    ] {
        assert_eq!(polar(&known).unwrap().value, polar(PLAIN).unwrap().value);
    }
    for unknown in [
        file(xfoil, ["0.5 0.001 0.5 0.6", "0.4 0.002 0.2 0.9"]),
        file(flow5, ["0.5 0.6 -0.5 0", "0.2 0.9 -1.4 0"]),
        file("Top_Xtr Bot_Xtr", ["-0.5 0.5 0.6", "-1.4 0.2 0.9"]),
    ] {
        refused(polar(&unknown), Some(5), "cells and the header");
    }
}

#[test]
fn aerodyn_and_javafoil_files_are_read() {
    let rows = "0 0.2 0.006 -0.04\n4 0.6 0.009 -0.02\n";
    let expected = polar(&format!("alpha cl cd cm\n{rows}")).unwrap().value;
    for form in [
        format!("! A section\n2 NumAlf ! rows\n! Alpha Cl Cd Cm\n! (deg) (-) (-) (-)\n{rows}"),
        format!(
            "Name = Test\nα\tCl\tCd\tCm 0.25\n[°]\t[-]\t[-]\t[-]\n{}",
            rows.replace(' ', "\t")
        ),
        format!("α Cl Cd Cm 0.25\n{rows}"),
    ] {
        assert_eq!(polar(&form).unwrap().value, expected, "{form}");
    }
}
