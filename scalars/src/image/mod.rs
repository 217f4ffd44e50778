//! The geometry of `2htdp/image`. An image is a small tree node that knows its size, so making one
//! takes constant time, and nothing is rasterised until it is shown.
//!
//! The runtime keeps the nodes in its heap and the evaluator in [`Picture`]s. Both build them here,
//! through [`Image`], so they agree on every size.

pub mod colour;
mod geometry;
#[cfg(test)]
mod tests;

use std::f64::consts::PI;
use std::fmt::Debug;
use std::rc::Rc;

use geometry::Bounds;
pub use geometry::{Matrix, Point};

/// The advance of a character and the height of a line, for a font of size one. The font is
/// monospaced, so laying out text needs none of its data.
pub const CHARACTER_WIDTH: f64 = 0.602;
pub const LINE_HEIGHT: f64 = 1.17;

pub trait Image: Clone {
    /// Rows of red, green, blue and alpha bytes, with the colours multiplied by their alpha.
    type Pixels: Clone + Debug + PartialEq;

    fn new(size: Point, form: Form<Self>) -> Self;
    fn size(&self) -> Point;
    fn form(&self) -> Form<Self>;
}

/// What an image shows. Coordinates run right and down from its top left corner.
#[derive(Clone, Debug, PartialEq)]
pub enum Form<I: Image> {
    Rectangle(Paint),
    Ellipse(Paint),
    /// A polygon, or with two points a line.
    Polygon(Vec<Point>, Paint),
    Text {
        text: String,
        bold: bool,
        paint: Paint,
    },
    Bitmap(I::Pixels),
    /// Two images, each with its top left corner. If `clipped`, the front one is cut to the size of the whole.
    Layers {
        front: (I, Point),
        back: (I, Point),
        clipped: bool,
    },
    Transformed(I, Matrix),
}

/// A colour as `0xRRGGBBAA`, and above that zero to fill a shape or else the width of its outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Paint(pub u64);

impl Paint {
    pub const NONE: Paint = Paint(0);

    /// `opacity` is out of 255, and scales the colour's own.
    pub fn new(colour: u32, opacity: u8, outline: u8) -> Paint {
        let alpha = (colour & 0xFF) * u32::from(opacity) / 255;
        Paint(u64::from(outline) << 32 | u64::from(colour & !0xFF | alpha))
    }

    pub fn rgba(self) -> [u8; 4] {
        (self.0 as u32).to_be_bytes()
    }

    pub fn outline(self) -> Option<u8> {
        Some((self.0 >> 32) as u8).filter(|&width| width > 0)
    }
}

/// How two images line up: on each axis 0 by their starts, 1 by their middles, 2 by their ends, or 3
/// with the back one after the front one. The number is `horizontal + 4 * vertical`.
#[derive(Clone, Copy)]
pub struct Alignment(pub u8);

impl Alignment {
    /// Where the back image's corner goes, from the front one's.
    fn offset(self, front: Point, back: Point) -> Point {
        let along =
            |how: u8, front: f64, back: f64| if how == 3 { front } else { (front - back) * f64::from(how) / 2.0 };
        Point(along(self.0 % 4, front.0, back.0), along(self.0 / 4 % 4, front.1, back.1))
    }
}

/// A length in whole pixels, as `image-width` gives it.
pub fn pixels(length: f64) -> i64 {
    (length.round_ties_even() as i64).clamp(0, 1 << 53)
}

pub fn polygon<I: Image>(points: &[Point], paint: Paint) -> I {
    let bounds = Bounds::of(points.iter().copied());
    // A line includes the pixels at both of its ends.
    let size = if points.len() == 2 { bounds.size() + Point(1.0, 1.0) } else { bounds.size() };
    I::new(size, Form::Polygon(points.iter().map(|&point| point - bounds.low).collect(), paint))
}

/// Joins every `step`th corner of the regular polygon with `count` such sides, one of them at the bottom.
pub fn star<I: Image>(side: f64, count: usize, step: usize, paint: Paint) -> I {
    /// With more corners than this, nobody could tell the difference.
    const MAX_CORNERS: usize = 10_000;
    let radius = side / 2.0 / (PI / count as f64).sin();
    let drawn = count.clamp(1, MAX_CORNERS);
    let corner = |index: usize| {
        let (sine, cosine) = ((2 * (index * (step % drawn) % drawn) + 1) as f64 * PI / drawn as f64).sin_cos();
        Point(radius * sine, radius * cosine)
    };
    polygon(&(0..drawn).map(corner).collect::<Vec<_>>(), paint)
}

pub fn text<I: Image>(text: String, size: f64, bold: bool, paint: Paint) -> I {
    let width = (text.chars().count() as f64 * size * CHARACTER_WIDTH).round();
    I::new(Point(width, (size * LINE_HEIGHT).round()), Form::Text { text, bold, paint })
}

/// Lines the images up, and then moves the back one by `shift`.
#[inline]
pub fn overlay<I: Image>(front: I, back: I, shift: Point, alignment: Alignment) -> I {
    let offset = alignment.offset(front.size(), back.size()) + shift;
    let bounds = Bounds::of([Point::ZERO, front.size(), offset, offset + back.size()]);
    let (front, back) = ((front, Point::ZERO - bounds.low), (back, offset - bounds.low));
    I::new(bounds.size(), Form::Layers { front, back, clipped: false })
}

/// Puts the point of `image` that `anchor` names at `place` in the scene, and cuts off what sticks out.
#[inline]
pub fn place<I: Image>(image: I, place: Point, scene: I, anchor: Alignment) -> I {
    let corner = place - anchor.offset(image.size(), Point::ZERO);
    let (far, size) = (corner + image.size(), scene.size());
    let clipped = corner.0 < 0.0 || corner.1 < 0.0 || far.0 > size.0 || far.1 > size.1;
    I::new(size, Form::Layers { front: (image, corner), back: (scene, Point::ZERO), clipped })
}

/// A negative factor also flips the image.
pub fn scale<I: Image>(image: I, factors: Point) -> I {
    let matrix = Matrix([factors.0, 0.0, 0.0, factors.1, 0.0, 0.0]);
    let bounds = Bounds::of([Point::ZERO, matrix.apply(image.size())]);
    transformed(image, matrix, bounds)
}

/// Turns counter-clockwise. The result is only as large as the turned shapes need.
pub fn rotate<I: Image>(image: I, degrees: f64) -> I {
    let matrix = Matrix::rotation(degrees);
    let bounds = Bounds::of_image(&image, matrix);
    transformed(image, matrix, bounds)
}

fn transformed<I: Image>(image: I, matrix: Matrix, bounds: Bounds) -> I {
    I::new(bounds.size(), Form::Transformed(image, matrix.then(Matrix::translation(Point::ZERO - bounds.low))))
}

/// An image outside the runtime's heap.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture(Rc<(Point, Form<Picture>)>);

impl Image for Picture {
    type Pixels = Rc<[u8]>;

    fn new(size: Point, form: Form<Picture>) -> Picture {
        Picture(Rc::new((size, form)))
    }

    fn size(&self) -> Point {
        self.0.0
    }

    fn form(&self) -> Form<Picture> {
        self.0.1.clone()
    }
}
