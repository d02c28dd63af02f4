//! The checks that a case or a study passes before it is queued or run.

use std::{io, path::Path};

use indexmap::{IndexMap, IndexSet};
use rayon::{ThreadPoolBuilder, prelude::*};

use super::{
    memory::Allowance,
    outlines::{CrackOutline, RegionOutline},
};
use crate::{
    case::{self, Case, Files, Limits, Refusal},
    control::Control,
    failure::{Failure, InputError},
    model::{AnyModel, MeshPlan, Model},
    simulate::{self, Size},
    study::{self, CheckedStudy},
};

/// Of a study's members that are refused, so many are named.
const MEMBERS_NAMED: usize = 20;

/// A case or a study that has been parsed.
pub enum Input {
    Case(Box<Case>),
    Study(CheckedStudy),
}

/// What is known about a case before it is solved.
pub struct Forecast {
    pub size: Size,
    /// None on a given mesh.
    pub tolerance: Option<f64>,
    pub warnings: Vec<String>,
}

impl Input {
    pub fn parse(json: &[u8], files: &Files, limits: &Limits) -> Result<Self, Refusal> {
        Ok(if study::is_study(json) {
            Self::Study(study::parse(json, files, limits)?)
        } else {
            Self::Case(Box::new(case::parse(json, files, limits)?))
        })
    }

    /// The case, or each member's.
    pub fn cases(&self) -> Vec<&Case> {
        match self {
            Self::Case(case) => vec![case],
            Self::Study(study) => study.members.iter().map(|member| &member.case).collect(),
        }
    }

    /// The data files that any of the cases read, each once.
    pub fn data_files(&self) -> io::Result<Vec<(String, Vec<u8>)>> {
        let files = self.cases().into_iter().flat_map(|case| &case.data_files).map(|(name, content)| (name, content));
        IndexMap::<_, _>::from_iter(files)
            .into_iter()
            .map(|(name, content)| Ok((name.clone(), content.to_vec()?)))
            .collect()
    }

    /// Refuses what does not fit in memory, or on the disk of the folder that the results would go to.
    pub fn fit(&self, allowance: &Allowance, folder: &Path) -> Result<Vec<Size>, Refusal> {
        let sizes = self.cases().into_iter().map(|case| allowance.fit(case).map_err(|error| vec![error]));
        let sizes = self.gather(sizes.collect())?;
        let largest = sizes.iter().max_by_key(|size| size.disk.bytes());
        let Some((excess, largest)) = simulate::disk::excess(disk_bytes(&sizes), folder).zip(largest) else {
            return Ok(sizes);
        };
        let InputError { pointer, detail } = largest.disk.refusal(&excess);
        Err(Refusal::Invalid(vec![match self {
            Self::Case(_) => InputError::new(pointer, detail),
            Self::Study(_) => {
                InputError::new(format!("/case{pointer}"), format!("over all {} members, {detail}", sizes.len()))
            }
        }]))
    }

    /// Checks the size of every case, and only then builds and checks their meshes.
    pub fn inspect(&self, allowance: &Allowance, folder: &Path, control: &Control) -> Result<Vec<Forecast>, Refusal> {
        let (cases, sizes, control) = (self.cases(), self.fit(allowance, folder)?, &allowance.bind(control.clone()));
        let build = || cases.par_iter().map(|case| mesh_warnings(case, control)).collect();
        // On the shared pool, a large study would hold up the checks of everyone else.
        let own_pool = ThreadPoolBuilder::new().num_threads(rayon::current_num_threads());
        let own_pool = matches!(self, Self::Study(_)).then(|| own_pool.build().ok()).flatten();
        let warnings = self.gather(own_pool.map_or_else(build, |pool| pool.install(build)))?;
        let forecast = |((case, size), warnings)| Forecast { size, tolerance: tolerance(case), warnings };
        Ok(cases.iter().copied().zip(sizes).zip(warnings).map(forecast).collect())
    }

