//! What lies ahead of a tip: another crack, its own, a side, or other rock.

use crate::{
    geometry::{Bounds, Vector, root},
    model::Model,
};

/// Nearer than this many cells to a crack or a side, a tip's factors cannot be read. If it is to advance from there, it joins.
const CLEARANCE: f64 = 2.0;
/// A segment ends this many cells into other rock, so that no layer is passed untested.
const INTO_LAYER: f64 = 4.0;

pub enum Room<const D: usize> {
    /// For all that was asked.
    Free,
    /// For this length.
    Limited(f64),
    /// The tip goes to this point of a crack or a side.
    Joins(Vector<D>),
}

/// A straight way from a tip.
pub struct Ray<const D: usize> {
    pub crack: usize,
    pub start: Vector<D>,
    pub direction: Vector<D>,
    /// The width of the cells there.
    pub cell: f64,
}

impl<const D: usize> Ray<D> {
    fn at(&self, distance: f64) -> Vector<D> {
        self.start + distance * self.direction
    }

    /// For a segment of at most this `length`.
    pub fn room(&self, model: &Model<D>, length: f64) -> Room<D> {
        let (clearance, own_rock) = (CLEARANCE * self.cell, model.formation_at(&self.at(0.5 * self.cell)));
        let around = Bounds::of(&[self.start, self.at(2.0 * length)]).grown(clearance);
        let near = Vec::from_iter(
            (0..model.cracks.len()).filter(|&crack| model.cracks[crack].shape.bounds().touches(&around)),
        );
        let mut free = length;
        for distance in
            (1..).map(|step| 0.5 * self.cell * f64::from(step)).take_while(|&it| it <= 2.0 * length + self.cell)
        {
            let point = self.at(distance);
            let on_cracks = near.iter().map(|&crack| (Some(crack), model.cracks[crack].shape.closest(&point).position));
            let on_sides = model.sides().map(|(axis, end, _)| (None, model.domain().side(axis, end).clamp(&point)));
            // One that the tip leaves behind, or runs beside, is none.
            let is_approached = |&(crack, foot): &(Option<usize>, Vector<D>)| {
                let (gap, at_first) = ((foot - point).norm(), (foot - self.start).norm());
                let at_first = crack
                    .filter(|&it| it != self.crack)
                    .map_or(at_first, |it| model.cracks[it].shape.distance(&self.start));
                gap < clearance && gap < at_first - 0.01 * distance && (foot - self.start).dot(&self.direction) > 0.0
            };
            if let Some((crack, foot)) = on_cracks.chain(on_sides).find(is_approached) {
                if distance <= self.cell {
                    return Room::Joins(self.meeting(model, crack, foot));
                }
                // One that grows too may come halfway.
                let is_coming = crack.is_some_and(|crack| model.cracks[crack].law.grows());
                free = free.min(if is_coming { 0.5 * distance } else { distance - 0.5 * self.cell });
                break;
            } else if !model.formation_at(&point).is_same(&own_rock) {
                free = free.min(distance + INTO_LAYER * self.cell);
            }
        }
        if free < length { Room::Limited(free) } else { Room::Free }
    }

    /// Where it meets a crack, or a side, that it passes near `foot`. That is `foot` itself, unless it crosses close by.
    fn meeting(&self, model: &Model<D>, crack: Option<usize>, foot: Vector<D>) -> Vector<D> {
        let ends = [self.at(0.1 * self.cell), self.at(3.0 * CLEARANCE * self.cell)];
        let normal = match crack {
            Some(crack) => model.cracks[crack].shape.closest(&foot).normal(),
            None => Vector::from_fn(|axis, _| f64::from(foot[axis] == 0.0 || foot[axis] == model.size[axis])),
        };
        let crossing = root(ends, |point| normal.dot(&(point - foot))).unwrap_or(foot);
        crack.map_or_else(
            || model.domain().clamp(&crossing),
            |crack| model.cracks[crack].shape.closest(&crossing).position,
        )
    }
}
