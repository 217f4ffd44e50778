//! Turning an image into pixels.

use std::io;

use scvc_abi::kind;
use scvc_scalars::image::{self, Form, Image, Matrix, Paint, Point};
use scvc_scalars::{Exception, Failure};
use tiny_skia::{
    Color, FillRule, FilterQuality, LineCap, LineJoin, Mask, Path, PathBuilder, Pixmap, PixmapPaint, PixmapRef, Rect,
    Stroke, Transform,
};

use super::font;
use crate::value::Value;

/// The longest side of a picture, in pixels.
pub const MAX_SIDE: u32 = 16_384;

/// Text that is too small to draw, for a terminal to show as characters.
pub struct Label {
    pub text: String,
    pub middle: Point,
    pub rgba: [u8; 4],
}

pub struct Canvas {
    pub pixels: Pixmap,
    pub labels: Vec<Label>,
    /// Text lower than this many pixels becomes a label.
    pub legible_height: f64,
}

impl Canvas {
    pub fn new(width: u32, height: u32, background: Color) -> io::Result<Canvas> {
        let pixels = (width.max(height) <= MAX_SIDE).then(|| Pixmap::new(width.max(1), height.max(1))).flatten();
        let mut pixels =
            pixels.ok_or_else(|| io::Error::other(format!("the image is larger than {MAX_SIDE} pixels")))?;
        pixels.fill(background);
        Ok(Canvas { pixels, labels: Vec::new(), legible_height: 0.0 })
    }

    pub fn draw(&mut self, image: Value, scale: f64) {
        self.draw_part(image, Matrix([scale, 0.0, 0.0, scale, 0.0, 0.0]), None);
    }

    fn draw_part(&mut self, image: Value, matrix: Matrix, clip: Option<&Mask>) {
        let size = image.size();
        match image.form() {
            Form::Rectangle(paint) => {
                if paint.outline().is_none() && paint.rgba()[3] >= 128 {
                    self.cover_labels(matrix.apply(Point::ZERO), matrix.apply(size));
                }
                self.paint(shape_box(size, paint).map(PathBuilder::from_rect), paint, matrix, clip);
            }
            Form::Ellipse(paint) => {
                self.paint(shape_box(size, paint).and_then(PathBuilder::from_oval), paint, matrix, clip)
            }
            Form::Polygon(points, paint) => self.paint(polygon_path(&points, paint), paint, matrix, clip),
            Form::Text { text, bold, paint } => {
                let [_, _, across, down, ..] = matrix.0;
                if size.1 * across.hypot(down) < self.legible_height {
                    self.labels.push(Label { text, middle: matrix.apply(size.half()), rgba: paint.rgba() });
                } else {
                    self.paint(font::outline(&text, bold, size), paint, matrix, clip);
                }
            }
            Form::Bitmap(bytes) => {
                if let Some(source) = PixmapRef::from_bytes(bytes.bytes(), size.0 as u32, size.1 as u32) {
                    let smooth = PixmapPaint { quality: FilterQuality::Bilinear, ..PixmapPaint::default() };
                    self.pixels.draw_pixmap(0, 0, source, &smooth, transform(matrix), clip);
                }
            }
            Form::Layers { front: (front, front_corner), back: (back, back_corner), clipped } => {
                self.draw_part(back, Matrix::translation(back_corner).then(matrix), clip);
                let narrowed = if clipped { self.narrow(clip, size, matrix) } else { None };
                self.draw_part(front, Matrix::translation(front_corner).then(matrix), narrowed.as_ref().or(clip));
            }
            Form::Transformed(inner, first) => self.draw_part(inner, first.then(matrix), clip),
        }
    }

    fn cover_labels(&mut self, low: Point, high: Point) {
        self.labels.retain(|Label { middle, .. }| {
            !((low.0..high.0).contains(&middle.0) && (low.1..high.1).contains(&middle.1))
        });
    }

