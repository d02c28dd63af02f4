//! The nodes that lie between the corners of a larger cell, and take the mean of those: their parents.
//!
//! With `C` the matrix that fills in their values, a solution is `C y`, and the equations are `Cᵀ K C y = Cᵀ f`.

/// No parent hangs itself.
#[derive(Debug, Default)]
pub struct HangingNodes {
    /// Ascending.
    nodes: Vec<u32>,
    /// Where the parents of each node of the mesh start. Empty if none hangs.
    starts: Vec<u32>,
    parents: Vec<u32>,
}

impl HangingNodes {
    /// From some of `count` nodes, each with its parents. A node that stands twice keeps its first.
    pub fn new(count: usize, mut hanging: Vec<(u32, Vec<u32>)>) -> Self {
        hanging.sort_by_key(|(node, _)| *node);
        hanging.dedup_by_key(|(node, _)| *node);
        let mut all = Self::default();
        for (node, parents) in hanging {
            all.nodes.push(node);
            all.starts.resize(node as usize + 1, all.parents.len() as u32);
            all.parents.extend(parents);
        }
        if !all.nodes.is_empty() {
            all.starts.resize(count + 1, all.parents.len() as u32);
        }
        debug_assert!(all.parents.iter().all(|&parent| all.parents_of(parent as usize).is_empty()));
        all
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    /// Each with its parents.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &[u32])> {
        self.nodes.iter().map(|&node| (node as usize, self.parents_of(node as usize)))
    }

    /// Empty for a node that does not hang.
    #[inline]
    pub fn parents_of(&self, node: usize) -> &[u32] {
        self.starts.get(node..node + 2).map_or(&[], |ends| &self.parents[ends[0] as usize..ends[1] as usize])
    }

    /// The nodes whose mean a node is: itself, unless it hangs.
    #[inline]
    pub fn sources_of<'a>(&'a self, node: &'a u32) -> &'a [u32] {
        Some(self.parents_of(*node as usize))
            .filter(|parents| !parents.is_empty())
            .unwrap_or(std::slice::from_ref(node))
    }

    /// `C`, on a vector with `width` entries for each node.
    pub fn interpolate(&self, values: &mut [f64], width: usize) {
        for (node, parents) in self.iter() {
            for entry in 0..width {
                let sum: f64 = parents.iter().map(|&parent| values[parent as usize * width + entry]).sum();
                values[node * width + entry] = sum / parents.len() as f64;
            }
        }
    }

    /// `Cᵀ`, likewise.
    pub fn condense(&self, forces: &mut [f64], width: usize) {
        for (node, parents) in self.iter() {
            for entry in 0..width {
                let share = std::mem::take(&mut forces[node * width + entry]) / parents.len() as f64;
                parents.iter().for_each(|&parent| forces[parent as usize * width + entry] += share);
            }
        }
    }
}
