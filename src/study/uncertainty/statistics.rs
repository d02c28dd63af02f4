//! What the draws say together: probabilities, quantiles, and which parameters matter.

use indexmap::IndexMap;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// The normal distribution's 97.5th percentile.
const Z: f64 = 1.96;
/// Fewer draws tell nothing of which parameter matters.
const FEWEST_RANKED: usize = 16;

/// Only in an uncertainty study, over the draws that have been solved.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct Statistics {
    /// The output times.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub times: Vec<f64>,
    /// With `time.start`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub dates: Vec<String>,
    /// By crack, for each time: the share of the draws in which it has failed by then. The likeliest comes first.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub failure_probability: IndexMap<String, Vec<f64>>,
    /// Likewise: the sampling error, as the distance to the further end of Wilson's 95% interval.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub failure_probability_error: IndexMap<String, Vec<f64>>,
    /// By column.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub quantiles: IndexMap<String, Quantiles>,
    /// By the column of each peak: the parameters, the one that matters most first.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub sensitivity: IndexMap<String, Vec<Influence>>,
}

/// `p10` is the low one. A failure time is null if fewer draws fail.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Quantiles {
    pub p10: Option<f64>,
    pub p50: Option<f64>,
    pub p90: Option<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Influence {
    /// Its JSON pointer.
    pub parameter: String,
    /// The share of the result's variance that it explains alone. Sampling may leave one of 0 a little below that.
    pub share: f64,
    /// Spearman's: positive if the result rises with it.
    pub correlation: f64,
}

/// Of a share of so many draws.
fn sampling_error(share: f64, draws: usize) -> f64 {
    let weight = Z * Z / draws as f64;
    let half_width = (weight * share * (1.0 - share) + 0.25 * weight * weight).sqrt();
    (half_width + weight * (0.5 - share).abs()) / (1.0 + weight)
}

impl Statistics {
    /// `failures` are each draw's time for the crack, and infinite where it holds.
    pub fn add_fault(&mut self, name: &str, failures: &[f64]) {
        let share =
            |time: &f64| failures.iter().filter(|&failure| failure <= time).count() as f64 / failures.len() as f64;
        let shares: Vec<_> = self.times.iter().map(share).collect();
        let errors = shares.iter().map(|&share| sampling_error(share, failures.len())).collect();
        self.failure_probability_error.insert(name.into(), errors);
        self.failure_probability.insert(name.into(), shares);
    }

    /// Each column and each parameter has a value for each solved draw, or NaN where it has none.
    pub fn add_columns(&mut self, columns: &IndexMap<String, Vec<f64>>, parameters: &[(&str, Vec<f64>)]) {
        let all = parameters
            .iter()
            .map(|(key, values)| (*key, values))
            .chain(columns.iter().map(|(key, values)| (&**key, values)));
        self.quantiles = all.map(|(column, values)| (column.to_owned(), quantiles(values))).collect();
        let orders: Vec<_> = parameters.iter().map(|(key, values)| (*key, order(values), ranks(values))).collect();
        let is_ranked = |(column, values): &(&String, &Vec<f64>)| {
            let varies = values.len() >= FEWEST_RANKED && values.iter().any(|value| *value != values[0]);
            let is_peak = column.ends_with(".peak_coulomb_stress") || column.ends_with(".peak_pressure");
            is_peak && varies && values.iter().all(|value| value.is_finite())
        };
        let rank = |(column, values): (&String, &Vec<f64>)| {
            let own = ranks(values);
            let influence = |(key, order, ranks): &(&str, Vec<usize>, Vec<f64>)| {
                let correlation = correlation(&own, ranks);
                let share = if correlation.is_nan() { 0.0 } else { explained_share(values, order) };
                Influence {
                    parameter: (*key).into(),
                    share,
                    correlation: if correlation.is_nan() { 0.0 } else { correlation },
                }
            };
            let mut ranked: Vec<_> = orders.iter().map(influence).collect();
            ranked.sort_by(|a, b| b.share.total_cmp(&a.share));
            (column.clone(), ranked)
        };
        let peaks: Vec<_> = columns.iter().filter(is_ranked).collect();
        self.sensitivity = peaks.into_par_iter().map(rank).collect::<Vec<_>>().into_iter().collect();
    }
}

fn quantiles(values: &[f64]) -> Quantiles {
    let mut sorted: Vec<_> = values.iter().copied().filter(|value| !value.is_nan()).collect();
    sorted.sort_by(f64::total_cmp);
    let [p10, p50, p90] = [0.1, 0.5, 0.9].map(|share| {
        let place = share * sorted.len().checked_sub(1)? as f64;
        let (low, high) = (sorted[place.floor() as usize], sorted[place.ceil() as usize]);
        Some(low + place.fract() * (high - low)).filter(|value| value.is_finite())
    });
    Quantiles { p10, p50, p90 }
}

fn order(values: &[f64]) -> Vec<usize> {
    let mut order = Vec::from_iter(0..values.len());
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    order
}

/// About their mean. Equal values share theirs.
fn ranks(values: &[f64]) -> Vec<f64> {
    let (mut ranks, mut passed) = (vec![0.0; values.len()], 0);
    for equal in order(values).chunk_by(|&a, &b| values[a] == values[b]) {
        equal.iter().for_each(|&draw| ranks[draw] = passed as f64 + 0.5 * (equal.len() as f64 - values.len() as f64));
        passed += equal.len();
    }
    ranks
}

/// NaN if either is constant.
fn correlation(one: &[f64], other: &[f64]) -> f64 {
    let product = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    product(one, other) / (product(one, one) * product(other, other)).sqrt()
}

/// One less the variance within classes of a parameter over the whole variance. Unlike a correlation, it also sees a result that
/// peaks in the middle of the parameter's range, as with an azimuth. `order` sorts the draws by the parameter.
fn explained_share(values: &[f64], order: &[usize]) -> f64 {
    let squares = |draws: &[usize]| {
        let mean = draws.iter().map(|&draw| values[draw]).sum::<f64>() / draws.len() as f64;
        draws.iter().map(|&draw| (values[draw] - mean).powi(2)).sum::<f64>()
    };
    let classes = order.chunks(order.len().isqrt());
    let within = classes.clone().map(squares).sum::<f64>() / (order.len() - classes.len()) as f64;
    Some(1.0 - within / (squares(order) / (order.len() - 1) as f64))
        .filter(|share| share.is_finite())
        .unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sampling_error_reaches_the_ends_of_wilsons_interval() {
        // For 0 of 10 it runs up to 0.2775, and for 50 of 100 from 0.4038 to 0.5962.
        assert!((sampling_error(0.0, 10) - 0.2775).abs() < 1e-4);
        assert!((sampling_error(0.5, 100) - 0.0962).abs() < 1e-4);
    }

    #[test]
    fn a_parabola_is_explained_although_it_has_no_correlation() {
        let parameter = Vec::from_iter((0..900).map(|draw| f64::from(draw) - 449.5));
        let result = Vec::from_iter(parameter.iter().map(|value| value * value));
        assert!(explained_share(&result, &order(&parameter)) > 0.99);
        assert!(correlation(&ranks(&result), &ranks(&parameter)).abs() < 1e-12);
    }

    #[test]
    fn a_quantile_among_the_draws_that_hold_is_none() {
        let Quantiles { p10, p50, p90 } = quantiles(&[3.0, f64::INFINITY, 1.0, 2.0, f64::INFINITY, f64::NAN]);
        assert_eq!([p10, p50, p90], [Some(1.4), Some(3.0), None]);
    }
}