    /// `clip` cut to a rectangle, or nothing if that covers the whole canvas.
    fn narrow(&self, clip: Option<&Mask>, size: Point, matrix: Matrix) -> Option<Mask> {
        let (width, height) = (self.pixels.width(), self.pixels.height());
        let (low, high) = (matrix.apply(Point::ZERO), matrix.apply(size));
        let upright = matrix.0[1] == 0.0 && matrix.0[2] == 0.0;
        if upright && low.0 <= 0.0 && low.1 <= 0.0 && high.0 > f64::from(width - 1) && high.1 > f64::from(height - 1) {
            return None;
        }
        let mut mask = Mask::new(width, height)?;
        if let Some(path) = shape_box(size, Paint::NONE).map(PathBuilder::from_rect) {
            mask.fill_path(&path, FillRule::Winding, !upright, transform(matrix));
        }
        for (coverage, &outer) in mask.data_mut().iter_mut().zip(clip.map_or(&[][..], Mask::data)) {
            *coverage = outer.min(*coverage);
        }
        Some(mask)
    }

    fn paint(&mut self, path: Option<Path>, paint: Paint, matrix: Matrix, clip: Option<&Mask>) {
        let area = match paint.outline() {
            // Filling the outline is exact, where the library's own way with thin lines blurs them.
            Some(width) => path.and_then(|path| path.stroke(&stroke(width), 1.0)),
            None => path,
        };
        if let (Some(area), [red, green, blue, alpha @ (1..)]) = (area, paint.rgba()) {
            let mut ink = tiny_skia::Paint::default();
            ink.set_color_rgba8(red, green, blue, alpha);
            self.pixels.fill_path(&area, &ink, FillRule::Winding, transform(matrix), clip);
        }
    }
}

fn stroke(width: u8) -> Stroke {
    let (line_cap, line_join) =
        if width == 1 { (LineCap::Square, LineJoin::Miter) } else { (LineCap::Round, LineJoin::Round) };
    Stroke { width: width.into(), line_cap, line_join, ..Stroke::default() }
}

fn transform(matrix: Matrix) -> Transform {
    let [a, b, c, d, e, f] = matrix.0.map(|entry| entry as f32);
    Transform::from_row(a, b, c, d, e, f)
}

/// A thin outline runs through the middles of pixels, so that it is sharp.
fn inset(paint: Paint) -> f32 {
    if paint.outline() == Some(1) { 0.5 } else { 0.0 }
}

fn shape_box(size: Point, paint: Paint) -> Option<Rect> {
    let inset = inset(paint);
    Rect::from_ltrb(inset, inset, size.0 as f32 - inset, size.1 as f32 - inset).filter(|_| size.0 > 0.0 && size.1 > 0.0)
}

fn polygon_path(points: &[Point], paint: Paint) -> Option<Path> {
    let mut path = PathBuilder::new();
    let mut corners = points.iter().map(|point| (point.0 as f32 + inset(paint), point.1 as f32 + inset(paint)));
    corners.next().map(|(x, y)| path.move_to(x, y))?;
    corners.for_each(|(x, y)| path.line_to(x, y));
    if points.len() > 2 {
        path.close();
    }
    path.finish()
}

/// A length as a side of a canvas.
pub fn side(length: f64) -> u32 {
    u32::try_from(image::pixels(length)).unwrap_or(u32::MAX).max(1)
}

/// The image on a transparent background.
pub fn rendered(who: &str, image: Value) -> Result<Pixmap, Failure> {
    let canvas = Canvas::new(side(image.size().0), side(image.size().1), Color::TRANSPARENT);
    let mut canvas = canvas.map_err(|error| Failure::new(Exception::Fail, format!("{who}: {error}")))?;
    canvas.draw(image, 1.0);
    Ok(canvas.pixels)
}

pub fn save_image(image: Value, path: Value) -> Result<bool, Failure> {
    let path = if path.kind() == kind::PATH { path.name().into() } else { path.text() };
    let png = rendered("save-image", image)?.encode_png();
    let png = png.map_err(|error| Failure::new(Exception::Fail, format!("save-image: {error}")))?;
    std::fs::write(&path, png).map_err(|error| Failure::cannot_open("save-image", &path, false, &error))?;
    Ok(true)
}
