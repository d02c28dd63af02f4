//! `result.json`. Each list of numbers has one entry per output time.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Column;
use crate::model::Units;

/// The summary of a run. Each series has one entry per output time, and one entry in a steady case.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Summary {
    pub units: Units,
    pub times: Vec<f64>,
    /// With `time.start`: that of each time, in UTC. They have a time of day unless all are midnights.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub dates: Vec<String>,
    /// That of a 2D domain, if it has one. Rates, volumes, flows and moments are then totals.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub thickness: Option<f64>,
    /// In a steady case the one time is 0, and the volumes are rates.
    pub steady: bool,
    pub warnings: Vec<String>,
    /// For the cracks with friction: the earliest failure first, then the nearest to it.
    #[serde(default)]
    pub verdicts: Vec<Verdict>,
    pub probes: IndexMap<String, ProbeSummary>,
    pub cracks: IndexMap<String, CrackSummary>,
    pub wells: IndexMap<String, WellSummary>,
    /// Only with a reservoir simulator's results.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub reservoir: Option<ReservoirSummary>,
    pub mass_balance: MassBalance,
    pub solver: SolverSummary,
    /// Only on a mesh that the program chose.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub accuracy: Option<Accuracy>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[schema(as = FaultVerdict)]
pub struct Verdict {
    pub crack: String,
    /// Null if the fault holds to the end.
    #[schema(required)]
    pub first_failure_time: Option<f64>,
    /// With `time.start`, if it fails.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub first_failure_date: Option<String>,
    /// Only if its slip or its growth runs away.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub instability_time: Option<f64>,
    /// With `time.start`, if it does.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub instability_date: Option<String>,
    pub peak_coulomb_stress: Peak,
    /// On a chosen mesh: whether its peak lies within its error of 0, so that it may or may not fail.
    #[serde(default)]
    pub marginal: bool,
}

/// The extreme of a result over the whole run, between the outputs too.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Peak {
    pub value: f64,
    pub time: f64,
    /// With `time.start`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub date: Option<String>,
    /// Only on a crack.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub position: Option<Vec<f64>>,
}

impl Peak {
    /// A peak between the outputs counts only if it passes theirs by this share of its rise. Else it may be a level's noise.
    pub const DISTINCT: f64 = 1e-4;

    pub fn new(value: f64, time: f64) -> Self {
        Self { value, time, date: None, position: None }
    }

    /// The first output whose `height` is the largest.
    pub fn among(times: &[f64], series: &[f64], height: fn(f64) -> f64) -> Self {
        let output = (0..series.len())
            .fold(0, |best, next| if height(series[next]) > height(series[best]) { next } else { best });
        Self::new(series[output], times[output])
    }

