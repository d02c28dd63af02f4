//! Wells whose source the mesh does not resolve, or that feed rock which a real well would not.

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    disjoint_sets::DisjointSets,
    fem::{
        face::FaceView,
        posedness::RockBlocks,
        source::{Density, lies_on},
        space::Space,
        wells::SourceRock,
    },
    model::{Bore, Crack, Well, WellShape},
    wording::{listed, named},
};

/// A source may end on a seal, so it reaches over one only within this share of its width.
const INSIDE: f64 = 0.98;
/// Wendland's density has under 1% of its volume beyond a plane that passes this share of the radius from its centre. That
/// fringe matters only to a conduit, which may take most of the rate, and to a closed block, which keeps all that it gets.
const CORE: f64 = 0.6;
/// A crack seals, and rock is tight, if it resists flow this many times more than the rock of the source.
const TIGHT: f64 = 10.0;

pub fn warnings<const D: usize>(space: &Space<'_, D>) -> Vec<Option<String>> {
    let wells = || space.model.wells.iter().filter(|well| well.bore().is_none());
    let (mut seals, mut in_tight_rock) = (Vec::new(), Vec::new());
    let is_uniform = space.has_one_rock() && space.mesh.faces.iter().all(|face| face.beds.is_empty());
    let (cracks, closing) = (&space.model.cracks, LazyCell::new(|| closing_cracks(space)));
    for well in wells() {
        let density = Density::new(well, &space.mesh.grid);
        let rock = (!is_uniform).then(|| SourceRock::new(space, &density));
        let mobility = rock.as_ref().map_or(space.element(0).rock.mobility.max(), |rock| rock.typical_mobility);
        let is_sealing = |transmissivity: f64| TIGHT * transmissivity * reach(well) < mobility;
        let meets = |crack: &Crack<D>, share: f64| !lies_on(well, crack) && density.meets(&crack.shape, share);
        let fringe_matters = |crack: usize| {
            matches!(well.shape, WellShape::Box(_))
                || cracks.iter().any(|crack| crack.law.is_conduit() && meets(crack, INSIDE))
                || closing.contains(&crack)
        };
        let is_cut_by = |&(index, crack): &(usize, &Crack<D>)| {
            crack.law.transmissivity.values().iter().copied().any(is_sealing)
                && meets(crack, INSIDE)
                && (meets(crack, CORE) || fringe_matters(index))
        };
        if let Some((_, crack)) = cracks.iter().enumerate().find(is_cut_by) {
            seals.push(format!("\"{}\" over \"{}\"", well.name, crack.name));
        } else if rock.as_ref().is_some_and(|rock| is_parted(space, &rock.open_cells(), is_sealing)) {
            seals.push(format!("\"{}\" over a tight bed", well.name));
        }
        in_tight_rock.extend(rock.filter(feeds_tight_rock).map(|_| &well.name));
    }
    vec![
        named("well", wells().filter(|well| !is_resolved(space, well)).map(|well| &well.name)).map(|names| {
            format!(
                "the mesh does not resolve {names}: the rate is exact, but the pressure within a few cells depends on the \
                 mesh; refine the mesh there, or widen the well to three cells"
            )
        }),
        listed(seals).map(|list| {
            format!(
                "a well's source reaches over a seal, and feeds both sides by their share of its volume, whatever their \
                 pressures: {list}; narrow or move the well, or give each side a well of its own"
            )
        }),
        named("well", in_tight_rock).map(|names| {
            format!(
                "the source of {names} reaches into rock that is over {TIGHT} times tighter than the rest of it, and forces \
                 fluid into that too; keep the well within the permeable rock"
            )
        }),
    ]
}

fn is_resolved<const D: usize>(space: &Space<'_, D>, well: &Well<D>) -> bool {
    let grid = &space.mesh.grid;
    match &well.shape {
        // The estimates count what a chosen mesh misses.
        _ if grid.leaves().is_some() => true,
        // A point source on a line has a bounded pressure.
        _ if D == 2 && space.model.cracks.iter().any(|crack| lies_on(well, crack)) => true,
        WellShape::Path { path, .. } | WellShape::Bore(Bore { path, .. }) => path.segments().all(|[from, to]| {
            // A cell's length along the path does not matter.
            let along = (to - from).try_normalize(0.0).unwrap_or(to - from);
            [from, to].iter().map(|point| grid.size(grid.locate(point))).all(|size| {
                reach(well)
                    >= 1.5 * size.zip_map(&along, |width, part| width * (1.0 - part * part).max(0.0).sqrt()).max()
            })
        }),
        WellShape::Box(bounds) => {
            bounds.size().component_div(&grid.size(grid.locate(&bounds.centre()))).min() >= 1.0 - 1e-9
        }
    }
}

/// The cracks that part two blocks, of which one touches no side that holds a pressure.
fn closing_cracks<const D: usize>(space: &Space<'_, D>) -> FxHashSet<usize> {
    let (mesh, blocks) = (space.mesh, RockBlocks::new(space.mesh));
    let sides = space.model.sides().filter(|(.., side)| side.pressure.is_some());
    let cells = sides.flat_map(|(axis, end, _)| mesh.grid.boundary_cells(axis, end));
    let drained: FxHashSet<usize> = cells.map(|cell| blocks.of(cell)).collect();
    let closes = |[one, other]: [usize; 2]| one != other && !(drained.contains(&one) && drained.contains(&other));
    let faces = mesh.faces.iter().filter(|face| closes(face.cells.map(|cell| blocks.of(cell))));
    faces.flat_map(|face| &face.crossings).map(|crossing| crossing.crack).collect()
}

fn reach<const D: usize>(well: &Well<D>) -> f64 {
    match &well.shape {
        WellShape::Path { radius, .. } | WellShape::Bore(Bore { radius, .. }) => *radius,
        WellShape::Box(bounds) => bounds.size().max(),
    }
}

/// Whether some of these cells, which are in ascending order, touch none of the others, or a thin seal lies between two.
fn is_parted<const D: usize>(space: &Space<'_, D>, cells: &[usize], is_sealing: impl Fn(f64) -> bool) -> bool {
    let (mesh, mut bodies, mut first_at) = (space.mesh, DisjointSets::new(cells.len()), FxHashMap::default());
    for (index, &cell) in cells.iter().enumerate() {
        for &node in mesh.nodes_of(cell) {
            bodies.join(index, *first_at.entry(mesh.vertex_of(node as usize)).or_insert(index));
        }
    }
    let is_thin_seal = |view: FaceView<'_, D>| {
        view.face.cells.iter().all(|cell| cells.binary_search(cell).is_ok()) && is_sealing(view.bed_transmissivity())
    };
    (1..cells.len()).any(|index| bodies.find(index) != bodies.find(0))
        || (0..mesh.faces.len()).map(|face| FaceView::new(space, face)).any(is_thin_seal)
}

/// Whether over 1% of the source lies in rock that is tight, but not so tight that it is left out.
fn feeds_tight_rock<const D: usize>(rock: &SourceRock<'_, D>) -> bool {
    let is_forced = |mobility: f64| f64::from(rock.is_open(mobility) && TIGHT * mobility < rock.typical_mobility);
    rock.integral(is_forced) > 0.01 * rock.integral(|_| 1.0)
}
