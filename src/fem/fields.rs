//! Small tensors over the pair `y = (u, p)`, so that a weak form reads as its formula.

use crate::{
    geometry::{Matrix, Vector},
    model::Rock,
};

/// One value for each field: `(u, p)`, their jumps, or a traction and minus a normal flux.
#[derive(Clone, Copy, Debug)]
pub struct Fields<const D: usize> {
    pub solid: Vector<D>,
    pub fluid: f64,
}

/// One vector for each field: the gradient `∇y`, or the flux `Φ` (total stress, then `(k/η) ∇p`).
#[derive(Clone, Copy, Debug)]
pub struct Rows<const D: usize> {
    pub solid: Matrix<D>,
    pub fluid: Vector<D>,
}

/// The fields and their gradient at a point.
#[derive(Clone, Copy, Debug)]
pub struct Jet<const D: usize> {
    pub value: Fields<D>,
    pub gradient: Rows<D>,
}

impl<const D: usize> Fields<D> {
    pub fn zero() -> Self {
        Self { solid: Vector::zeros(), fluid: 0.0 }
    }

    /// The values of one node.
    pub fn at_node(values: &[f64], node: usize) -> Self {
        let first = node * (D + 1);
        Self { solid: Vector::from_column_slice(&values[first..first + D]), fluid: values[first + D] }
    }

    /// 1 in one field, the pressure being field `D`.
    pub fn unit(field: usize) -> Self {
        Self { solid: Vector::from_fn(|axis, _| f64::from(axis == field)), fluid: f64::from(field == D) }
    }

    pub fn dot(&self, other: &Self) -> f64 {
        self.solid.dot(&other.solid) + self.fluid * other.fluid
    }

    /// With the vector part in components along the rows of `frame`.
    pub fn in_frame(&self, frame: &Matrix<D>) -> Self {
        Self { solid: frame * self.solid, fluid: self.fluid }
    }
}

impl<const D: usize> Rows<D> {
    pub fn zero() -> Self {
        Self { solid: Matrix::zeros(), fluid: Vector::zeros() }
    }

    /// `Φ n`, or the derivative `(Δ·∇) y`.
    pub fn along(&self, direction: &Vector<D>) -> Fields<D> {
        Fields { solid: self.solid * direction, fluid: self.fluid.dot(direction) }
    }

    /// `Φ : ∇v`
    pub fn contract(&self, other: &Self) -> f64 {
        self.solid.dot(&other.solid) + self.fluid.dot(&other.fluid)
    }
}

impl<const D: usize> Jet<D> {
    pub fn zero() -> Self {
        Self { value: Fields::zero(), gradient: Rows::zero() }
    }

    /// Fixed values times a scalar function with this value and gradient.
    pub fn product(fields: &Fields<D>, value: f64, gradient: &Vector<D>) -> Self {
        let rows = Rows { solid: fields.solid * gradient.transpose(), fluid: gradient * fields.fluid };
        Self { value: *fields * value, gradient: rows }
    }

    /// `y + (Δ·∇) y`
    pub fn shifted(&self, gap: &Vector<D>) -> Fields<D> {
        self.value + self.gradient.along(gap)
    }

    /// `Φ(y)`
    pub fn flux(&self, rock: &Rock<D>) -> Rows<D> {
        let pore_stress = Matrix::from_diagonal_element(rock.biot * self.value.fluid);
        Rows {
            solid: elastic_stress(rock, &self.gradient.solid) - pore_stress,
            fluid: rock.mobility.component_mul(&self.gradient.fluid),
        }
    }
}

/// `λ tr(ε) I + 2 G ε`
pub fn elastic_stress<const D: usize>(rock: &Rock<D>, gradient: &Matrix<D>) -> Matrix<D> {
    (gradient + gradient.transpose()) * rock.shear_modulus + Matrix::from_diagonal_element(rock.lame * gradient.trace())
}

/// Gives a struct of vectors the operations of a vector, member by member.
macro_rules! vector_space {
    ($name:ident { $($member:ident),+ }) => {
        impl<const D: usize> std::ops::Add for $name<D> {
            type Output = Self;
            fn add(self, other: Self) -> Self {
                Self { $($member: self.$member + other.$member),+ }
            }
        }

        impl<const D: usize> std::ops::Sub for $name<D> {
            type Output = Self;
            fn sub(self, other: Self) -> Self {
                Self { $($member: self.$member - other.$member),+ }
            }
        }

        impl<const D: usize> std::ops::Mul<f64> for $name<D> {
            type Output = Self;
            fn mul(self, factor: f64) -> Self {
                Self { $($member: self.$member * factor),+ }
            }
        }

        impl<const D: usize> std::iter::Sum for $name<D> {
            fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
                terms.fold(Self::zero(), |sum, term| sum + term)
            }
        }
    };
}
pub(crate) use vector_space;

vector_space!(Fields { solid, fluid });
vector_space!(Rows { solid, fluid });
vector_space!(Jet { value, gradient });
