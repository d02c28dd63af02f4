//! The faults of a study's members, each once and at its place in the study.

use indexmap::IndexMap;
use serde_json::Value;

use super::plan::{Kind, Plan, within};
use crate::{case::pointer_to, failure::InputError};

/// The search stops after so many members are refused, or so many different faults are found.
const ENOUGH: usize = 1000;

pub struct Faults<'a> {
    plan: &'a Plan<'a>,
    own: Vec<InputError>,
    /// By pointer and detail: the first member with the fault, and the count of those that have it.
    found: IndexMap<(String, String), (usize, usize)>,
    checked: usize,
    refused: usize,
}

pub fn in_case(fault: InputError) -> InputError {
    InputError::new(format!("/case{}", fault.pointer), fault.detail)
}

impl<'a> Faults<'a> {
    pub fn new(plan: &'a Plan, own: Vec<InputError>) -> Self {
        Self { plan, own, found: IndexMap::new(), checked: 0, refused: 0 }
    }

    pub fn pass(&mut self) {
        self.checked += 1;
    }

    pub fn add(&mut self, member: usize, faults: Vec<InputError>) {
        self.checked += 1;
        self.refused += 1;
        for fault in faults {
            let fault = self.locate(member, fault);
            self.found.entry((fault.pointer, fault.detail)).or_insert((member, 0)).1 += 1;
        }
    }

    pub fn are_enough(&self) -> bool {
        self.refused.max(self.found.len()) >= ENOUGH
    }

    pub fn refuse_size(&mut self, bytes: usize) {
        let count = self.plan.count();
        let detail = format!("its {count} members of {bytes} bytes each are too large to hold together");
        self.own.push(InputError::new("", format!("{detail}; split the study, or raise --max-values")));
    }

    fn locate(&self, member: usize, fault: InputError) -> InputError {
        if let Kind::Convergence(_) = self.plan.kind
            && fault.pointer == "/mesh/cells"
            && fault.detail.contains("memory")
        {
            return InputError::new(format!("/convergence/cells/{member}"), fault.detail);
        }
        for (parameter, choice) in self.plan.choices(member) {
            let list = pointer_to("/sweep", &parameter.key);
            if within(&parameter.pointer, &fault.pointer) && fault.detail.starts_with("unknown key") {
                return InputError::new(list, format!("{}: {}", fault.pointer, fault.detail));
            } else if within(&fault.pointer, &parameter.pointer) {
                return InputError::new(
                    format!("{list}/{choice}{}", &fault.pointer[parameter.pointer.len()..]),
                    fault.detail,
                );
            }
        }
        in_case(fault)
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
