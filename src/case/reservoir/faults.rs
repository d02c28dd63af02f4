//! Turns a deck's faults, which are zigzags of cell faces, into the surfaces of cracks.

use std::collections::BTreeMap;

use indexmap::IndexMap;

use super::{
    SimulatorRun,
    grid::CornerPointGrid,
    sticks::{self, Link, Panel, Triangle},
};
use crate::{
    case::{
        files::{
            DataFile, Location,
            crack_record::CrackRecord,
            fault_deck::{self, FaceRecord},
        },
        keys::{CrackKeys, MapFileKeys, TextFileKeys},
        reader::Node,
        text::{alternatives, quoted},
    },
    wording::named,
};

/// A stair of faces steps aside by at most so many cells from one layer to the next.
const WIDEST_STEP: usize = 3;

/// A fault of which the active cells leave under this share gets a warning.
const NOTABLE_CUT: f64 = 0.9;

#[derive(Default)]
struct Faces {
    /// Between each two pillars, the first and the last layer that is named.
    upright: BTreeMap<Link, [usize; 2]>,
    /// The cells whose top (0) or base (1) is named.
    level: Vec<([usize; 3], usize)>,
    /// Another fault that has named some of its faces before.
    shares_with: Option<String>,
}

/// Those that the entry picks. The cells beside them are fitted to their surfaces.
pub fn read(file: &DataFile, entry: &Node, run: &SimulatorRun) -> Option<Vec<CrackRecord>> {
    let idle = [CrackKeys::unit, CrackKeys::ignore, MapFileKeys::crs, TextFileKeys::decimal, TextFileKeys::encoding];
    entry.forbid(&idle, "does not go with a deck, whose faults lie on the reservoir's grid; remove it");
    let extension = entry.or(CrackKeys::extend, 0.0, Node::quantity);
    let (deck, grid) = (fault_deck::read(file)?, &run.grids.all[0]);
    let listed = run.active.listed[0].shape;
    if let Some([i, j, k]) = deck.shape.filter(|&shape| shape != grid.shape && shape != listed) {
        let detail = format!("has {i} × {j} × {k} cells, unlike {}; give the deck of that run", run.grid_file.name);
        return file.refuse(Location::Whole, detail);
    } else if deck.records.is_empty() {
        return file.refuse(Location::Whole, "has no FAULTS in its GRID section; name the file that has them");
    }
    let faults = entry.get(CrackKeys::file)?.accept(gather(&deck.records, grid, listed))?;
    let pick = |item: &Node| match item.text()? {
        name if faults.contains_key(name) => Some(name.to_owned()),
        _ => item.expected(&format!("a fault of the deck: {}", alternatives(faults.keys().take(50)))),
    };
    let picked = entry.optional(CrackKeys::names, |node| match node.each(pick)? {
        names if names.is_empty() => node.expected("a list of one or more names"),
        names => Some(names),
    })?;

    // All faults are smoothed together, so that those which meet still do, whichever are picked.
    let (is_active, heights) = (run.activity(), [run.bounds.min.z, run.bounds.max.z]);
    let as_named = Vec::from_iter(faults.values().map(|faces| panels(grid, faces, |_| true, [f64::MIN, f64::MAX])));
    let panels = Vec::from_iter(faults.values().map(|faces| panels(grid, faces, |cell| is_active[cell], heights)));
    let on_pillars =
        |(faces, panels): (&Faces, &Vec<Panel>)| if is_stepped(faces) { Vec::new() } else { panels.clone() };
    let traces = Vec::from_iter(faults.values().zip(&panels).map(on_pillars).map(sticks::Traces::new));
    let (pillars, extension) = (sticks::smoothed_pillars(grid, &traces), extension?);
    let (mut records, mut bridged, mut empty, mut cut) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let height = |panels: &[Panel]| panels.iter().flat_map(|it| it.spans).map(|[low, high]| high - low).sum::<f64>();
    for ((((name, faces), panels), traces), as_named) in faults.iter().zip(&panels).zip(&traces).zip(&as_named) {
        if picked.as_ref().is_some_and(|picked| !picked.contains(name)) {
            continue;
        } else if let Some(other) = &faces.shares_with {
            file.warn(Location::Whole, format!("{} names faces of {}, which keeps them", quoted(name), quoted(other)));
        }
        cut.extend((height(panels) < NOTABLE_CUT * height(as_named)).then_some(name));
        let triangles = if panels.is_empty() {
            level_faces(grid, faces)
        } else if is_stepped(faces) {
            let (triangles, scatter) = sticks::plane(grid, panels, extension);
            let scatter = format!("{scatter:.0} {}", entry.units().length);
            file.warn(Location::Whole, format!(
                "{} steps from layer to layer, so it is taken as a plane, which misses its faces by {scatter} or so; cells \
                 reach through it, so check its pressures",
                quoted(name)
            ));
            triangles
        } else {
            run.moved_pillars.borrow_mut().extend(traces.pillars().map(|at| (at, pillars[&at])));
            bridged.extend(traces.is_bridged.then_some(name));
            traces.surface(&pillars, extension)
        };
        if triangles.is_empty() {
            empty.push(name);
            continue;
        }
        records.push(CrackRecord {
            points: triangles.as_flattened().iter().map(|&corner| corner.into()).collect(),
            triangles: (0..triangles.len()).map(|index| [0, 1, 2].map(|corner| 3 * index + corner)).collect(),
            ..CrackRecord::new(name, Location::Whole)
        });
    }
    let warnings = [
        (bridged, "a face is missing where it steps aside, and was added"),
        (empty, "no area, so it is left out"),
        (cut, "cut back to the heights of the active cells; \"extend\" makes it taller"),
    ];
    for (names, detail) in warnings.map(|(names, detail)| (named("fault", names), detail)) {
        names.inspect(|names| file.warn(Location::Whole, format!("{names}: {detail}")));
    }
    if records.is_empty() {
        file.refuse(Location::Whole, "has no fault with any area; check its FAULTS")
    } else {
        Some(records)
    }
}

