//! What happens along one crack.

use super::{
    chart::{AxisScale, ChartAxis, Figure, GREY, Line, Panel, Pen, Point, extent, format_number, series_colour},
    crack_quantity::{CrackQuantity, quantities},
    fault_map,
    options::PlotOptions,
    wording::{at_time, capitalized, in_words},
};
use crate::export::{Layout, ReadError, Results};

/// The panels of a crack's profile, each with its columns. A column that is in none gets a panel of its own.
const PANELS: [(&str, &[&str]); 9] = [
    ("pressure", &["crack_pressure", "pressure_plus", "pressure_minus", "pressure_jump"]),
    ("displacement jump", &["opening", "slip"]),
    ("normal traction", &["normal_traction", "normal_traction_plus", "normal_traction_minus"]),
    ("shear traction", &["shear_traction", "shear_traction_plus", "shear_traction_minus"]),
    ("flux across", &["flux", "flux_plus", "flux_minus"]),
    ("Coulomb stress", &["coulomb_stress"]),
    ("stress on the fault", &["effective_normal_stress", "shear_stress"]),
    ("|flux residual|", &["flux_law", "flux_balance"]),
    (
        "|traction residual|",
        &["traction_law_normal", "traction_law_shear", "traction_balance_normal", "traction_balance_shear"],
    ),
];
/// The most output times that one quantity is drawn at, so that their colours stay apart.
const MOST_TIMES: usize = 8;

pub fn figure(results: &Results, crack: usize, options: &PlotOptions) -> Result<Figure, ReadError> {
    let layout = &results.layout;
    let (output, limits) = (options.output(&layout.times)?, options.quantity_limits()?);
    let facets_at = |output: usize| -> Vec<_> {
        let cracks = layout.mesh_at(output).1;
        let facets = cracks.elements.chunks_exact(layout.dimension);
        facets.filter(|ring| cracks.crack_of_point[ring[0] as usize] as usize == crack).collect()
    };
    let unrolled_at = |output: usize| UnrolledCrack::new(layout, output, &facets_at(output));
    let read = |output: usize| {
        let (mut quantities, facets) = (quantities(results, output)?, facets_at(output));
        quantities.retain(|it| facets.iter().any(|ring| it.values[ring[0] as usize].is_finite()));
        if !quantities.iter().any(|quantity| quantity.name == "crack_pressure") {
            quantities.retain(|quantity| !quantity.name.starts_with("flow_along"));
        }
        options.pick(quantities, |quantity| &quantity.name)
    };
    let (quantities, name) = (read(output)?, &layout.cracks.names[crack]);
    let title = format!("Crack “{name}” {}", at_time(layout, output));
    if layout.dimension == 3 {
        return Ok(fault_map::figure(title, layout, &facets_at(output), quantities, limits));
    }

    let unrolled = unrolled_at(output);
    let mut figure = match (&options.quantity, quantities.first()) {
        (Some(_), Some(quantity)) => {
            let axis = ChartAxis { limits, ..ChartAxis::new(in_words(&quantity.name), &quantity.unit) };
            let outputs = if options.time.is_some() { vec![output] } else { spread(layout.times.len()) };
            let mut lines = Vec::new();
            for (rank, &output) in outputs.iter().enumerate() {
                // The yellow end of viridis is too faint for a line on white.
                let share = if outputs.len() == 1 { 0.3 } else { 0.88 * rank as f64 / (outputs.len() - 1) as f64 };
                let pen = Pen::new(colorous::VIRIDIS.eval_continuous(share).as_array(), 1.8);
                let when = at_time(layout, output).replace("at ", "");
                lines.push(
                    Line::new(unrolled_at(output).paths(&read(output)?[0].values, |value| value), pen).named(when),
                );
            }
            Figure::new(format!("{} along “{name}”", capitalized(&axis.name)), vec![unrolled.panel(axis, lines)])
        }
        _ => Figure::new(title, profiles(&unrolled, quantities)),
    };
    figure.notes.push(unrolled.note);
    Ok(figure)
}

/// Outputs spread evenly up to the last.
fn spread(count: usize) -> Vec<usize> {
    let shown = count.min(MOST_TIMES);
    (1..=shown).map(|rank| rank * count / shown - 1).collect()
}

fn profiles(unrolled: &UnrolledCrack, mut quantities: Vec<CrackQuantity>) -> Vec<Panel> {
    quantities.retain(|quantity| quantity.is_usual);
    let mut groups = Vec::new();
    for (title, names) in PANELS {
        // The strong scheme's unknowns stand beside the traces that they correspond to.
        let rank = |it: &CrackQuantity| names.iter().position(|name| *name == it.name.trim_start_matches("unknown_"));
        let mut group: Vec<_> = quantities.extract_if(.., |quantity| rank(quantity).is_some()).collect();
        group.sort_by_key(|quantity| (quantity.name.starts_with("unknown_"), rank(quantity)));
        groups.push((title.to_owned(), group));
    }
    groups.extend(quantities.into_iter().map(|quantity| (in_words(&quantity.name), vec![quantity])));
    groups.retain(|(_, group)| !group.is_empty());
    groups.sort_by_key(|(title, _)| title.starts_with('|'));
    groups.iter().map(|(title, group)| profile(unrolled, title, group)).collect()
}