    /// Every case's value, or the errors of those that have none.
    fn gather<T>(&self, checked: Vec<Result<T, Vec<InputError>>>) -> Result<Vec<T>, Refusal> {
        let refused: Vec<_> =
            checked.iter().enumerate().filter_map(|(index, one)| Some((index, one.as_ref().err()?))).collect();
        let mut errors = Vec::new();
        for (index, own) in refused.iter().take(MEMBERS_NAMED) {
            errors.extend(own.iter().map(|error| self.locate(*index, error)));
        }
        if refused.len() > MEMBERS_NAMED {
            errors.push(InputError::new("", format!("{} more members are refused", refused.len() - MEMBERS_NAMED)));
        }
        checked.into_iter().collect::<Result<_, _>>().map_err(|_| Refusal::Invalid(errors))
    }

    fn locate(&self, index: usize, error: &InputError) -> InputError {
        let Self::Study(study) = self else { return error.clone() };
        let parameters = serde_json::Value::from(study.members[index].parameters.clone());
        InputError::new(format!("/case{}", error.pointer), format!("in the member {parameters}: {}", error.detail))
    }
}

fn disk_bytes<'a>(sizes: impl IntoIterator<Item = &'a Size>) -> u64 {
    sizes.into_iter().map(|size| size.disk.bytes()).fold(0, u64::saturating_add)
}

fn tolerance(case: &Case) -> Option<f64> {
    fn of<const D: usize>(model: &Model<D>) -> Option<f64> {
        match &model.mesh {
            MeshPlan::Given(_) => None,
            MeshPlan::Chosen(choice) => Some(choice.tolerance),
        }
    }
    match &case.model {
        AnyModel::Plane(model) => of(model),
        AnyModel::Solid(model) => of(model),
    }
}

fn mesh_warnings(case: &Case, control: &Control) -> Result<Vec<String>, Vec<InputError>> {
    control.check().and_then(|()| simulate::inspect(case, control)).map_err(|failure| match failure {
        Failure::BadCase(errors) => errors,
        other => vec![InputError::new("", other.to_string())],
    })
}

/// What `poroshift check` and `POST /v1/validate` say about good input.
#[derive(Debug, serde::Serialize, utoipa::ToSchema)]
pub struct Validation {
    pub warnings: Vec<String>,
    /// On a chosen mesh, of its first pass. In a study, of the largest member.
    pub unknowns: u64,
    /// From `unknowns` to the most that a chosen mesh may reach, by `mesh.max_unknowns` and the memory that a job may
    /// take. On a given mesh both are `unknowns`.
    #[schema(min_items = 2, max_items = 2)]
    pub unknowns_range: [u64; 2],
    /// An estimate, for so many `unknowns`.
    pub memory_bytes: u64,
    /// An estimate of the result files, for so many `unknowns`. In a study, of all members together.
    pub disk_bytes: u64,
    /// Only for a study.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub members: Option<usize>,
    /// Only with `outlines=true`: the cracks that data files give. In a study, those of the first member.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub outlines: Option<Vec<CrackOutline>>,
    /// Only with `outlines=true`: each region, in the case's order.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub region_outlines: Option<Vec<RegionOutline>>,
}

impl Validation {
    pub fn new(input: &Input, forecasts: &[Forecast]) -> Self {
        let warnings: IndexSet<_> = forecasts.iter().flat_map(|forecast| &forecast.warnings).collect();
        let largest = |of: fn(&Size) -> u64| forecasts.iter().map(|one| of(&one.size)).max().unwrap_or_default();
        let unknowns = largest(|size| size.unknowns);
        Self {
            warnings: warnings.into_iter().cloned().collect(),
            unknowns,
            unknowns_range: [unknowns, largest(|size| size.most.map_or(size.unknowns, |[unknowns, _]| unknowns))],
            memory_bytes: largest(|size| size.memory.bytes()),
            disk_bytes: disk_bytes(forecasts.iter().map(|one| &one.size)),
            members: matches!(input, Input::Study(_)).then_some(forecasts.len()),
            outlines: None,
            region_outlines: None,
        }
    }
}
