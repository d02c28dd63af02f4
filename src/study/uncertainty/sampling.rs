//! The draws: a Latin hypercube, with those that the case refuses drawn again.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use sha2::{Digest, Sha256};

use super::distribution::Distribution;
use crate::{
    case::{self, Key, Node, objects},
    failure::{InputError, pointer_to},
    study::{
        input_errors::in_case,
        plan::{self, Parameter, within},
    },
};

objects! {
    UncertaintyKeys {
        /// How many draws; 1000 by default.
        samples: json!({});
        /// Another seed gives other draws; 1 by default.
        seed: json!({});
        /// Distributions, by JSON pointers into the case.
        parameters: json!({}), required("the distribution of each uncertain value, by its JSON pointer into the case");
    }
}

const MOST_SAMPLES: usize = 100_000;
/// Of all parameters together.
const MOST_VALUES: usize = 2_000_000;
/// A study is refused once the case has refused this many draws for each that it has taken, and some more.
const MOST_REFUSALS: [usize; 2] = [4, 100];

pub struct Sampling {
    pub samples: usize,
    seed: usize,
    pub parameters: Vec<Parameter<Distribution>>,
}

/// The draws that a study's case has taken.
#[derive(Serialize, Deserialize)]
pub struct Drawn {
    /// For each draw, the value of each parameter in its distribution's unit.
    pub values: Vec<Vec<f64>>,
    /// Whether they all share one solve. If not, each has its own.
    pub is_shared: bool,
    pub warnings: Vec<String>,
}

impl Sampling {
    pub fn read(node: &Node, base: &Value) -> Option<Self> {
        node.object(UncertaintyKeys::ALL)?;
        let samples = node.or(UncertaintyKeys::samples, 1000, |node| node.whole(2));
        let seed = node.or(UncertaintyKeys::seed, 1, |node| node.whole(0));
        let parameters = node.need(UncertaintyKeys::parameters, |node| {
            let example = r#"{"/cracks/0/friction/coefficient": {"uniform": [0.5, 0.7]}}"#;
            let parameters = plan::parameters(node, base, example, Distribution::read)?;
            for Parameter { key, pointer, values } in &parameters {
                let is_gradient = base.pointer(pointer).is_some_and(case::is_gradient);
                let detail = if within(pointer, "/time") || within(pointer, "/units") {
                    "must be the same in all draws; sweep over it instead"
                } else if is_gradient && values.unit.is_empty() && within(pointer, "/in_situ") {
                    "replaces a gradient, which is told from a stress by its unit; give each value its unit"
                } else {
                    continue;
                };
                node.reader.error(&pointer_to(&node.pointer, key), detail);
            }
            Some(parameters)
        });
        let sampling = Self { samples: samples?, seed: seed?, parameters: parameters? };
        let most = MOST_SAMPLES.min(MOST_VALUES / sampling.parameters.len());
        if sampling.samples > most {
            return node.get(UncertaintyKeys::samples)?.refuse(format!("is more than the limit of {most}; give fewer"));
        }
        Some(sampling)
    }

    /// Each parameter's value that this share of its draws lies below.
    pub fn at_share(&self, share: f64) -> Vec<f64> {
        self.parameters.iter().map(|parameter| parameter.values.quantile(share)).collect()
    }

    pub fn set(&self, case: &mut Value, values: &[f64]) {
        self.parameters.iter().zip(values).for_each(|(it, &value)| it.set(case, it.values.spelled(value)));
    }

    /// By each parameter's key.
    pub fn spelled(&self, values: &[f64]) -> Map<String, Value> {
        self.parameters.iter().zip(values).map(|(it, &value)| (it.key.clone(), it.values.spelled(value))).collect()
    }

    /// Strictly between 0 and 1. From a hash, so that a seed gives the same draws in every release and on every machine, and a
    /// parameter's do not depend on the others.
    fn random(&self, parameter: usize, draw: usize, round: usize) -> f64 {
        let numbers = [self.seed, draw, round].map(|number| (number as u64).to_le_bytes());
        let hash = Sha256::new()
            .chain_update(numbers.as_flattened())
            .chain_update(&self.parameters[parameter].pointer)
            .finalize();
        ((u64::from_le_bytes(std::array::from_fn(|byte| hash[byte])) >> 24) as f64 + 0.5) / (1_u64 << 40) as f64
    }

    /// One parameter's share in each draw: one from each of as many equally likely parts as there are draws, in a random order.
    fn stratified(&self, parameter: usize) -> Vec<f64> {
        let mut parts = Vec::from_iter(0..self.samples);
        parts.sort_by_cached_key(|&part| self.random(parameter, part, 0).to_bits());
        parts.iter().map(|&part| (part as f64 + self.random(parameter, part, 1)) / self.samples as f64).collect()
    }

    /// Hands each draw to `take` with its number, until that takes it.
    pub fn draw(
        &self,
        is_shared: bool,
        mut take: impl FnMut(usize, &[f64]) -> Result<(), Vec<InputError>>,
    ) -> Result<Drawn, Vec<InputError>> {
        let shares: Vec<_> = (0..self.parameters.len()).map(|parameter| self.stratified(parameter)).collect();
        let (mut drawn, mut refusals) = (Drawn { values: Vec::new(), is_shared, warnings: Vec::new() }, 0);
        let (mut redrawn, mut reason) = (0, None);
        for draw in 0..self.samples {
            for round in 1.. {
                let value = |(index, shares): (usize, &Vec<f64>)| {
                    let share = if round == 1 { shares[draw] } else { self.random(index, draw, round) };
                    self.parameters[index].values.quantile(share)
                };
                let values = Vec::from_iter(shares.iter().enumerate().map(value));
                let Err(errors) = take(draw, &values) else {
                    drawn.values.push(values);
                    break;
                };
                (refusals, redrawn) = (refusals + 1, redrawn + usize::from(round == 1));
                if refusals > MOST_REFUSALS[0] * draw + MOST_REFUSALS[1] {
                    return Err(self.locate(errors, "most draws are refused, so narrow the distributions; in the last"));
                }
                reason = reason.or_else(|| errors.first().map(InputError::to_string));
            }
        }
        drawn.warnings.extend(reason.map(|reason| {
            format!(
                "{redrawn} of {} draws were refused and drawn again, so the distributions are cut off at what the case takes; \
                 the first for {reason}",
                self.samples
            )
        }));
        Ok(drawn)
    }

    /// Moves the errors of a draw's case to the places in the study that caused them. `which` says what draw that was.
    pub fn locate(&self, errors: Vec<InputError>, which: &str) -> Vec<InputError> {
        let locate = |error: InputError| {
            let is_unknown =
                |it: &&Parameter<_>| within(&it.pointer, &error.pointer) && error.detail.starts_with("unknown key");
            match self.parameters.iter().find(|it| within(&error.pointer, &it.pointer) || is_unknown(it)) {
                Some(it) => {
                    InputError::new(pointer_to("/uncertainty/parameters", &it.key), format!("{which}, {error}"))
                }
                None => in_case(error),
            }
        };
        errors.into_iter().map(locate).collect()
    }
}