/// A title between bars asks for magnitudes on a logarithmic axis.
fn profile(unrolled: &UnrolledCrack, title: &str, group: &[CrackQuantity]) -> Panel {
    let (magnitudes, mut axis) = (title.starts_with('|'), ChartAxis::new(title, &group[0].unit));
    let line = |(rank, quantity): (usize, &CrackQuantity)| {
        let paths = unrolled.paths(&quantity.values, |value| if magnitudes { value.abs() } else { value });
        // Curves that should agree get thinner, so that each shows on the one below.
        let pen = Pen::new(series_colour(rank), if magnitudes { 1.2 } else { (2.6 - 0.7 * rank as f64).max(1.2) });
        let name = legend_name(&quantity.name);
        Line::new(paths, if quantity.name.starts_with("unknown_") { pen.dashed() } else { pen }).named(name)
    };
    let lines: Vec<_> = group.iter().enumerate().map(line).collect();
    let values = lines.iter().flat_map(|line| line.paths.iter().flatten()).map(|point| point[1]);
    if magnitudes && let Some([least, most]) = extent(values.filter(|&value| value > 0.0)) {
        // Seven decades at most, since a residual passes through zero.
        axis.scale = AxisScale::Logarithmic;
        axis.limits[0] = (least < 1e-7 * most).then_some(1e-7 * most);
    }
    unrolled.panel(axis, lines)
}

/// Short, since the axis names the quantity.
fn legend_name(column: &str) -> String {
    match column.rsplit_once('_') {
        Some((_, side @ ("plus" | "minus"))) if column.starts_with("unknown_") => format!("unknown, {side}"),
        Some((_, side @ ("plus" | "minus"))) => format!("{side} side"),
        _ => in_words(column.trim_start_matches("traction_")),
    }
}

/// A 2D crack, unrolled.
struct UnrolledCrack {
    /// Each connected piece's points, with their distances from the crack's first point.
    pieces: Vec<Vec<(usize, f64)>>,
    axis: ChartAxis,
    note: String,
}

impl UnrolledCrack {
    fn new(layout: &Layout, output: usize, segments: &[&[u32]]) -> Self {
        let (cracks, unit) = (layout.mesh_at(output).1, &layout.units.length);
        let (mut pieces, mut length, mut share) = (Vec::<Vec<usize>>::new(), 0.0, 0.0);
        for [from, to] in segments.iter().map(|ends| [ends[0] as usize, ends[1] as usize]) {
            // The last segment of a closed crack runs back to its start.
            if cracks.along[to] <= cracks.along[from] {
                continue;
            }
            let ([x0, y0, _], [x1, y1, _]) = (cracks.points[from], cracks.points[to]);
            (length, share) = (length + (x1 - x0).hypot(y1 - y0), share + cracks.along[to] - cracks.along[from]);
            match pieces.last_mut() {
                Some(piece) if piece.last() == Some(&from) => piece.push(to),
                _ => pieces.push(vec![from, to]),
            }
        }
        let ends = [pieces.iter().flatten().next(), pieces.iter().flatten().last()];
        let [from, to] = ends.map(|end| end.map_or([0.0; 3], |&end| cracks.points[end]).map(format_number));
        let note =
            format!("from ({}, {}) to ({}, {}) {unit}; the plus side is on the left", from[0], from[1], to[0], to[1]);
        let measure = |point: usize| (point, cracks.along[point] * length / share);
        let pieces = pieces.into_iter().map(|piece| piece.into_iter().map(measure).collect()).collect();
        Self { pieces, axis: ChartAxis::new("distance along the crack", unit), note }
    }

    fn paths(&self, values: &[f64], shown: impl Fn(f64) -> f64) -> Vec<Vec<Point>> {
        let path = |piece: &Vec<(usize, f64)>| {
            piece.iter().map(|&(point, distance)| [distance, shown(values[point])]).collect()
        };
        self.pieces.iter().map(path).collect()
    }

    fn panel(&self, axis: ChartAxis, mut lines: Vec<Line>) -> Panel {
        if axis.name == "Coulomb stress" {
            let ends = extent(self.pieces.iter().flatten().map(|&(_, distance)| distance)).unwrap_or_default();
            let level = ends.map(|distance| [distance, 0.0]).into();
            lines.push(Line::new(vec![level], Pen::new(GREY, 1.0).dashed()).named("failure"));
        }
        Panel::chart(self.axis.clone(), axis, lines)
    }
}
