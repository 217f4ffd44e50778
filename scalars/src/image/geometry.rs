//! Points, affine maps and bounding boxes.

use std::ops::{Add, Sub};

use super::{Form, Image};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point(pub f64, pub f64);

impl Point {
    pub const ZERO: Point = Point(0.0, 0.0);

    /// The corners of the rectangle from zero to here.
    pub fn corners(self) -> [Point; 4] {
        [Point::ZERO, Point(self.0, 0.0), self, Point(0.0, self.1)]
    }

    pub fn half(self) -> Point {
        Point(self.0 / 2.0, self.1 / 2.0)
    }
}

impl Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        Point(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Point {
    type Output = Point;

    fn sub(self, other: Point) -> Point {
        Point(self.0 - other.0, self.1 - other.1)
    }
}

/// `[a, b, c, d, e, f]` maps `(x, y)` to `(a x + c y + e, b x + d y + f)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Matrix(pub [f64; 6]);

impl Matrix {
    pub fn translation(by: Point) -> Matrix {
        Matrix([1.0, 0.0, 0.0, 1.0, by.0, by.1])
    }

    pub(super) fn rotation(degrees: f64) -> Matrix {
        let (mut sine, mut cosine) = degrees.to_radians().sin_cos();
        // Quarter turns keep pixels aligned.
        if degrees % 90.0 == 0.0 {
            (sine, cosine) = (sine.round(), cosine.round());
        }
        Matrix([cosine, -sine, sine, cosine, 0.0, 0.0])
    }

    pub fn apply(self, Point(x, y): Point) -> Point {
        let [a, b, c, d, e, f] = self.0;
        Point(a * x + c * y + e, b * x + d * y + f)
    }

    /// This map and then the other.
    pub fn then(self, next: Matrix) -> Matrix {
        let ([a, b, c, d, e, f], [p, q, r, s, ..]) = (self.0, next.0);
        let Point(x, y) = next.apply(Point(e, f));
        Matrix([p * a + r * b, q * a + s * b, p * c + r * d, q * c + s * d, x, y])
    }
}

#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub low: Point,
    pub high: Point,
}

impl Bounds {
    #[inline]
    pub fn of(points: impl IntoIterator<Item = Point>) -> Bounds {
        let widen = |Bounds { low, high }, Point(x, y)| Bounds {
            low: Point(low.0.min(x), low.1.min(y)),
            high: Point(high.0.max(x), high.1.max(y)),
        };
        let mut points = points.into_iter();
        let first = points.next().unwrap_or(Point::ZERO);
        points.fold(Bounds { low: first, high: first }, widen)
    }

    pub fn size(self) -> Point {
        self.high - self.low
    }

    /// The box around all the shapes of an image, once `matrix` has moved them.
    pub fn of_image<I: Image>(image: &I, matrix: Matrix) -> Bounds {
        match image.form() {
            Form::Polygon(points, _) if points.len() > 2 => {
                Bounds::of(points.into_iter().map(|point| matrix.apply(point)))
            }
            Form::Ellipse(_) => {
                let (Point(x, y), [a, b, c, d, ..]) = (image.size().half(), matrix.0);
                let (middle, reach) = (matrix.apply(Point(x, y)), Point((a * x).hypot(c * y), (b * x).hypot(d * y)));
                Bounds { low: middle - reach, high: middle + reach }
            }
            Form::Layers { front, back, clipped: false } => {
                let layers = [front, back]
                    .map(|(layer, corner)| Bounds::of_image(&layer, Matrix::translation(corner).then(matrix)));
                Bounds::of(layers.into_iter().flat_map(|bounds| [bounds.low, bounds.high]))
            }
            Form::Transformed(inner, first) => Bounds::of_image(&inner, first.then(matrix)),
            _ => Bounds::of(image.size().corners().map(|corner| matrix.apply(corner))),
        }
    }
}
