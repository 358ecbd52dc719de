//! Mistakes in a craft file.

use super::assert_craft_cases;
use crate::*;

#[test]
fn slips_of_typing_are_explained() {
    assert_craft_cases(
        PLAIN,
        &[
            ["mass = \"6 t\"", "mass = 6 t", "mass", "quotation marks"],
            ["mass = \"6 t\"", "mass = “6 t”", "mass", "curly"],
            ["chord = 0.5", "chord = 0,5", "chord", "decimal point"],
            ["chord = 0.5", "chord = .5", "chord", "a digit on each side"],
            ["mirror = true", "mirror = True", "mirror", "small letters"],
            [
                "cl0 = 0.2",
                "polar = \"C:\\data\\main.txt\"",
                "polar",
                "single quotes",
            ],
            ["cl0 = 0.2", "cl0 = 0.2\ncl0 = 0.3", "0.3", "each key once"],
            ["cl0 = 0.2", "cl0 = 0.2\nCL0 = 0.3", "0 = 0.", "given twice"],
            [
                "[3.5, 0, 1.9]",
                "[3,5, 0, 1,9]",
                "root",
                "decimal points, not commas",
            ],
            ["format = 1", "format = 2\nwings = 4", "format", "newer"],
        ],
    );
}

#[test]
fn wrong_keys_values_and_units_are_refused() {
    assert_craft_cases(
        PLAIN,
        &[
            [
                "flying_height",
                "flyng_height",
                "flyng",
                "did you mean `flying_height`?",
            ],
            [
                "[[foil]]\nname = \"aft\"",
                "[[foils]]\nname = \"aft\"",
                "foils",
                "did you mean `foil`?",
            ],
            [
                "trim = \"attitude\"",
                "downwash = false",
                "downwash",
                "belongs in the table `effects`",
            ],
            [
                "\"attitude\"",
                "\"altitude\"",
                "trim",
                "did you mean `attitude`?",
            ],
            ["chord = 0.5\n", "", "[[foil]]", "foil has no chord"],
            ["\"6 t\"", "\"6 m\"", "mass", "is a length, not a mass"],
            ["\"6 t\"", "\"6 tons\"", "mass", "metric, long or short"],
            ["\"6 t\"", "\"6,000 kg\"", "mass", "write 6.000 or 6000"],
            ["\"6 t\"", "nan", "mass", "not a finite number"],
            ["\"6 t\"", "-inf", "mass", "not a finite number"],
            ["\"6 t\"", "0", "mass", "more than 0 kg"],
            ["\"6 t\"", "[6]", "mass", "not a number"],
            ["panels = 1", "panels = 1.5", "panels", "a whole number"],
            [
                "panels = 1",
                "panels = 1000000000000",
                "panels",
                "at most 1000",
            ],
            [
                "panels = 1",
                "panels = 999",
                "[[foil]]",
                "over the limit of 1000",
            ],
            [
                "section = \"main\"",
                "section = \"mian\"",
                "mian",
                "did you mean `main`?",
            ],
            [
                "name = \"aft\"",
                "name = \"Forward\"",
                "Forward",
                "already used on line 15",
            ],
            [
                "cl0 = 0.2",
                "cavitated_table = \"data/wetted.csv\"",
                "cavitated",
                "without a table",
            ],
            [
                "[[foil]]",
                "[section.x]\npolar = \"nowhere.txt\"\n[[foil]]",
                "polar",
                "no such file",
            ],
        ],
    );
}

#[test]
fn impossible_crafts_are_refused() {
    assert_craft_cases(
        PLAIN,
        &[
            [
                "zz = 42000",
                "zz = 50000",
                "inertia",
                "zz is more than the other two",
            ],
            ["xz = 0", "xz = 15000", "inertia", "products are too large"],
            [
                "tip = [3.5, 2.7, 0]",
                "tip = [2.5, 0, 1.9]",
                "tip",
                "zero span",
            ],
            [
                "tip = [3.5, 2.7, 0]",
                "tip = [3.5, 0, 0]",
                "mirror",
                "on top of it",
            ],
            [
                "root = [-3.5, 0,",
                "root = [-3.5, -1.5,",
                "mirror",
                "overlap",
            ],
            [
                "flying_height = 1.0",
                "flying_height = 3",
                "flying",
                "every foil is above the water",
            ],
            [
                "[3.5, 0, 1.9]",
                "[3.5, 0, -1.9]",
                "root",
                "foil `forward` is 1 m above the water",
            ],
            [
                "\"attitude\"",
                "\"controls\"",
                "trim",
                "no control surfaces",
            ],
            [
                "[section.main]",
                "[propulsion]\n[section.main]",
                "propulsion",
                "no thruster",
            ],
            [
                "[section.main]",
                "[[sensor]]\nname = \"h\"\nkind = \"height\"\n[section.main]",
                "sensor",
                "wired to nothing",
            ],
        ],
    );
    let upside_down = PLAIN.replace("1.9]", "-1.9]").replace("1.8]", "-1.8]");
    assert!(
        refusal(&upside_down, CALM)
            .to_string()
            .contains("z seems to be taken as up")
    );
}

#[test]
fn faulty_fittings_are_refused() {
    assert_craft_cases(
        &fitted(),
        &[
            [
                "smoothed = -2",
                "smothed = -2",
                "smothed",
                "did you mean `smoothed`?",
            ],
            [
                "{ gyro = 0.1 }",
                "{ smoothed = 0.1 }",
                "input",
                "smoothed reads drift reads smoothed",
            ],
            ["[0, 0.2, 1]", "[1, 0.2, 1]", "numerator", "improper"],
            ["[0.05, 1]", "[0, 0]", "denominator", "not zero"],
            [
                "limit = 5",
                "denominator = [1, 1]",
                "[1, 1]",
                "has no effect unless",
            ],
            ["\"10 Hz\"", "10", "frequency", "\"10 Hz\" or \"10 rad/s\""],
            [
                "damping = 0.6",
                "lag = 0.1",
                "lag",
                "when frequency is given",
            ],
            [
                "damping = 0.6",
                "position = [0, 0, 0]",
                "position",
                "reads the same anywhere",
            ],
            [
                "foil = \"strut\"",
                "foil = \"strut\"\nside = \"port\"",
                "port",
                "needs a mirrored foil",
            ],
            [
                "travel = 15",
                "chord_fraction = 0.2",
                "0.2",
                "whole section turns",
            ],
            ["[-10, 25]", "[25, -10]", "travel", "smaller number first"],
            [
                "thickness = \"10%\"",
                "cd0 = 0.01",
                "0.01",
                "come from a polar",
            ],
            [
                "intercept = 0.3",
                "intercept = 0.6",
                "limits",
                "out of order",
            ],
            [
                "[0.9, 0.5]",
                "[0.9, 0.5, 0.4]",
                "intercept",
                "3 values for 2 speeds",
            ],
            [
                "cy = [0, -2, 0]",
                "cy = [0, -2]",
                "cy",
                "2 values for 3 drift angles",
            ],
            [
                "keel = [4, 1,",
                "keel = [4, 3,",
                "station",
                "no length of hull",
            ],
            ["\"30 kN\"]", "\"3 kN\"]", "loads", "ascending order"],
            ["[300, 3000]]", "[300]]", "drag", "1 values for 2 speeds"],
            [", [300, 3000]]", "]", "drag", "1 rows for 2 loads"],
            [
                "name = \"bow\"",
                "name = \"bridge\"",
                "Bridge",
                "already used",
            ],
        ],
    );
}
