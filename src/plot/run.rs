//! Which pictures a run has, and which options each takes.

use std::{collections::HashSet, path::Path};

use super::{
    chart::{Figure, Format},
    crack, field, mesh,
    options::PlotOptions,
    rock,
    series::{self, Course},
    slip_rate, subsidence, verdicts, wells,
    wording::listed,
};
use crate::{
    export::{Heading, ReadError, Results},
    report::Column,
};

/// The names that the pictures of the run in this folder would have.
pub fn file_names(folder: &Path) -> HashSet<String> {
    let Ok(results) = Results::open(folder) else { return HashSet::new() };
    Plot::all(&results).iter().flat_map(|plot| Format::ALL.map(|format| format.file_name(&plot.file_stem()))).collect()
}

/// One picture of a run.
pub struct Plot<'a> {
    pub name: String,
    results: &'a Results,
    subject: Subject<'a>,
}

#[derive(Clone, Copy)]
enum Subject<'a> {
    /// The whole field, or one of its components.
    Field(&'a Heading, Option<usize>),
    /// The same of a property of the rock.
    Rock(&'a Heading, Option<usize>),
    Mesh,
    Probes,
    Wells,
    WellTest,
    MassBalance,
    Subsidence,
    Faults,
    Ranking,
    Margins,
    Mohr,
    SlipRate,
    Crack(usize),
}

impl<'a> Plot<'a> {
    /// Every plot that the folder holds the data for.
    pub fn all(results: &'a Results) -> Vec<Self> {
        let (layout, mut subjects) = (&results.layout, Vec::new());
        let mut add = |heading: &'a Heading, subject: fn(&'a Heading, Option<usize>) -> Subject<'a>| {
            subjects.push((heading.name.clone(), subject(heading, None)));
            let parts = heading.parts(layout.dimension).filter(|_| heading.components.len() > 1);
            subjects.extend(parts.map(|(place, name)| (name, subject(heading, Some(place)))));
        };
        if results.has_fields() {
            layout.field_columns.iter().for_each(|heading| add(heading, Subject::Field));
            layout.rock_columns.iter().for_each(|heading| add(heading, Subject::Rock));
        }
        let finished = results.is_finished();
        let has_column = |name: &str| layout.crack_columns.iter().any(|heading| heading.name == name);
        let has_verdicts = finished && has_column("coulomb_stress") && results.has_histories();
        let others = [
            ("mesh", Subject::Mesh, true),
            ("probes", Subject::Probes, finished && !layout.probes.is_empty()),
            ("wells", Subject::Wells, finished && !layout.wells.is_empty()),
            ("well_test", Subject::WellTest, finished && wells::has_test(layout)),
            ("mass_balance", Subject::MassBalance, finished && !results.has_subsidence()),
            ("subsidence", Subject::Subsidence, finished && results.has_subsidence()),
            ("faults", Subject::Faults, has_verdicts),
            ("ranking", Subject::Ranking, has_verdicts),
            ("margins", Subject::Margins, has_verdicts && !layout.steady),
            ("mohr", Subject::Mohr, has_verdicts),
            ("slip_rate", Subject::SlipRate, has_verdicts && has_column("slip_rate")),
        ];
        subjects.extend(others.into_iter().filter(|other| other.2).map(|(name, subject, _)| (name.into(), subject)));
        let cracks = layout.cracks.names.iter().enumerate();
        subjects.extend(cracks.map(|(crack, name)| (format!("crack-{name}"), Subject::Crack(crack))));
        subjects.into_iter().map(|(name, subject)| Self { name, results, subject }).collect()
    }

    pub fn named(results: &'a Results, name: &str) -> Result<Self, ReadError> {
        let mut plots = Self::all(results);
        if let Some(place) = plots.iter().position(|plot| plot.name == name) {
            return Ok(plots.swap_remove(place));
        }
        let names = listed(plots.iter().map(|plot| &plot.name));
        let remedy = if results.has_fields() { String::new() } else { format!("; {}", ReadError::no_fields()) };
        Err(ReadError::Absent(format!("there is no plot named {name:?}; this run has: {names}{remedy}")))
    }

    /// Its name, made safe for a file. A crack whose name had to change is told apart by its index.
    pub fn file_stem(&self) -> String {
        let safe = |letter: char| if letter.is_alphanumeric() || "-_. ".contains(letter) { letter } else { '_' };
        // 56 letters of up to four bytes leave room for the rest in a file name of 255 bytes.
        let stem: String = self.name.chars().take(56).map(safe).collect();
        if stem == self.name { stem } else { format!("{stem}~{}", self.crack().unwrap_or_default()) }
    }

    /// Whether another plot, that of its field, covers it.
    pub fn is_component(&self) -> bool {
        matches!(self.subject, Subject::Field(_, Some(_)) | Subject::Rock(_, Some(_)))
    }

    /// The index of the crack that it shows.
    pub fn crack(&self) -> Option<usize> {
        if let Subject::Crack(crack) = self.subject { Some(crack) } else { None }
    }

    /// The names of the options that apply.
    pub fn takes(&self) -> Vec<&'static str> {
        let slices: &[&str] = if self.results.layout.dimension == 3 { &["slice", "at"] } else { &[] };
        let own: &[&[&str]] = match self.subject {
            Subject::Rock(heading, _) if heading.name == Column::REGION => {
                &[&["time", "deformed", "exaggeration", "streamlines", "window"], slices]
            }
            Subject::Field(..) | Subject::Rock(..) => {
                &[&["time", "deformed", "exaggeration", "streamlines", "window", "min", "max"], slices]
            }
            Subject::Mesh if self.results.layout.earlier.is_empty() => &[&["window"], slices],
            Subject::Mesh => &[&["time", "window"]],
            Subject::Probes | Subject::Wells => &[&["quantity", "only", "min", "max"]],
            Subject::WellTest => &[&["only", "time"]],
            Subject::MassBalance => &[],
            Subject::Subsidence => &[&["time", "window", "min", "max"]],
            Subject::Faults => &[&["only", "window", "min", "max"]],
            Subject::Margins => &[&["only", "min", "max"]],
            Subject::Ranking | Subject::Mohr | Subject::SlipRate => &[&["only"]],
            Subject::Crack(_) => &[&["time", "quantity", "min", "max"]],
        };
        own.concat().into_iter().chain(["width"]).collect()
    }

    pub fn figure(&self, options: &PlotOptions) -> Result<Figure, ReadError> {
        options.check(&format!("the plot {:?}", self.name), &self.takes())?;
        let at_time = self.results.at(options.output(&self.results.layout.times).unwrap_or(usize::MAX));
        let (results, course) = (&*at_time, || Course::read(self.results));
        match self.subject {
            Subject::Field(heading, component) => field::figure(results, heading, component, options),
            Subject::Rock(heading, component) => rock::figure(results, heading, component, options),
            Subject::Mesh => mesh::figure(results, options),
            Subject::Probes => series::probes(&course()?, options),
            Subject::Wells => wells::histories(&course()?, options),
            Subject::WellTest => wells::test(&results.summary()?, &results.layout, options),
            Subject::MassBalance => Ok(series::mass_balance(&course()?)),
            Subject::Subsidence => subsidence::figure(results, options),
            Subject::Faults => verdicts::map(&course()?, options),
            Subject::Ranking => verdicts::ranking(&course()?, options),
            Subject::Margins => verdicts::margins(&course()?, options),
            Subject::Mohr => verdicts::mohr(&course()?, options),
            Subject::SlipRate => slip_rate::figure(&course()?, options),
            Subject::Crack(index) => crack::figure(results, index, options),
        }
    }
}
