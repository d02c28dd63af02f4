//! Elements and weak forms: turns a model on a mesh into a [`System`].

pub mod bore;
mod boundary;
mod bulk;
pub mod chord;
pub mod conduit;
pub mod contact;
pub mod element;
pub mod face;
mod fields;
pub mod friction;
mod law;
pub mod nitsche;
pub mod nonlinear;
pub mod posedness;
mod published;
pub mod quadrature;
mod reservoir;
mod scheme;
mod source;
mod space;
mod system;
pub mod warnings;
mod wells;

use std::sync::Arc;

pub use fields::{Fields, Jet, Rows, elastic_stress};
pub use law::PointLaw;
pub use reservoir::ReservoirLoad;
pub use scheme::{ConduitReading, GaussColumn, GaussPoint, Reading, Scheme};
pub use space::{Space, split_mesh, unknown};
pub use system::{Load, Role, Source, System};

use crate::{
    control::Control,
    failure::Failure,
    linear::{CellMatrices, DofMap, Pencil, SolverGrid},
    mesh::{Block, Grid},
    model::{MeshPlan, Timeline},
};

/// A system, with what is needed to read its solution.
pub struct Assembly<'a, const D: usize> {
    pub system: System<D>,
    pub interface: Interface<'a, D>,
    /// Each well's density, as weights on the pressure's unknowns that sum to 1.
    pub wells: Vec<Vec<(u32, f64)>>,
    /// In the order of the system's.
    pub bores: Vec<bore::MeshedBore<D>>,
}

/// The scheme that couples the two sides of each crack.
pub enum Interface<'a, const D: usize> {
    Default(nitsche::Nitsche<'a, D>),
    Published(published::Published<'a, D>),
}

impl<const D: usize> Interface<'_, D> {
    pub fn nitsche(&self) -> Option<&nitsche::Nitsche<'_, D>> {
        if let Self::Default(scheme) = self { Some(scheme) } else { None }
    }

    pub fn scheme(&self) -> &dyn Scheme<D> {
        match self {
            Self::Default(scheme) => scheme,
            Self::Published(scheme) => scheme,
        }
    }
}

pub fn assemble<'a, const D: usize>(space: &'a Space<'a, D>, control: &Control) -> Result<Assembly<'a, D>, Failure> {
    let (model, mesh) = (space.model, space.mesh);
    let role = |unknown: usize| if unknown % (D + 1) == D { Role::Pressure } else { Role::Displacement };
    let mut roles: Vec<_> = (0..space.nodal_unknowns()).map(role).collect();
    let (mut patches, interface) = match model.method.enforcement {
        None => {
            let scheme = nitsche::Nitsche::new(space);
            roles.resize(roles.len() + scheme.conduits.unknowns, Role::Pressure);
            (scheme.patches(control)?, Interface::Default(scheme))
        }
        Some(enforcement) => {
            let scheme = published::Published::new(space, enforcement, control)?;
            roles.resize(scheme.unknowns(), Role::Interface);
            (scheme.patches(control)?, Interface::Published(scheme))
        }
    };

    let conduits = interface.nitsche().map(|scheme| &scheme.conduits);
    let bores =
        conduits.map(|conduits| bore::MeshedBore::all(space, conduits, control)).transpose()?.unwrap_or_default();
    let terms: Vec<_> =
        bores.iter().map(|bore| bore::BoreTerm::new(&bore.pieces, &model.wells[bore.well].control)).collect();
    let first_mean = roles.len();
    for (bore, term) in bores.iter().zip(&terms) {
        roles.resize(roles.len() + term.add_patches(&bore.pieces, roles.len(), &mut patches), Role::Interface);
    }
    let own_pressures = conduits.map(conduit::Conduits::pressures).unwrap_or_default();
    // The published schemes integrate the loads over the surrogate's two sides, as the paper does.
    let on_true_crack = model.method.enforcement.is_none();
    let boundary::BoundaryConditions { mut fixed, mut loads } =
        boundary::BoundaryConditions::new(space, roles.len(), &own_pressures, on_true_crack);
    let reservoir = ReservoirLoad::new(space, interface.scheme().gauss_points(), control)?;
    for node in (0..mesh.node_count()).filter(|&node| reservoir.is_some() && mesh.hanging.parents_of(node).is_empty()) {
        fixed[unknown::<D>(node as u32, D) as usize] = true;
    }
    let (mut wells, mut of_bores) = (Vec::new(), terms.iter());
    for well in &model.wells {
        control.check()?;
        if let Some(term) = well.bore().and_then(|_| of_bores.next()) {
            wells.push(term.weights.clone());
            loads.push(term.load());
        } else {
            let force = wells::weights(space, conduits, well);
            wells.push(force.clone());
            loads.push(Load {
                source: Source::Well,
                schedule: well.control.rate.clone(),
                force,
                prescribed: Vec::new(),
            });
        }
    }
    loads.retain(|load| !load.schedule.is_zero());

    let dofs = DofMap {
        grid: solver_grid(&mesh.grid),
        hanging: mesh.hanging.clone(),
        corners: mesh.corners.clone(),
        nodes: mesh.node_count(),
        unknowns: roles.len(),
        means: roles.len() - first_mean,
    };
    let (matrices, kinds): (Arc<dyn CellMatrices>, _) = if on_true_crack {
        let (matrices, kinds) = nitsche::WithSlivers::new(space);
        (Arc::new(matrices), kinds)
    } else {
        (space.bulk.clone(), space.kinds.clone())
    };
    let stalls_multigrid = matches!(model.mesh, MeshPlan::Given(_)) && model.is_nearly_incompressible();
    let pencil = Pencil { dofs, kinds, matrices, patches, stalls_multigrid };
    let contact = if let Interface::Default(scheme) = &interface {
        contact::Contact::new(scheme, reservoir.as_ref())
    } else {
        None
    };
    let has_dashpots = model.cracks.iter().any(|crack| crack.law.has_dashpots());
    let takes_many_solves =
        matches!(model.time, Timeline::Transient(_)) || model.cracks.iter().any(|crack| crack.law.is_nonlinear());
    let system = System {
        pencil,
        roles,
        fixed,
        loads,
        reservoir,
        bores: terms,
        initial_pressure: model.initial_pressure,
        nonlinear: contact.map(|contact| Box::new(contact) as _),
        has_dashpots,
        may_grow: !on_true_crack,
        is_eased: D == 3 && matches!(model.mesh, MeshPlan::Chosen(_)) && takes_many_solves,
    };
    Ok(Assembly { system, interface, wells, bores })
}

fn solver_grid<const D: usize>(grid: &Grid<D>) -> SolverGrid<D> {
    let roots = SolverGrid::new(grid.roots().widths().clone());
    match grid.leaves() {
        Some(leaves) => {
            let corners = leaves.iter().map(|leaf| [leaf.low, leaf.high()]).collect();
            roots.with_leaves(corners, Block::<D>::ROOT_WIDTH, &grid.corner_vertices())
        }
        None => roots,
    }
}
