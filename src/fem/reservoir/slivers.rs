//! The scheme takes a sliver's stress at the centre of its cell, but the sliver lies by the nodes on the surrogate. So some of each
//! node's volume is handed to the node across the cell, with its load. The load that the scheme sees then has the true integral.

use crate::fem::{
    Space,
    face::{FaceView, JUMP_SIGNS},
};

/// No node hands over more of its volume.
const MOST_SHARE: f64 = 0.75;

pub struct Handover {
    from: usize,
    to: usize,
    /// Of all that `from` has.
    share: f64,
}

/// Between nodes that do not hang, in the cells that `count`. `volumes` are those of the nodes.
pub fn handovers<const D: usize>(
    space: &Space<'_, D>,
    volumes: &[f64],
    counts: impl Fn(usize) -> bool,
) -> Vec<Handover> {
    let (mesh, mut all, mut totals) = (space.mesh, Vec::new(), vec![0.0; volumes.len()]);
    for view in (0..mesh.faces.len()).map(|face| FaceView::new(space, face)) {
        let (axis, gap) = (view.face.axis, view.gap(&view.middle())[view.face.axis]);
        for (side, sign) in JUMP_SIGNS.into_iter().enumerate().filter(|&(side, _)| counts(view.face.cells[side])) {
            // What the cell gains. A sliver that it loses lies inside it, and so partly by its far nodes already.
            let (gain, nodes) = (-sign * gap, mesh.nodes_of(view.face.cells[side]));
            let inside = (-gain / view.element(side).size[axis]).clamp(0.0, 1.0);
            let volume = gain.abs() * (1.0 - inside) * view.area() / nodes.len() as f64;
            for near in (0..nodes.len()).filter(|corner| corner >> axis & 1 != side) {
                let ends = if gain > 0.0 { [near, near ^ 1 << axis] } else { [near ^ 1 << axis, near] };
                let [givers, takers] = ends.map(|corner| mesh.hanging.sources_of(&nodes[corner]));
                for (from, to) in
                    givers.iter().flat_map(|&from| takers.iter().map(move |&to| (from as usize, to as usize)))
                {
                    let share = volume / (givers.len() * takers.len()) as f64 / volumes[from];
                    if share > 0.0 && share.is_finite() {
                        totals[from] += share;
                        all.push(Handover { from, to, share });
                    }
                }
            }
        }
    }
    all.iter_mut().for_each(|it| it.share *= (MOST_SHARE / totals[it.from]).min(1.0));
    all
}

/// On the nodes' volumes, or on their integrals of a load.
pub fn hand_over(handovers: &[Handover], amounts: &mut [f64]) {
    let handed = Vec::from_iter(handovers.iter().map(|it| it.share * amounts[it.from]));
    for (&Handover { from, to, .. }, amount) in handovers.iter().zip(handed) {
        amounts[from] -= amount;
        amounts[to] += amount;
    }
}
