//! Families of cases, and their joint table.

mod convergence;
mod input_errors;
mod negative_orders;
mod plan;
mod results;
mod table;
mod transfer;

use std::io;

use serde_json::{Map, Value};

pub use table::{Outcome, Table};

use crate::case::{self, Case, Document, Files, Limits, Refusal};
use convergence::SolvedMember;
use input_errors::MemberErrors;
use plan::Plan;

/// A study's members may together take so many bytes for each of `Limits::values`.
const BYTES_PER_VALUE: usize = 40;

/// A convergence study or a sweep whose members have all passed every check of a case.
pub struct CheckedStudy {
    pub name: Option<String>,
    pub members: Vec<Member>,
}

pub struct Member {
    /// What sets it apart: `cells`, or each swept pointer's value.
    pub parameters: Map<String, Value>,
    pub case: Case,
}

/// Whether a text is a study, not a case.
pub fn is_study(json: &[u8]) -> bool {
    case::has_any_key(json, &["case", "convergence", "sweep"])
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
    let mut errors = MemberErrors::new(&plan, own_errors);
    let (mut members, mut footprint) = (Vec::new(), 0_usize);
    for index in 0..plan.count() {
        if let Some(case) = errors.note(index, case::from_value(&plan.case(index), files, limits)) {
            footprint = footprint.max(case.footprint);
            members.push(Member { parameters: plan.parameters(index), case });
        }
        if footprint.saturating_mul(plan.count()) > limits.values.saturating_mul(BYTES_PER_VALUE) {
            errors.refuse_size(footprint);
            break;
        } else if errors.are_enough() {
            break;
        }
    }
    errors.finish().map_err(Refusal::Invalid)?;
    let unused = files.unused(members.iter().map(|member| &member.case));
    members.iter_mut().take(1).for_each(|first| first.case.warnings.extend_from_slice(&unused));
    Ok(CheckedStudy { name: plan.name, members })
}

/// The table of a study that `parse` took, with one outcome per member. It reads files and may take a while.
pub fn tabulate(study_json: &[u8], outcomes: &[Outcome]) -> io::Result<Table> {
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