    /// The largest in size of the outputs, and of what was found `between` them.
    pub fn in_size(times: &[f64], series: &[f64], between: Option<Self>) -> Self {
        let own = Self::among(times, series, f64::abs);
        between.filter(|other| (1.0 - Self::DISTINCT) * other.value.abs() > own.value.abs()).unwrap_or(own)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Accuracy {
    pub tolerance: f64,
    /// Whether the estimates of all the goals' results are within the tolerance. If not, a warning says why.
    pub met: bool,
    /// How many meshes were tried.
    pub passes: usize,
    /// By the JSON pointer of a result: its estimated largest error over all times, in its own unit.
    pub errors: IndexMap<String, f64>,
    /// The faults that may or may not fail, by the estimates.
    #[serde(skip)]
    pub marginal: Vec<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
pub struct ProbeSummary {
    pub pressure: Vec<f64>,
    pub displacement: Vec<Vec<f64>>,
    /// The change in total stress.
    pub stress: Vec<Stress>,
    /// The largest in size. Older results lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub peak_pressure: Option<Peak>,
}

impl ProbeSummary {
    /// Each component's key, its column in the tables, and its series.
    pub fn columns(&self, dimension: usize) -> Vec<(&'static str, String, Vec<f64>)> {
        let mut columns = vec![("pressure", "pressure".into(), self.pressure.clone())];
        for (axis, name) in Column::VECTOR[..dimension].iter().enumerate() {
            let series = self.displacement.iter().map(|it| it.get(axis).copied().unwrap_or_default());
            columns.push(("displacement", format!("displacement_{name}"), series.collect()));
        }
        let parts = |it: &Stress| [it.xx, it.yy, it.zz, it.xy, it.yz.unwrap_or_default(), it.xz.unwrap_or_default()];
        for (part, name) in Column::TENSOR[..2 * dimension].iter().enumerate() {
            columns.push(("stress", format!("stress_{name}"), self.stress.iter().map(|it| parts(it)[part]).collect()));
        }
        columns
    }
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize, ToSchema)]
pub struct Stress {
    pub xx: f64,
    pub yy: f64,
    pub zz: f64,
    pub xy: f64,
    /// Only in 3D.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub xz: Option<f64>,
    /// Only in 3D.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub yz: Option<f64>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
pub struct CrackSummary {
    pub flow_across: Vec<f64>,
    pub mean_opening: Vec<f64>,
    pub mean_slip: Vec<f64>,
    pub max_opening: Vec<f64>,
    pub max_slip: Vec<f64>,
    /// Where those two lie at each output, as points of the crack's tessellation.
    #[serde(skip)]
    pub peak_jump_points: Vec<[usize; 2]>,
    pub mean_normal_traction: Vec<f64>,
    pub mean_shear_traction: Vec<f64>,
    pub residuals: Residuals,
    /// By the percentage that is left out at each end.
    pub trimmed_residuals: IndexMap<String, Residuals>,
    /// Only under the strong scheme: how far its interface unknowns are from the law, relative to their size.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub closure_residual: Option<f64>,
    /// Only with friction.
    #[serde(flatten)]
    pub stability: Option<Stability>,
    /// When its slip or its growth first runs away. Null if neither does.
    #[serde(default)]
    pub instability_time: Option<f64>,
    /// With `time.start`, if one does.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub instability_date: Option<String>,
    /// Only with growth.
    #[serde(flatten)]
    pub growth: Option<Growth>,
    /// Only in 2D: each end that starts inside the rock.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tips: Option<Vec<TipSummary>>,
    /// Only in 3D: points along its rim inside the rock.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub rim: Option<RimSummary>,
    /// Only in 3D.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub area: Option<f64>,
    /// Only in 3D: the attitude of its summed area vectors, unless they cancel. It dips to the right of its strike.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub strike_degrees: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub dip_degrees: Option<f64>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
pub struct Growth {
    /// From end to end.
    pub length: Vec<f64>,
    /// Its polyline at the end of the run.
    pub path: Vec<Vec<f64>>,
    /// When a tip first reaches the toughness. Null if none does.
    pub first_growth_time: Option<f64>,
    /// With `time.start`, if one does.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub first_growth_date: Option<String>,
}

/// L² norms on the true crack at the last output time.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize, ToSchema)]
pub struct Residuals {
    pub flux_law: f64,
    pub flux_balance: f64,
    pub traction_law_normal: f64,
    pub traction_law_shear: f64,
    pub traction_balance_normal: f64,
    pub traction_balance_shear: f64,
}

impl Residuals {
    pub const NAMES: [&str; 6] = [
        "flux_law",
        "flux_balance",
        "traction_law_normal",
        "traction_law_shear",
        "traction_balance_normal",
        "traction_balance_shear",
    ];

    /// In the order of [`Residuals::NAMES`].
    pub fn values(&self) -> [f64; 6] {
        [
            self.flux_law,
            self.flux_balance,
            self.traction_law_normal,
            self.traction_law_shear,
            self.traction_balance_normal,
            self.traction_balance_shear,
        ]
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
pub struct Stability {
    pub max_coulomb_stress: Vec<f64>,
    pub slipping_fraction: Vec<f64>,
    /// Null if the fault holds to the end.
    pub first_failure_time: Option<f64>,
    /// With `time.start`, if it fails.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub first_failure_date: Option<String>,
    /// Only under rate and state.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub max_slip_rate: Vec<f64>,
    /// The largest of that, between the outputs too.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub peak_slip_rate: Option<Peak>,
    pub seismic_moment: Vec<f64>,
    /// As if all slip so far were one event; null without slip. In 2D only with a thickness.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub magnitude: Vec<Option<f64>>,
    /// The largest. Older results lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub peak_coulomb_stress: Option<Peak>,
    /// The least rise in pore pressure that makes it fail in situ, with the total stress held. Negative if it is past failure,
    /// and null if none does.
    #[serde(default)]
    pub pressure_to_slip: Option<f64>,
    /// The largest before any load.
    #[serde(skip)]
    pub in_situ_coulomb_stress: f64,
    /// The largest size of its change at any point and output, as it is judged.
    #[serde(skip)]
    pub largest_change: f64,
    /// Where the Coulomb stress peaks at each output, as a point of the crack's tessellation.
    #[serde(skip)]
    pub peak_points: Vec<usize>,
    /// The same for where it came nearest to failing, or first did.
    #[serde(skip)]
    pub failure_point: usize,
    /// The same for its peak over the whole run.
    #[serde(skip)]
    pub peak_point: usize,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
pub struct TipSummary {
    /// At the end of the run.
    pub position: Vec<f64>,
    /// Only with growth.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub positions: Vec<Vec<f64>>,
    /// Whether it is the crack's last point, not its first.
    #[serde(skip)]
    pub is_last: bool,
    /// Both are 0 once a tip has joined another crack or a side.
    pub k_i: Vec<f64>,
    pub k_ii: Vec<f64>,
    /// The share of each factor by which its formula may be off on this mesh, however little the next mesh changes it.
    #[serde(skip)]
    pub formula_errors: [f64; 2],
}

/// The stress intensity factors, by output time and then by point.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
pub struct RimSummary {
    pub positions: Vec<Vec<f64>>,
    pub k_i: Vec<Vec<f64>>,
    pub k_ii: Vec<Vec<f64>>,
    pub k_iii: Vec<Vec<f64>>,
    /// At each point, by how much each factor's formula may be off on this mesh.
    #[serde(skip)]
    pub formula_errors: Vec<[f64; 3]>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
pub struct WellSummary {
    /// That in its bore, or without one the mean under its source.
    pub pressure: Vec<f64>,
    /// Cumulative.
    pub volume: Vec<f64>,
    /// Positive injects. Results from before wells had it lack it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rate: Vec<f64>,
    /// The largest in size. Older results lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub peak_pressure: Option<Peak>,
    /// Only with a bore: each stretch of one rock, in order along it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub stretches: Vec<StretchSummary>,
    /// Only with a bore: each conduit that it meets.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub conduits: IndexMap<String, Intake>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
pub struct StretchSummary {
    /// Null outside all regions.
    pub region: Option<String>,
    /// Its two ends, or in 2D its one position.
    pub positions: Vec<Vec<f64>>,
    /// Only in 3D: those of its ends.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub measured_depths: Option<Vec<f64>>,
    #[serde(flatten)]
    pub intake: Intake,
}

/// What a part of a bore takes from it.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
pub struct Intake {
    pub rate: Vec<f64>,
    /// Cumulative.
    pub volume: Vec<f64>,
}

impl WellSummary {
    /// Those of the stretches and then of the conduits, each with the keys that lead to it from the well.
    pub fn intakes(&self) -> impl Iterator<Item = ([String; 2], &Intake)> {
        let stretches =
            self.stretches.iter().enumerate().map(|(index, it)| (["stretches".into(), index.to_string()], &it.intake));
        stretches.chain(self.conduits.iter().map(|(name, intake)| (["conduits".into(), name.clone()], intake)))
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
pub struct ReservoirSummary {
    /// The cells of a local refinement count in the place of their hosts.
    pub active_cells: usize,
    pub bulk_volume: f64,
    /// The sum over the cells of their bulk volume times their change in pressure.
    pub pressure_volume_integral: Vec<f64>,
    /// The most that a point of the map on the domain's top has sunk, and has risen.
    pub max_subsidence: Vec<f64>,
    pub max_uplift: Vec<f64>,
    #[serde(skip)]
    pub map: GroundMap,
}

#[derive(Clone, Debug, Default)]
pub struct GroundMap {
    /// Its x and its y.
    pub lines: [Vec<f64>; 2],
    /// By output time, then by point with x fastest.
    pub displacements: Vec<Vec<[f64; 3]>>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
pub struct MassBalance {
    pub injected: Vec<f64>,
    pub boundary_outflow: Vec<f64>,
    pub stored: Vec<f64>,
    pub relative_error: f64,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
pub struct SolverSummary {
    pub unknowns: usize,
    /// `steady`, `krylov`, `sdirk2`, or with a reservoir `static`.
    pub integrator: String,
    pub factorizations: usize,
    pub solves: usize,
    /// Of the iterative linear solver, over all solves; 0 with the direct one.
    pub iterations: usize,
    pub steps: usize,
    pub linear_residual: f64,
    pub seconds: Seconds,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize, ToSchema)]
pub struct Seconds {
    pub assemble: f64,
    pub factorize: f64,
    pub integrate: f64,
    pub write: f64,
    pub total: f64,
}
