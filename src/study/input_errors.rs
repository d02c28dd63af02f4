//! The errors of a study's members, each once and at its place in the study.

use indexmap::IndexMap;
use serde_json::Value;

use super::plan::{Plan, within};
use crate::failure::{InputError, pointer_to};

/// The search stops after so many members are refused, or so many different errors are found.
const ENOUGH: usize = 1000;

pub struct MemberErrors<'a> {
    plan: &'a Plan<'a>,
    pub own: Vec<InputError>,
    /// By pointer and detail: the first member with the error, and the count of those that have it.
    found: IndexMap<(String, String), (usize, usize)>,
    checked: usize,
    refused: usize,
}

pub fn in_case(error: InputError) -> InputError {
    InputError::new(format!("/case{}", error.pointer), error.detail)
}

impl<'a> MemberErrors<'a> {
    pub fn new(plan: &'a Plan, own: Vec<InputError>) -> Self {
        Self { plan, own, found: IndexMap::new(), checked: 0, refused: 0 }
    }

    /// Takes the members in their order, and gives back the case of one that has passed.
    pub fn note<T>(&mut self, member: usize, checked: Result<T, Vec<InputError>>) -> Option<T> {
        self.checked += 1;
        let Err(errors) = checked else { return checked.ok() };
        self.refused += 1;
        for InputError { pointer, detail } in errors.into_iter().map(|error| locate(self.plan, member, error)) {
            self.found.entry((pointer, detail)).or_insert((member, 0)).1 += 1;
        }
        None
    }

    pub fn are_enough(&self) -> bool {
        self.refused.max(self.found.len()) >= ENOUGH
    }

    pub fn finish(mut self) -> Result<(), Vec<InputError>> {
        if self.are_enough() && self.checked < self.plan.count() {
            self.own.push(InputError::new("", format!("only the first {} members were checked", self.checked)));
        }
        for ((pointer, mut detail), (member, count)) in self.found {
            if within(&pointer, "/case") && count < self.checked {
                let parameters: String =
                    Value::from(self.plan.parameters(member)).to_string().chars().take(300).collect();
                let others = if count > 1 { format!(" and {} more", count - 1) } else { String::new() };
                detail = format!("in the member {parameters}{others}: {detail}");
            }
            self.own.push(InputError::new(pointer, detail));
        }
        if self.own.is_empty() { Ok(()) } else { Err(self.own) }
    }
}

/// Moves an error of a member's case to the place in the study that caused it.
fn locate(plan: &Plan, member: usize, error: InputError) -> InputError {
    let InputError { pointer, detail } = &error;
    if plan.is_convergence() && pointer == "/mesh/cells" && detail.contains("memory") {
        return InputError::new(format!("/convergence/cells/{member}"), detail);
    }
    for (parameter, choice) in plan.choices(member) {
        let list = pointer_to("/sweep", &parameter.key);
        if within(&parameter.pointer, pointer) && detail.starts_with("unknown key") {
            return InputError::new(list, format!("{pointer}: {detail}"));
        } else if within(pointer, &parameter.pointer) {
            return InputError::new(format!("{list}/{choice}{}", &pointer[parameter.pointer.len()..]), detail);
        }
    }
    in_case(error)
}
