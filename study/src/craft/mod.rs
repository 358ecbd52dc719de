//! The craft file.

mod autopilot;
mod checks;
mod foils;
mod hull;
pub mod keys;
mod over_speed;
mod sections;
mod structure;

use crate::document::{self, Node};
use crate::files::{Files, Location};
use crate::fingerprint::Fingerprint;
use crate::problem::Report;
use autopilot::Wiring;
use foilborne_core::craft::{
    Craft, CrashLimits, Effects, Inertia, NamedPoint, SensorKind, TrimMode, Xyz,
};
use sections::SectionFiles;

/// A craft file with the files that it names, from which crafts are built.
#[derive(Clone, Debug)]
pub struct CraftFile {
    /// As messages name it.
    pub shown: String,
    pub tree: Node,
    sections: SectionFiles,
}

impl CraftFile {
    /// `None` if the text is not TOML of a known format.
    pub fn read(
        location: &Location,
        text: &str,
        files: &mut Files,
        report: &mut Report,
    ) -> Option<Self> {
        let tree = document::read(
            text,
            &keys::CRAFT,
            (
                "sweep",
                "this is a study file, where a craft file is needed",
            ),
            report,
        )?;
        let sections = SectionFiles::read(&tree["section"], location, files, report);
        Some(Self {
            shown: location.shown(),
            tree,
            sections,
        })
    }

    /// Builds and checks a craft from this file's tree, or from a copy with other numbers.
    ///
    /// The craft is fit to fly only if `report` has no errors.
    pub fn build(&self, tree: &Node, report: &mut Report) -> Craft {
        let cg = tree["cg"].array();
        let foils = foils::foils(tree, &self.sections, report);
        let wiring = Wiring::new(tree, report);
        let autopilot = wiring.autopilot(cg, report);
        let holds_height = autopilot
            .sensors
            .iter()
            .any(|sensor| matches!(sensor.kind, SensorKind::Height(_)));
        let usual_trim = if holds_height {
            TrimMode::Controls
        } else {
            TrimMode::Attitude
        };
        let craft = Craft {
            name: tree["name"].text().to_owned(),
            mass: tree["mass"].number(),
            cg,
            inertia: inertia(&tree["inertia"]),
            flying_height: tree["flying_height"].number(),
            trim: tree["trim"].chosen(&keys::TRIM_MODES).unwrap_or(usual_trim),
            surfaces: foils::surfaces(tree, &foils, &wiring, report),
            foils,
            planing: hull::planing(&tree["planing"], report),
            hull: hull::hull(&tree["hull"], report),
            propulsion: structure::propulsion(tree, report),
            windage: structure::windage(&tree["windage"], cg, report),
            autopilot,
            points: tree["point"].items().iter().map(point).collect(),
            effects: effects(&tree["effects"]),
            crash: crash(&tree["crash"]),
            fatigue_exponent: tree["fatigue_exponent"].count() as u8,
        };
        checks::check(&craft, tree, report);
        craft
    }

    pub fn add_to(&self, fingerprint: &mut Fingerprint) {
        fingerprint.add_tree("craft", &self.tree, |path| {
            path == "name" || sections::names_a_file(path)
        });
        self.sections.add_to(fingerprint);
        // Paths go by name, but the order of parts is the order of sums and of columns.
        for (key, parts) in self.tree.entries() {
            if parts.items().iter().any(Node::is_table) && !parts.is_table() {
                let names: Vec<String> =
                    parts.children().into_iter().map(|child| child.0).collect();
                fingerprint.add(format!("craft: the order of {key}"), names.join(", "));
            }
        }
    }
}

fn inertia(table: &Node) -> Inertia {
    let [xx, yy, zz, xy, xz, yz] =
        ["xx", "yy", "zz", "xy", "xz", "yz"].map(|key| table[key].number());
    Inertia {
        xx,
        yy,
        zz,
        xy,
        xz,
        yz,
    }
}

fn point(table: &Node) -> NamedPoint {
    NamedPoint {
        name: table["name"].text().to_owned(),
        position: table["position"].array(),
    }
}

fn effects(table: &Node) -> Effects {
    Effects {
        finite_span: table["finite_span"].flag(),
        free_surface: table["free_surface"].flag(),
        unsteady_lift: table["unsteady_lift"].flag(),
        added_mass: table["added_mass"].flag(),
        downwash: table["downwash"].flag(),
        ventilation: table["ventilation"].flag(),
        cavitation: table["cavitation"].flag(),
    }
}

fn crash(table: &Node) -> CrashLimits {
    CrashLimits {
        roll: table["roll"].radians(),
        pitch: table["pitch"].radians(),
        speed_fraction: table["speed_fraction"].number(),
        hull_time: table["hull_time"].optional(),
    }
}

fn names(parts: &Node) -> Vec<&str> {
    parts
        .items()
        .iter()
        .map(|part| part["name"].text())
        .collect()
}

/// Refuses names that are the same but for case or punctuation, which would share a column.
fn require_distinct<'a>(parts: impl IntoIterator<Item = &'a Node>, report: &mut Report) {
    let mut seen = std::collections::HashMap::new();
    for name in parts.into_iter().map(|part| &part["name"]) {
        let column = foilborne_core::snake_case(name.text());
        if name.text().is_empty() {
            continue;
        } else if column.is_empty() {
            report
                .error(
                    name,
                    format!("the name {} has no letter or digit", name.value),
                )
                .help("columns of the results are named after it");
        } else if let Some(line) = seen.insert(column, name.line) {
            let cause = format!("the name {} is already used on line {line}", name.value);
            report
                .error(name, cause)
                .help("give each a name of its own; case and punctuation do not count");
        }
    }
}

/// The place among `names` of the one that `node` gives.
pub fn look_up(node: &Node, kind: &str, names: &[&str], report: &mut Report) -> Option<usize> {
    let name = Some(node.text()).filter(|name| !name.is_empty())?;
    let index = crate::spelling::position(name, names);
    // A name that was refused may be the one that is meant.
    if index.is_none() && !names.contains(&"") {
        report.unknown(node, kind, name, names.iter().copied());
    }
    index
}

fn is_ascending(numbers: &[f64]) -> bool {
    !numbers.windows(2).any(|pair| pair[0] >= pair[1])
}

/// The position at `key`, and its mirror image if the table asks for one.
fn with_mirror_image(table: &Node, key: &str, report: &mut Report) -> Vec<Xyz> {
    let [x, y, z] = table[key].array();
    if !table["mirror"].flag() {
        return vec![[x, y, z]];
    }
    if y == 0.0 {
        let cause = format!("{key} is at y = 0, so its mirror image would lie on top of it");
        report.error(&table["mirror"], cause).help("remove mirror");
    }
    vec![[x, y, z], [x, -y, z]]
}