/// `listed` is the shape by which the deck counts, which with dual porosity has each layer twice.
fn gather(
    records: &[FaceRecord],
    grid: &CornerPointGrid,
    listed: [usize; 3],
) -> Result<IndexMap<String, Faces>, String> {
    let (mut faults, mut owners, mut count) =
        (IndexMap::<String, Faces>::new(), BTreeMap::<Link, Vec<usize>>::new(), 0);
    for FaceRecord { fault, ranges, axis, is_upper, place } in records {
        let spans = [0, 1, 2].map(|axis| [ranges[axis][0].unwrap_or(1), ranges[axis][1].unwrap_or(listed[axis])]);
        if (0..3).any(|axis| !(1..=spans[axis][1]).contains(&spans[axis][0]) || spans[axis][1] > listed[axis]) {
            let [i, j, k] = listed;
            return Err(format!(
                "{place}: its indices must rise, within the grid's {i} × {j} × {k} cells; give the deck of that grid"
            ));
        } else if spans[*axis][0] != spans[*axis][1] {
            return Err(format!("{place}: its two indices across its face differ; give a record for each"));
        }
        let [is, js, mut ks] = spans.map(|span| span.map(|index| index - 1));
        ks = if ks[0] >= grid.shape[2] { ks.map(|k| k - grid.shape[2]) } else { [ks[0], ks[1].min(grid.shape[2] - 1)] };
        count += (is[1] - is[0] + 1) * (js[1] - js[0] + 1);
        if count > 8 * grid.cell_count() + 1000 {
            return Err(format!("{place}: FAULTS names more faces than the grid has; give each once"));
        }
        let (entry, end) = (faults.entry(fault.clone()), usize::from(*is_upper));
        let own = entry.index();
        entry.or_default();
        for (i, j) in (is[0]..=is[1]).flat_map(|i| (js[0]..=js[1]).map(move |j| (i, j))) {
            let link = match axis {
                0 => [[i + end, j], [i + end, j + 1]],
                1 => [[i, j + end], [i + 1, j + end]],
                _ => {
                    faults[own].level.push(([i, j, ks[0]], end));
                    continue;
                }
            };
            let owners = owners.entry(link).or_default();
            let mut left = ks[0]..ks[1] + 1;
            for &other in owners.iter().filter(|&&other| other != own) {
                let [from, to] = faults[other].upright[&link];
                if from < left.end && left.start <= to {
                    faults[own].shares_with = faults.get_index(other).map(|other| other.0.clone());
                    left = std::cmp::max_by_key(left.start..from, to + 1..left.end, |part| part.len());
                }
            }
            if left.is_empty() {
                continue;
            }
            let ks = [left.start, left.end - 1];
            owners.extend((!owners.contains(&own)).then_some(own));
            let layers = faults[own].upright.entry(link).or_insert(ks);
            *layers = [layers[0].min(ks[0]), layers[1].max(ks[1])];
        }
    }
    Ok(faults)
}

