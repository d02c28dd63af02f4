//! The uncertainty study: draws of uncertain values, and each fault's probability of failure over them.

mod distribution;
mod sampling;
mod statistics;
mod tabulation;

pub use sampling::{Drawn, Sampling};
pub use statistics::{Influence, Statistics};
pub use tabulation::tabulate;

use super::{Member, fit_together, plan::Plan};
use crate::{
    case::{self, Case, Files, Limits},
    failure::InputError,
};

/// A second case is read with each parameter at this share of its distribution, to see what it changes.
const OTHER_SHARE: f64 = 0.4871;

/// One for each solve.
pub fn members(
    plan: &Plan,
    sampling: &Sampling,
    files: &Files,
    limits: &Limits,
) -> Result<(Vec<Member>, Drawn), Vec<InputError>> {
    let read = |which: &str, values: &[f64]| -> Result<Case, _> {
        let mut json = plan.named_case(which);
        sampling.set(&mut json, values);
        case::from_value(&json, files, limits)
    };
    let medians = sampling.at_share(0.5);
    let mut case = read("", &medians).map_err(|errors| sampling.locate(errors, "with each parameter at its median"))?;
    let other = read("", &sampling.at_share(OTHER_SHARE)).or_else(|_| read("", &sampling.at_share(1.0 - OTHER_SHARE)));
    let (pointers, mut json) =
        (Vec::from_iter(sampling.parameters.iter().map(|it| it.pointer.as_str())), plan.named_case(""));
    let shared = other.ok().and_then(|other| {
        case::share_solve(&mut case, &other, &pointers, |take| {
            sampling.draw(true, |_, values| {
                sampling.set(&mut json, values);
                take(&json)
            })
        })
    });
    if let Some(drawn) = shared.transpose()? {
        return Ok((vec![Member { parameters: sampling.spelled(&medians), case }], drawn));
    }

    if sampling.samples > limits.study_members {
        let detail = format!(
            "asks for more solves than the limit of {}; draws share one only if they differ in nothing but the state in situ and \
             the friction of locked faults. Give fewer, or raise --max-study-members",
            limits.study_members
        );
        return Err(vec![InputError::new("/uncertainty/samples", detail)]);
    }
    fit_together(&case, sampling.samples, limits).map_err(|error| vec![error])?;
    let mut members = Vec::new();
    let drawn = sampling.draw(false, |draw, values| {
        read(&format!(" (draw {draw})"), values)
            .map(|case| members.push(Member { parameters: sampling.spelled(values), case }))
    })?;
    Ok((members, drawn))
}
