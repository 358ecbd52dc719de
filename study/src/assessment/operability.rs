//! Reading `[operability]`.

use super::encounters::{Encounters, WIDEST_GAP};
use crate::document::{Node, read_number};
use crate::files::{Files, Location, Source};
use crate::near;
use crate::problem::{Problem, Report};
use crate::sweep::{Role, Sweep};
use crate::vocabulary::{BEARING, PERIODS};
use foilborne_formats::{Choice, Convention, Labels, Purpose, Scatter, Stated, read_scatter};
use std::path::Path;

/// How often each sea state occurs.
#[derive(Clone, Debug, PartialEq)]
pub struct Site {
    pub scatter: Scatter,
    /// The name of its file, without the folder.
    pub file: String,
    /// The craft's compass courses there, in degrees.
    pub courses: Vec<f64>,
    /// Of a time series.
    pub encounters: Option<Encounters>,
    stated: Stated,
}

/// Why a scatter table cannot weigh the seas of this sweep, if it cannot.
fn misfit(sweep: &Sweep) -> Option<&'static str> {
    if sweep.line("record").is_some() {
        Some("a scatter table has no effect on a measured sea, whose records each count once")
    } else if sweep.line("hs").or(sweep.line("wind_speed")).is_none() {
        Some("a scatter table needs a random sea with hs in the sweep")
    } else {
        None
    }
}

impl Site {
    pub(super) fn read(
        table: &Node,
        sweep: &Sweep,
        from: &Location,
        files: &mut Files,
        report: &mut Report,
    ) -> Option<Self> {
        let node = &table["scatter"];
        if !node.given {
            let keys = [
                "period",
                "labels",
                "course",
                "directions",
                "location",
                "near",
            ];
            report.unwanted(table, &keys, "without a scatter table");
        } else if let Some(cause) = misfit(sweep) {
            report.error(node, cause);
        }
        let courses = Vec::from_iter(table["course"].items().iter().filter_map(Node::optional));
        match courses.is_empty() {
            true if node.given => report.unwanted(table, &["directions"], "without a course"),
            true => {}
            false => report.unwanted(
                table,
                &["heading_weights"],
                "beside a course, which weighs the headings",
            ),
        }
        let stated = Stated {
            period: table["period"].chosen(&PERIODS),
            labels: table["labels"].chosen(&Labels::ALL),
            directions: table["directions"].chosen(&Convention::ALL),
            has_course: !courses.is_empty(),
            choice: Choice {
                locations: Vec::from_iter(
                    table["location"].optional().map(|number| number as usize),
                ),
                near: near::read(table, report),
                ..Choice::default()
            },
        };
        let location = from.named(node)?;
        let wanted = (Purpose::Series, &stated.choice);
        let scatter = files.part((&location, Some(node)), wanted, report, |bytes, _| {
            read_scatter(bytes, &stated)
        })?;
        if scatter
            .series
            .as_ref()
            .is_none_or(|series| series.place.is_none())
        {
            report.unwanted(table, &["location", "near"], "on a file that is not NetCDF");
        }
        if scatter.series.is_some() {
            report.unwanted(table, &["labels"], "on a time series");
        }
        if stated.has_course && directed(&scatter) == 0 {
            (report.error(
                &table["course"],
                "course needs a time series with wave directions",
            ))
            .help("name their column coming_from or going_to; or give heading_weights");
        }
        let site = Self::new(scatter, &location, courses, stated, sweep);
        for cause in site.doubts(table["heading_weights"].given) {
            report.warning(node, cause);
        }
        Some(site)
    }

    /// Takes the place and courses of the site that it replaces, and what else the file does not say.
    pub(super) fn read_file(
        path: &Path,
        old: Option<&Self>,
        sweep: &Sweep,
        is_weighed: bool,
        report: &mut Report,
    ) -> Option<Self> {
        let mut files = Files::new(Source::Disk(path));
        let location = files.first();
        let problem = |cause: &str| Problem::new(&location.shown(), None, cause);
        report.errors.extend(misfit(sweep).map(problem));
        let like = old.map_or(Stated::default(), |old| Stated {
            period: Some(old.scatter.period),
            labels: None,
            ..old.stated.clone()
        });
        let tries = [
            (None, None),
            (like.period, None),
            (None, like.directions),
            (like.period, like.directions),
        ];
        let tries = tries.map(|(period, directions)| Stated {
            period,
            directions,
            ..like.clone()
        });
        let mut taken = &tries[0];
        let wanted = (Purpose::Series, &like.choice);
        let scatter = files.part((&location, None), wanted, report, |bytes, _| {
            read_scatter(bytes, &tries[0]).or_else(|fault| {
                let mut others = tries.iter().filter(|each| **each != tries[0]);
                let (stated, read) = others
                    .find_map(|each| Some((each, read_scatter(bytes, each).ok()?)))
                    .ok_or(fault)?;
                taken = stated;
                Ok(read)
            })
        })?;
        let period = taken.period.map(|period| ("periods", period.name()));
        let assumed = (period
            .into_iter()
            .chain(taken.directions.map(|way| ("directions", way.name()))))
        .map(|(what, how)| format!("its {what} are taken as {how}, like the study's own table"));
        let courses = old.map_or(Vec::new(), |old| old.courses.clone());
        let site = Self::new(scatter, &location, courses, taken.clone(), sweep);
        report.warnings.extend(
            assumed
                .chain(site.doubts(is_weighed))
                .map(|cause| problem(&cause)),
        );
        Some(site)
    }

