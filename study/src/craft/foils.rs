//! Foils, and the control surfaces on them.

use super::autopilot::Wiring;
use super::keys::SIDES;
use super::sections::{self, SectionFiles};
use super::{look_up, names, require_distinct};
use crate::document::Node;
use crate::limits;
use crate::problem::Report;
use foilborne_core::craft::{ControlSurface, Foil, Pivot, Section, Side, SurfaceKind};

/// Of the chord. A shorter span is a rounding error, not a foil.
const LEAST_SPAN: f64 = 1e-4;

pub fn foils(tree: &Node, files: &SectionFiles, report: &mut Report) -> Vec<Foil> {
    let tables = tree["section"].entries();
    let names: Vec<&str> = tables.iter().map(|(name, _)| name.as_str()).collect();
    let sections: Vec<Section> = tables
        .iter()
        .map(|(name, table)| sections::section(name, table, files, report))
        .collect();
    let mut used = vec![false; sections.len()];
    let mut foils = Vec::new();
    for table in tree["foil"].items() {
        let index = match tree["section"].is_refused() {
            true => None,
            false => look_up(&table["section"], "section", &names, report),
        };
        let section = index.map_or_else(sections::plain, |index| {
            used[index] = true;
            sections[index].clone()
        });
        foils.push(foil(table, section, report));
    }
    for ((name, table), _) in tables.iter().zip(used).filter(|(_, used)| !used) {
        let help = format!("add section = \"{name}\" to a [[foil]]");
        report
            .warning(table, format!("no foil uses section `{name}`"))
            .help(help);
    }
    require_distinct(tree["foil"].items(), report);
    check_count(&foils, tree, report);
    foils
}

fn check_count(foils: &[Foil], tree: &Node, report: &mut Report) {
    let list = &tree["foil"];
    let panels = |foil: &Foil| (foil.panels + foil.fences.len()) * if foil.mirror { 2 } else { 1 };
    let total: usize = foils.iter().map(panels).sum();
    if total > limits::PANELS {
        let cause = format!(
            "the craft has {total} panels, over the limit of {}",
            limits::PANELS
        );
        report
            .error(list, cause)
            .help("a few panels on each foil are enough");
    } else if foils.is_empty() && !list.is_refused() && !tree["hull"].given {
        report
            .error(list, "the craft has no foils and no hull")
            .help("add a [[foil]] table, or [[hull.station]] tables");
    }
}

fn foil(table: &Node, section: Section, report: &mut Report) -> Foil {
    let mut fences = table["fences"].numbers();
    fences.sort_by(f64::total_cmp);
    let pivot = &table["pivot"];
    let foil = Foil {
        name: table["name"].text().to_owned(),
        root: table["root"].array(),
        tip: table["tip"].array(),
        chord: table["chord"].array(),
        mirror: table["mirror"].flag(),
        panels: table["panels"].count(),
        incidence: table["incidence"].radians(),
        section,
        fences,
        aspect_ratio: table["aspect_ratio"].optional(),
        pivot: pivot.is_table().then(|| Pivot {
            arm: pivot["arm"].number(),
            centre_shift: pivot["centre_shift"].number(),
            shift_depth: pivot["shift_depth"].number(),
        }),
        pierces: table["pierces"].given.then(|| table["pierces"].flag()),
        attached: ["root", "tip"]
            .map(|end| (table["attached"].items().iter()).any(|item| item.text() == end)),
    };
    check_shape(&foil, table, report);
    foil
}

/// Across the flow.
pub fn span(foil: &Foil) -> f64 {
    libm::hypot(foil.tip[1] - foil.root[1], foil.tip[2] - foil.root[2])
}

