//! The faces that stand in for the cracks, and how they split the nodes at their vertices.

use std::{array::from_fn, sync::Arc};

use super::{Grid, links::Link};

pub struct Surrogate<const D: usize> {
    pub links: Vec<Link<D>>,
    /// In order of their vertices.
    pub sites: Vec<SurrogateVertex>,
    /// The 2^(D−1) sites of each link's face.
    face_sites: Vec<usize>,
}

/// A vertex of the surrogate.
pub struct SurrogateVertex {
    pub vertex: usize,
    /// In ascending order.
    pub cracks: Vec<usize>,
    /// For each cell around the vertex, by the corner that the vertex is to it, which copy of the node it takes.
    copy_of: [Option<u8>; 8],
}

impl SurrogateVertex {
    /// Where the node is whole, the surrogate ends.
    pub fn is_split(&self) -> bool {
        self.copy_of.contains(&Some(1))
    }

    /// Joins the cells around a vertex across every face that is not among `links`.
    pub fn new<const D: usize>(grid: &Grid<D>, vertex: usize, links: &[&Link<D>]) -> Self {
        let cells: [Option<usize>; 8] =
            from_fn(|corner| if corner < 1 << D { grid.cell_with_corner(vertex, corner) } else { None });
        let is_cut = |axis: usize, lower: Option<usize>| {
            links.iter().any(|link| link.face.axis == axis && Some(link.face.cells[0]) == lower)
        };
        let mut groups: [usize; 8] = from_fn(|corner| corner);
        for (upper, axis) in (0..1 << D).flat_map(|corner| (0..D).map(move |axis| (corner, axis))) {
            let lower = upper | 1 << axis;
            if lower != upper && cells[lower].and(cells[upper]).is_some() && !is_cut(axis, cells[lower]) {
                let (kept, merged) = (groups[lower].min(groups[upper]), groups[lower].max(groups[upper]));
                groups = groups.map(|group| if group == merged { kept } else { group });
            }
        }
        let earlier_groups =
            |group: usize| (0..group).filter(|&first| groups[first] == first && cells[first].is_some());
        let copy_of = from_fn(|corner| cells[corner].map(|_| earlier_groups(groups[corner]).count() as u8));
        let mut cracks: Vec<_> = links.iter().flat_map(|link| &link.face.crossings).map(|hit| hit.crack).collect();
        cracks.sort_unstable();
        cracks.dedup();
        Self { vertex, cracks, copy_of }
    }
}

impl<const D: usize> Surrogate<D> {
    /// A crack that only grazes a link counts once or not at all. A face that it crosses there and back stays
    /// if another branch ends on it, since that joint would leak without it.
    pub fn new(grid: &Grid<D>, mut links: Vec<Link<D>>) -> Self {
        for link in links.iter_mut().filter(|link| link.is_grazed() && link.normals.len() % 2 == 1) {
            link.keep_middle_crossing();
        }
        let whole = Self::of(grid, links);
        let is_spur = |link: usize| {
            whole.links[link].is_grazed() && whole.sites_of(link).iter().any(|&site| !whole.sites[site].is_split())
        };
        let spurs: Vec<bool> = (0..whole.links.len()).map(is_spur).collect();
        if !spurs.contains(&true) {
            return whole;
        }
        Self::of(grid, whole.links.into_iter().zip(spurs).filter_map(|(link, spur)| (!spur).then_some(link)).collect())
    }

    /// `links` are in order of their lower cell, then their axis.
    pub fn of(grid: &Grid<D>, links: Vec<Link<D>>) -> Self {
        let mut slots: Vec<(usize, usize)> = links.iter().flat_map(|link| link.face.vertices(grid)).zip(0..).collect();
        slots.sort_unstable();
        let (mut sites, mut face_sites, mut around) = (Vec::new(), vec![0; slots.len()], Vec::new());
        for group in slots.chunk_by(|a, b| a.0 == b.0) {
            around.clear();
            for &(_, slot) in group {
                face_sites[slot] = sites.len();
                around.push(&links[slot >> (D - 1)]);
            }
            sites.push(SurrogateVertex::new(grid, group[0].0, &around));
        }
        Self { links, sites, face_sites }
    }

    pub fn site(&self, vertex: usize) -> Option<&SurrogateVertex> {
        self.sites.binary_search_by_key(&vertex, |site| site.vertex).ok().map(|site| &self.sites[site])
    }

    /// The link from a cell to the next along an axis, if it is crossed.
    pub fn link(&self, lower: usize, axis: usize) -> Option<&Link<D>> {
        let found = self.links.binary_search_by_key(&(lower, axis), |link| (link.face.cells[0], link.face.axis));
        found.ok().map(|link| &self.links[link])
    }

    pub fn sites_of(&self, link: usize) -> &[usize] {
        &self.face_sites[link << (D - 1)..(link + 1) << (D - 1)]
    }

    /// The nodes at each cell's corners, and the vertex of each node beyond the grid's own.
    pub fn number_nodes(&self, grid: &Grid<D>) -> (Arc<[u32]>, Vec<u32>) {
        let offsets: Vec<usize> = (0..1 << D).map(|corner| grid.corner_vertex(0, corner)).collect();
        let (mut corners, row) = (Vec::with_capacity(grid.cell_count() << D), grid.shape()[0]);
        for start in (0..grid.cell_count()).step_by(row).map(|cell| grid.corner_vertex(cell, 0)) {
            for lowest in start..start + row {
                corners.extend(offsets.iter().map(|offset| (lowest + offset) as u32));
            }
        }
        let mut copies = Vec::new();
        for site in &self.sites {
            let first = grid.vertex_count() + copies.len();
            for (corner, copy) in site.copy_of.iter().enumerate() {
                if let (Some(copy @ 1..), Some(cell)) = (copy, grid.cell_with_corner(site.vertex, corner)) {
                    corners[(cell << D) + corner] = first as u32 + u32::from(copy - 1);
                }
            }
            let further = site.copy_of.iter().flatten().max().map_or(0, |&last| usize::from(last));
            copies.extend(std::iter::repeat_n(site.vertex as u32, further));
        }
        (corners.into(), copies)
    }
}