    fn new(
        scatter: Scatter,
        location: &Location,
        courses: Vec<f64>,
        stated: Stated,
        sweep: &Sweep,
    ) -> Self {
        let headings = (sweep.axes().iter().find(|axis| axis.role == Role::Heading))
            .map_or(&[][..], |axis| &axis.values);
        let steered = if headings.is_empty() || directed(&scatter) == 0 {
            &[][..]
        } else {
            &courses
        };
        Self {
            encounters: (scatter.series.as_ref())
                .map(|series| Encounters::new(series, headings, steered)),
            file: location.file_name(),
            scatter,
            courses,
            stated,
        }
    }

    /// The share of the time at each swept heading, where its directions and courses settle that.
    pub fn heading_weights(&self) -> Option<&[f64]> {
        self.encounters.as_ref()?.weights.as_deref()
    }

    /// `is_weighed` if the study gives the headings' weights itself.
    fn doubts(&self, is_weighed: bool) -> Vec<String> {
        let (series, directed) = (self.scatter.series.as_deref(), directed(&self.scatter));
        let seas = series.map_or(0, |series| series.seas.len());
        let unmet = self
            .encounters
            .as_ref()
            .map_or(0.0, |each| 100.0 * each.unmet(None));
        let has_course = !self.courses.is_empty();
        let place = series.and_then(|series| series.place);
        let all = [
            place.zip(self.stated.choice.near).and_then(|(place, near)| near::too_far(&place, near)),
            (!has_course && !is_weighed && series.is_some_and(|series| series.has_directions)).then(|| {
                "the series' directions are used only with a course under [operability], so all headings are taken as equally likely".to_owned()
            }),
            (has_course && directed == 0).then(|| "it has no directions, so all headings are taken as equally likely".to_owned()),
            (0 < directed && directed < seas).then(|| {
                format!("{} of {seas} sea states have no direction, and are shared between the headings as the rest are", seas - directed)
            }),
            (unmet > 0.0).then(|| {
                format!("{unmet:.1}% of the seas are met over {}° from any swept heading, and count as not operable", WIDEST_GAP / 2.0)
            }),
        ];
        all.into_iter().flatten().collect()
    }
}

/// How many of a series' seas have a direction.
fn directed(scatter: &Scatter) -> usize {
    let seas = scatter.series.iter().flat_map(|series| &series.seas);
    seas.filter(|sea| sea.going_to.is_some()).count()
}

pub fn heading_weights(table: &Node, sweep: &Sweep, report: &mut Report) -> Vec<(f64, f64)> {
    let axis = sweep
        .axes()
        .iter()
        .find(|axis| matches!(axis.role, Role::Heading | Role::Course));
    let Some(axis) = axis.filter(|_| table.is_table()) else {
        if table.is_table() && sweep.line("heading").or(sweep.line("course")).is_none() {
            report.error(
                table,
                "heading_weights has no effect, as the sweep has no headings",
            );
        }
        return Vec::new();
    };
    let mut weights = vec![None; axis.values.len()];
    for (key, weight) in table.entries() {
        let written = Node::new(key.as_str().into(), weight.line);
        let Some(heading) = read_number(&written, BEARING, "a weight's heading", report) else {
            continue;
        };
        match axis
            .values
            .iter()
            .position(|swept| (swept - heading).abs() < 1e-6)
        {
            Some(place) if weights[place].is_none() => weights[place] = Some(weight.number()),
            Some(_) => {
                report.error(weight, format!("{} {heading} has two weights", axis.key));
            }
            None => {
                report.error(
                    weight,
                    format!(
                        "{} {heading} has a weight but is not in the sweep",
                        axis.key
                    ),
                );
            }
        }
    }
    if let Some(place) = weights.iter().position(Option::is_none) {
        let cause = format!("{} {} has no weight", axis.key, axis.values[place]);
        let help = "give one for each in the sweep; it may be 0, and one with a decimal point \
                    goes in quotes";
        report.error(table, cause).help(help);
        return Vec::new();
    }
    let total: f64 = weights.iter().flatten().sum();
    if total == 0.0 {
        report.error(table, "the heading_weights are all zero");
    }
    axis.values
        .iter()
        .zip(weights.into_iter().flatten())
        .map(|(&heading, weight)| (heading, weight / total))
        .collect()
}
