//! The covariance with which a script starts, for a robot that was not put down by hand.

use nalgebra::Matrix4;

/// Of correlations: the brick's floats and a rotation each leave far less rounding than this.
const ROUNDING: f64 = 1e-4;

/// Whether the matrix is finite, symmetric and positive semi-definite, but for rounding.
pub(crate) fn is_covariance(matrix: &Matrix4<f64>) -> bool {
    if !matrix.iter().all(|entry| entry.is_finite()) {
        return false;
    }
    // The units of the states differ by many orders, so judge the correlations.
    let scales = matrix.diagonal().map(|variance| match variance {
        0.0 => 1.0,
        _ => variance.abs().sqrt().recip(),
    });
    let correlations = matrix.component_mul(&(scales * scales.transpose()));
    (correlations - correlations.transpose()).amax() <= ROUNDING
        && (correlations + Matrix4::from_diagonal_element(ROUNDING)).cholesky().is_some()
}

/// The entries on and above the diagonal, row by row.
pub(crate) fn upper_triangle(matrix: &Matrix4<f64>) -> [f64; 10] {
    UPPER_TRIANGLE.map(|place| matrix[place])
}

pub(crate) fn from_upper_triangle(entries: [f64; 10]) -> Matrix4<f64> {
    let mut matrix = Matrix4::zeros();
    for (place, entry) in UPPER_TRIANGLE.into_iter().zip(entries) {
        matrix[place] = entry;
    }
    matrix.fill_lower_triangle_with_upper_triangle();
    matrix
}

const UPPER_TRIANGLE: [(usize, usize); 10] =
    [(0, 0), (0, 1), (0, 2), (0, 3), (1, 1), (1, 2), (1, 3), (2, 2), (2, 3), (3, 3)];
