//! Families of cases, and their joint table.

mod convergence;
mod input_errors;
mod negative_orders;
mod plan;
mod results;
mod table;
mod transfer;
mod uncertainty;

use std::io;

use serde_json::{Map, Value};

pub use table::{Outcome, Table};
pub use uncertainty::{Drawn, Influence};

use crate::{
    case::{self, Case, Document, Files, Limits, Refusal},
    failure::InputError,
};
use convergence::SolvedMember;
use input_errors::MemberErrors;
use plan::Plan;

/// A study's members may together take so many bytes for each of `Limits::values`.
const BYTES_PER_VALUE: usize = 40;

/// A study whose members have all passed every check of a case.
pub struct CheckedStudy {
    pub name: Option<String>,
    /// One for each solve.
    pub members: Vec<Member>,
    /// Only of an uncertainty study.
    pub drawn: Option<Drawn>,
}

pub struct Member {
    /// What sets it apart: `cells`, or each pointer's value.
    pub parameters: Map<String, Value>,
    pub case: Case,
}

/// Whether a text is a study, not a case.
pub fn is_study(json: &[u8]) -> bool {
    case::has_any_key(json, &["case", "convergence", "sweep", "uncertainty"])
}

pub fn parse(json: &[u8], files: &Files, limits: &Limits) -> Result<CheckedStudy, Refusal> {
    let document = Document::read(json, limits)?;
    let (plan, mut own_errors) = Plan::read(&document, limits);
    let Some(plan) = plan else {
        // The case's own errors are worth having at the same time.
        if let Some(case) = document.value.get("case").filter(|case| case.is_object()) {
            let errors = case::from_value(case, files, limits).err().into_iter().flatten();
            own_errors.extend(errors.map(input_errors::in_case));
        }
        return Err(Refusal::Invalid(own_errors));
    };
    let (mut members, drawn) = match plan.sampling() {
        Some(_) if !own_errors.is_empty() => Err(own_errors),
        Some(sampling) => {
            uncertainty::members(&plan, sampling, files, limits).map(|(members, drawn)| (members, Some(drawn)))
        }
        None => listed_members(&plan, own_errors, files, limits).map(|members| (members, None)),
    }
    .map_err(Refusal::Invalid)?;
    let unused = files.unused(members.iter().map(|member| &member.case));
    let shared = unused.iter().chain(drawn.iter().flat_map(|drawn| &drawn.warnings));
    members[0].case.warnings.extend(shared.cloned());
    Ok(CheckedStudy { name: plan.name, members, drawn })
}

/// Those of a convergence study or a sweep.
fn listed_members(
    plan: &Plan,
    own: Vec<InputError>,
    files: &Files,
    limits: &Limits,
) -> Result<Vec<Member>, Vec<InputError>> {
    let (mut errors, mut members) = (MemberErrors::new(plan, own), Vec::new());
    for index in 0..plan.count() {
        if let Some(case) = errors.note(index, case::from_value(&plan.case(index), files, limits)) {
            if let Err(error) = fit_together(&case, plan.count(), limits) {
                errors.own.push(error);
                break;
            }
            members.push(Member { parameters: plan.parameters(index), case });
        } else if errors.are_enough() {
            break;
        }
    }
    errors.finish().map(|()| members)
}

/// Whether so many members like this one can be held.
fn fit_together(member: &Case, count: usize, limits: &Limits) -> Result<(), InputError> {
    if member.footprint.saturating_mul(count) <= limits.values.saturating_mul(BYTES_PER_VALUE) {
        return Ok(());
    }
    let detail = format!("its {count} members of {} bytes each are too large to hold together", member.footprint);
    Err(InputError::new("", format!("{detail}; split the study, or raise --max-values")))
}

/// The table of a study that `parse` took, with one outcome per member. It reads files and may take a while.
pub fn tabulate(study_json: &[u8], drawn: Option<&Drawn>, outcomes: &[Outcome]) -> io::Result<Table> {
    let limits = Limits {
        nesting: usize::MAX,
        points: usize::MAX,
        study_members: usize::MAX,
        name: usize::MAX,
        ..Limits::default()
    };
    let document = Document::read(study_json, &limits).map_err(io::Error::other)?;
    let (plan, errors) = Plan::read(&document, &limits);
    let plan = plan.ok_or_else(|| io::Error::other(Refusal::Invalid(errors)))?;
    if let Some((sampling, drawn)) = plan.sampling().zip(drawn) {
        return Ok(uncertainty::tabulate(&plan, sampling, drawn, outcomes));
    }
    let (mut rows, mut solved) = (Vec::new(), Vec::new());
    for (index, outcome) in outcomes.iter().enumerate().take(plan.count()) {
        let mut row = table::MemberRow::new(index, outcome, plan.parameters(index));
        if let Some(folder) = &outcome.folder
            && let Some(summary) = row.or_note(results::read(folder))
        {
            results::add(&mut row, &summary, &plan, index);
            // Only a convergence study has this column. A sweep keeps no summary, which bounds its memory.
            solved.extend(row.number("cells").map(|cells| SolvedMember { row: index, cells, folder, summary }));
        }
        rows.push(row);
    }
    let orders = plan.is_convergence().then(|| convergence::complete(&mut rows, &solved, plan.tolerance()));
    let warnings = orders.iter().flat_map(|orders| negative_orders::explain(&rows, orders)).collect();
    Ok(Table { warnings, ..Table::new(rows, orders) })
}
