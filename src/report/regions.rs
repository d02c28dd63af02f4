//! The true edges of the regions, for drawing.

use rustc_hash::FxHashMap;

use super::frame::RegionMesh;
use crate::{
    fem::Space,
    geometry::{Simplex, Vector, padded, parts_where},
    model::Model,
};

/// More facets than this, a few megabytes of `layout.json`, are thinned out to the detail of the mesh.
const MOST_FACETS: usize = 50_000;

/// The facets across which the region changes, each once. `owns` says whether a region draws the facet between two regions.
pub fn region_edges<const D: usize>(
    model: &Model<D>,
    owns: impl Fn(usize, [Option<usize>; 2]) -> bool + Sync,
) -> Vec<(usize, Vec<Simplex<D>>)> {
    let domain = model.window;
    let pieces = model
        .regions
        .iter()
        .enumerate()
        .flat_map(|(index, region)| region.shape.boundary(&domain).into_iter().map(move |piece| (index, piece)));
    let (regions, mut pieces): (Vec<_>, Vec<_>) = pieces.unzip();
    // The cracks that regions lie beside only cut the pieces.
    let cuts = model.regions.iter().flat_map(|region| region.shape.cuts());
    pieces.extend(cuts.map(|crack| crack.facets().copied().collect()));
    let parts = parts_where(&pieces, &domain, |piece, sides| {
        let [one, other] = sides.map(|side| model.region_at(&side));
        one != other && regions.get(piece).is_some_and(|&region| owns(region, [one, other]))
    });
    let by_piece = parts.chunk_by(|a, b| a.0 == b.0);
    by_piece.map(|parts| (regions[parts[0].0], parts.iter().map(|part| part.1).collect())).collect()
}

pub fn mesh<const D: usize>(space: &Space<'_, D>) -> RegionMesh {
    let (model, grid) = (space.model, &space.mesh.grid);
    // The later of two regions lies on top, so the edge between them is its boundary.
    let pieces = region_edges(model, |region, [one, other]| one.max(other) == Some(region));
    let is_dense = pieces.iter().map(|(_, facets)| facets.len()).sum::<usize>() > MOST_FACETS;
    // Vertex clustering (Rossignac and Borrel, 1993): the first point in a cell stands for all there, so it lies on the
    // true edge. Points on a side of the domain keep to themselves, so that the edge still reaches it.
    let cluster = |point: &Vector<D>| -> [u64; D] {
        let stand_in = |axis: usize| {
            let is_inner = (1e-9..1.0 - 1e-9).contains(&model.in_window(point)[axis]);
            if is_dense && is_inner { grid.centre(grid.cell_near(point))[axis] } else { point[axis] }
        };
        std::array::from_fn(|axis| stand_in(axis).to_bits())
    };
    let names = model.regions.iter().map(|region| region.name.clone()).collect();
    let mut mesh = RegionMesh { names, ..RegionMesh::default() };
    for (_, facets) in pieces {
        let mut known = FxHashMap::default();
        for facet in facets {
            let element: [u32; D] = std::array::from_fn(|corner| {
                let point = &facet.corners()[corner];
                *known.entry(cluster(point)).or_insert_with(|| {
                    mesh.points.push(padded(&(model.origin + point)));
                    mesh.points.len() as u32 - 1
                })
            });
            if (0..D).all(|corner| element[corner] != element[(corner + 1) % D]) {
                mesh.elements.extend(element);
            }
        }
    }
    mesh
}