/// Whether it dips by stepping from one row of pillars to the next.
fn is_stepped(faces: &Faces) -> bool {
    let steps = |(&[from, to], own): (&Link, &[usize; 2])| {
        let across = usize::from(from[0] != to[0]);
        let beside = |by: usize| [from, to].map(|at| [at[0] + by * (1 - across), at[1] + by * across]);
        let mut others = (1..=WIDEST_STEP).filter_map(|by| faces.upright.get(&beside(by)));
        others.any(|other| other[0] == own[1] + 1 || own[0] == other[1] + 1)
    };
    !faces.level.is_empty() || faces.upright.iter().any(steps)
}

/// Each reaches from the higher side's top to the lower side's base. A side whose cells have no thickness does not count.
///
/// Inactive cells may lie anywhere. They count only where neither side has others, and only within these `heights`.
fn panels(grid: &CornerPointGrid, faces: &Faces, is_active: impl Fn(usize) -> bool, heights: [f64; 2]) -> Vec<Panel> {
    let panel = |(&link, &[first, last]): (&Link, &[usize; 2])| {
        let [[i, j], to] = link;
        let before = if to[0] == i { i.checked_sub(1).map(|i| [i, j]) } else { j.checked_sub(1).map(|j| [i, j]) };
        let columns = [Some([i, j]).filter(|_| i < grid.shape[0] && j < grid.shape[1]), before];
        let of_column = |[i, j]: [usize; 2], counts: &dyn Fn(usize) -> bool| {
            let mut layers = (first..=last).filter(|k| counts((k * grid.shape[1] + j) * grid.shape[0] + i));
            let top = layers.next()?;
            let base = layers.next_back().unwrap_or(top);
            Some(link.map(|at| {
                let corner = at[0] - i + 2 * (at[1] - j);
                let [one, other] = [grid.height([i, j, top], corner), grid.height([i, j, base], corner + 4)];
                [one.min(other), one.max(other)].map(|height| height.clamp(heights[0], heights[1]))
            }))
        };
        let spans = |counts: &dyn Fn(usize) -> bool| {
            let sides = columns.into_iter().flatten().filter_map(|column| of_column(column, counts));
            sides
                .filter(|ends| ends.iter().any(|[low, high]| low < high))
                .reduce(|one, other| [0, 1].map(|end| [one[end][0].min(other[end][0]), one[end][1].max(other[end][1])]))
        };
        Some(Panel { link, spans: spans(&is_active).or_else(|| spans(&|_| true))? })
    };
    faces.upright.iter().filter_map(panel).collect()
}

/// A fault that runs along the layers needs no smoothing.
fn level_faces(grid: &CornerPointGrid, faces: &Faces) -> Vec<Triangle> {
    let triangles = |&([i, j, k], end): &([usize; 3], usize)| {
        let corners = grid.hexahedron((k * grid.shape[1] + j) * grid.shape[0] + i).0;
        [[0, 1, 3], [0, 3, 2]].map(|triangle| triangle.map(|corner| corners[corner + 4 * end]))
    };
    faces.level.iter().flat_map(triangles).collect()
}