fn check_shape(foil: &Foil, table: &Node, report: &mut Report) {
    let name = &foil.name;
    let [root_y, tip_y] = [foil.root[1], foil.tip[1]];
    if foil.chord[0] == 0.0 {
        let help = "write one chord, such as 0.5, or [root, tip]";
        report
            .error(
                &table["chord"],
                format!("foil `{name}` has no chord at its root"),
            )
            .help(help);
    }
    if span(foil) <= LEAST_SPAN * foil.chord[0] {
        let help = "root and tip are the ends of its quarter-chord line, and must differ in y or z";
        report
            .error(&table["tip"], format!("foil `{name}` has zero span"))
            .help(help);
    } else if foil.mirror && root_y == 0.0 && tip_y == 0.0 {
        let cause = format!(
            "foil `{name}` lies in the plane y = 0, so its mirror image would lie on top of it"
        );
        report.error(&table["mirror"], cause).help("remove mirror");
    } else if foil.mirror && root_y * tip_y < 0.0 && foil.root[2] == foil.tip[2] {
        let cause = format!("foil `{name}` crosses y = 0, so its mirror image would overlap it");
        report
            .error(&table["mirror"], cause)
            .help("remove mirror, or start the foil at y = 0");
    }
    if !super::is_ascending(&foil.fences) {
        report.error(
            &table["fences"],
            format!("foil `{name}` has two fences in one place"),
        );
    }
    if let Some(pivot) = foil.pivot
        && pivot.arm + pivot.centre_shift <= 0.0
    {
        let cause = format!("the centre of lift of foil `{name}` would move ahead of its pivot");
        report
            .error(&table["pivot"], cause)
            .help("arm + centre_shift must be positive");
    }
}

pub fn surfaces(
    tree: &Node,
    foils: &[Foil],
    wiring: &Wiring,
    report: &mut Report,
) -> Vec<ControlSurface> {
    let foil_names = names(&tree["foil"]);
    require_distinct(tree["surface"].items(), report);
    let surface = |table: &Node| {
        let foil = look_up(&table["foil"], "foil", &foil_names, report);
        let travel = match table["travel"].optional() {
            Some(either_way) => [-either_way, either_way],
            None => table["travel"].array(),
        };
        let surface = ControlSurface {
            name: table["name"].text().to_owned(),
            foil: foil.unwrap_or_default(),
            side: table["side"].chosen(&SIDES).unwrap_or(Side::Both),
            span: table["span"].array(),
            kind: surface_kind(table, report),
            axis: table["axis"].number(),
            lag: table["lag"].number(),
            rate_limit: table["rate_limit"].radians(),
            travel: travel.map(f64::to_radians),
            command: wiring.terms(&table["command"], report),
        };
        check_surface(&surface, foil.map(|index| &foils[index]), table, report);
        surface
    };
    tree["surface"].items().iter().map(surface).collect()
}

fn surface_kind(table: &Node, report: &mut Report) -> SurfaceKind {
    if table["kind"].text() == "incidence" {
        report.unwanted(
            table,
            &["chord_fraction", "effectiveness"],
            "when the whole section turns",
        );
        return SurfaceKind::Incidence;
    }
    report.unwanted(
        table,
        &["axis"],
        "on a flap, which turns about its own leading edge",
    );
    SurfaceKind::Flap {
        chord_fraction: table["chord_fraction"].number(),
        effectiveness: table["effectiveness"].optional(),
    }
}

fn check_surface(surface: &ControlSurface, foil: Option<&Foil>, table: &Node, report: &mut Report) {
    for (key, [low, high]) in [("span", surface.span), ("travel", surface.travel)] {
        if low >= high {
            report
                .error(
                    &table[key],
                    format!("the {key} of surface `{}` is empty", surface.name),
                )
                .help("put the smaller number first");
        }
    }
    if let Some(foil) = foil
        && !foil.mirror
        && surface.side != Side::Both
    {
        let cause = format!(
            "side {} needs a mirrored foil, and `{}` is not",
            table["side"].value, foil.name
        );
        report
            .error(&table["side"], cause)
            .help("remove side, or set mirror = true on the foil");
    }
}
