//! Errors and residual norms against the mesh, on logarithmic axes with guide slopes.

use serde_json::Value;

use super::{
    chart::{AxisScale, ChartAxis, Figure, GREY, Line, Panel, Pen, Point},
    series::numbered_line,
    wording::{column_axis, in_words},
};
use crate::{report::Residuals, study::Table};

/// Each has two curves, and more would be hard to tell apart.
const MOST_CRACKS: usize = 8;

/// One column of the table, or else the errors and the six residual norms.
pub fn figure(study: &Table, orders: &Value, column: Option<&str>) -> Figure {
    let meshes = MeshSequence { study, cells: study.numbers("cells") };
    let with_order = |rank: usize, column: &str, name: String| {
        let order = orders[column].as_array().and_then(|orders| orders.iter().rev().find_map(Value::as_f64));
        let name = order.map_or(name.clone(), |order| format!("{name}: order {order:.2}").replace(" -", " −"));
        meshes.line(rank, column).named(name)
    };
    if let Some(column) = column {
        let (axis, lines) = (column_axis(study, column), vec![with_order(0, column, column_axis(study, column).name)]);
        let vanishes = orders.get(column).is_some() && !column.starts_with("probes.");
        let panel = if vanishes { meshes.vanishing(axis, lines) } else { Panel::chart(meshes.axis(), axis, lines) };
        return Figure::new("Convergence", vec![panel.titled(column)]);
    }

    let errors = ["pressure", "displacement"].into_iter().enumerate();
    let errors = errors.map(|(rank, field)| with_order(rank, &format!("{field}_error"), field.into())).collect();
    let errors = meshes.vanishing(ChartAxis::new("relative error", ""), errors);
    let mut figure = Figure::new("Convergence", vec![errors.titled("difference from the next finer mesh")]);
    let cracks =
        study.columns().filter_map(|column| column.strip_prefix("cracks.")?.strip_suffix(".residuals.flux_law"));
    let mut cracks: Vec<_> = cracks.collect();
    if cracks.len() > MOST_CRACKS {
        let note = format!("the first {MOST_CRACKS} cracks; pick another's column with the option \"quantity\"");
        figure.notes.push(note);
        cracks.truncate(MOST_CRACKS);
    }
    if let Some(first) = cracks.first() {
        figure.panels.extend(Residuals::NAMES.map(|norm| {
            let axis = ChartAxis::new("L² norm", study.unit(&format!("cracks.{first}.residuals.{norm}")));
            meshes.vanishing(axis, meshes.residuals(&cracks, norm)).titled(in_words(norm))
        }));
    }
    figure
}

struct MeshSequence<'a> {
    study: &'a Table,
    cells: Vec<f64>,
}

impl MeshSequence<'_> {
    fn axis(&self) -> ChartAxis {
        ChartAxis::new("cells along x", "").with_scale(AxisScale::LogarithmicAt(self.cells.clone()))
    }

    fn line(&self, rank: usize, column: &str) -> Line {
        let points = self.cells.iter().zip(self.study.numbers(column)).map(|(&cells, value)| [cells, value]);
        numbered_line(rank, points.filter(|point| point[1].is_finite()).collect())
    }

    /// One crack at every trimming, or several at two.
    fn residuals(&self, cracks: &[&str], norm: &str) -> Vec<Line> {
        let whole = |rank, crack: &str| self.line(rank, &format!("cracks.{crack}.residuals.{norm}"));
        let trimmed = |rank, crack: &str, percent: &str| {
            self.line(rank, &format!("cracks.{crack}.trimmed_residuals.{percent}.{norm}"))
        };
        if let [crack] = cracks {
            let (start, end) = (format!("cracks.{crack}.trimmed_residuals."), format!(".{norm}"));
            let percents = self.study.columns().filter_map(|column| column.strip_prefix(&start)?.strip_suffix(&end));
            let others =
                percents.zip(1..).map(|(percent, rank)| trimmed(rank, crack, percent).named(format!("{percent}%")));
            return [whole(0, crack).named("untrimmed")].into_iter().chain(others).collect();
        }
        let pair = |(rank, crack): (usize, &&str)| {
            let inner =
                trimmed(rank, crack, "5").named(if rank + 1 == cracks.len() { "dashed: 5% trimmed" } else { "" });
            [whole(rank, crack).named(*crack), Line { pen: inner.pen.dashed(), ..inner }]
        };
        cracks.iter().enumerate().flat_map(pair).collect()
    }

    /// A panel for what should tend to zero. Its guides start below the lowest value on the coarsest mesh.
    fn vanishing(&self, axis: ChartAxis, lines: Vec<Line>) -> Panel {
        let points = || lines.iter().flat_map(|line| line.paths.iter().flatten()).filter(|point| point[1] > 0.0);
        let by_place = |a: &&Point, b: &&Point| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1]));
        let (Some(&[coarsest, lowest]), Some(&[finest, _])) = (points().min_by(by_place), points().max_by(by_place))
        else {
            return Panel::chart(self.axis(), axis, lines);
        };
        let mut panel = Panel::chart(self.axis(), axis.with_scale(AxisScale::Logarithmic), Vec::new());
        for order in [1, 2].into_iter().filter(|_| finest > coarsest) {
            let end = [finest, 0.7 * lowest * (coarsest / finest).powi(order)];
            panel.lines.push(Line::new(vec![vec![[coarsest, 0.7 * lowest], end]], Pen::new(GREY, 1.0).dashed()));
            panel.labels.push((end, format!("order {order}")));
        }
        panel.lines.extend(lines);
        panel
    }
}
