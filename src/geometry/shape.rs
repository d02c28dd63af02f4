//! A crack's true shape.

use super::{Bounds, Matrix, Vector};

/// A shape as a case gives it, in finite coordinates relative to the domain. The first three are 2D, the rest 3D.
#[derive(Clone, Debug)]
pub enum Outline<const D: usize> {
    Polyline(Vec<Vector<D>>),
    Arc { center: Vector<D>, radius: f64, start_degrees: f64, end_degrees: f64 },
    Spline(Vec<Vector<D>>),
    Polygon(Vec<Vector<D>>),
    Disc { center: Vector<D>, normal: Vector<D>, radius: f64 },
    Surface { vertices: Vec<Vector<D>>, triangles: Vec<[usize; 3]> },
}

/// The part of a crack that lies in the domain.
#[derive(Clone, Debug)]
pub struct Shape<const D: usize>;

/// A point on a crack.
#[derive(Clone, Copy, Debug)]
pub struct Foot<const D: usize> {
    pub position: Vector<D>,
    /// Its rows are the normal `n`, then the tangent `m` in 2D, or the strike and the dip in 3D.
    pub frame: Matrix<D>,
    /// The fraction of the length of the whole crack, as given, from its first point. 0 in 3D.
    pub along: f64,
}

/// An end of a 2D crack inside the rock, which is on no side of the domain.
#[derive(Clone, Copy, Debug)]
pub struct Tip<const D: usize> {
    pub foot: Foot<D>,
    /// The unit tangent that points out of the crack.
    pub outward: Vector<D>,
}

/// A crack cut into segments or triangles, for reporting.
#[derive(Clone, Debug)]
pub struct Sketch<const D: usize> {
    /// In 2D, in order along the crack.
    pub points: Vec<Foot<D>>,
    /// Each point's distance from the nearest end or rim (those on the domain's sides included), as a fraction
    /// of the length, or in 3D of twice the largest such distance. 0.5 on a closed crack.
    pub depths: Vec<f64>,
    pub elements: Vec<[usize; D]>,
}

impl<const D: usize> Shape<D> {
    /// Clips an outline to the domain, or says what is wrong with it and the remedy.
    pub fn new(_outline: Outline<D>, _domain: &Bounds<D>) -> Result<Self, String> {
        Ok(Self)
    }

    pub fn closest(&self, _position: &Vector<D>) -> Foot<D> {
        todo!()
    }

    /// Its length or area.
    pub fn measure(&self) -> f64 {
        todo!()
    }

    /// None in 3D.
    pub fn tips(&self) -> Vec<Tip<D>> {
        todo!()
    }

    /// Elements about as long as `spacing` asks at their place; an arc's many facets do not force small ones.
    pub fn sketch(&self, _spacing: &dyn Fn(&Vector<D>) -> f64) -> Sketch<D> {
        todo!()
    }
}

/// The pairs of shapes, earlier first, that share a stretch of line or a piece of surface.
pub fn overlaps<const D: usize>(_shapes: &[&Shape<D>]) -> Vec<[usize; 2]> {
    Vec::new()
}
