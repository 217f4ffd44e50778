//! Images as objects in the heap, and the primitives that make them.

use scvc_abi::kind;
use scvc_scalars::Failure;
use scvc_scalars::image::{self, Alignment, Form, Image, Matrix, Paint, Point, colour};

use crate::faults::wrong_argument;
use crate::value::Value;

// An image is `[width, height, one of these, the form's parts...]`.
const RECTANGLE: Value = Value::fixnum(0);
const ELLIPSE: Value = Value::fixnum(1);
const POLYGON: Value = Value::fixnum(2);
const TEXT: Value = Value::fixnum(3);
const LAYERS: Value = Value::fixnum(4);
const TRANSFORMED: Value = Value::fixnum(5);
const BITMAP: Value = Value::fixnum(6);

/// The value must be a real number.
#[inline]
pub fn real(value: Value) -> f64 {
    let small = value.as_fixnum().map(|integer| integer as f64).or_else(|| value.as_float());
    small.unwrap_or_else(|| value.to_number().to_f64())
}

#[inline]
fn point(x: Value, y: Value) -> Point {
    Point(real(x), real(y))
}

fn to_paint(paint: Value) -> Paint {
    Paint(paint.to_usize() as u64)
}

impl From<Paint> for Value {
    fn from(paint: Paint) -> Value {
        Value::fixnum(paint.0 as i64)
    }
}

fn floats(floats: impl IntoIterator<Item = f64>) -> Value {
    Value::list(floats.into_iter().map(Value::float))
}

fn points(coordinates: Value) -> Vec<Point> {
    let coordinates: Vec<Value> = coordinates.elements().collect();
    coordinates.as_chunks().0.iter().map(|&[x, y]| point(x, y)).collect()
}

impl Image for Value {
    /// A byte string.
    type Pixels = Value;

    #[inline(always)]
    fn new(size: Point, form: Form<Value>) -> Value {
        let (width, height) = (Value::float(size.0), Value::float(size.1));
        let image = |fields: &[Value]| Value::object(kind::IMAGE, fields);
        match form {
            Form::Rectangle(paint) => image(&[width, height, RECTANGLE, paint.into()]),
            Form::Ellipse(paint) => image(&[width, height, ELLIPSE, paint.into()]),
            Form::Polygon(points, paint) => image(&[
                width,
                height,
                POLYGON,
                paint.into(),
                floats(points.iter().flat_map(|point| [point.0, point.1])),
            ]),
            Form::Text { text, bold, paint } => {
                image(&[width, height, TEXT, paint.into(), Value::string(&text), bold.into()])
            }
            Form::Layers { front: (front, a), back: (back, b), clipped } => {
                let [ax, ay, bx, by] = [a.0, a.1, b.0, b.1].map(Value::float);
                image(&[width, height, LAYERS, clipped.into(), ax, ay, bx, by, front, back])
            }
            Form::Bitmap(pixels) => image(&[width, height, BITMAP, pixels]),
            Form::Transformed(inner, matrix) => image(&[width, height, TRANSFORMED, floats(matrix.0), inner]),
        }
    }

    #[inline]
    fn size(&self) -> Point {
        point(self.field(0), self.field(1))
    }

    fn form(&self) -> Form<Value> {
        match self.fields()[2..] {
            [RECTANGLE, paint] => Form::Rectangle(to_paint(paint)),
            [ELLIPSE, paint] => Form::Ellipse(to_paint(paint)),
            [POLYGON, paint, coordinates] => Form::Polygon(points(coordinates), to_paint(paint)),
            [TEXT, paint, text, bold] => Form::Text { text: text.text(), bold: bold.is_true(), paint: to_paint(paint) },
            [LAYERS, clipped, ax, ay, bx, by, front, back] => {
                Form::Layers { front: (front, point(ax, ay)), back: (back, point(bx, by)), clipped: clipped.is_true() }
            }
            [BITMAP, pixels] => Form::Bitmap(pixels),
            [TRANSFORMED, matrix, inner] => {
                let mut entries = matrix.elements().map(real);
                Form::Transformed(inner, Matrix([(); 6].map(|()| entries.next().unwrap_or_default())))
            }
            _ => unreachable!("only `new` makes images"),
        }
    }
}

pub fn image_width(image: Value) -> Value {
    Value::fixnum(image::pixels(image.size().0))
}

pub fn image_height(image: Value) -> Value {
    Value::fixnum(image::pixels(image.size().1))
}

fn find_colour(name: Value) -> Option<u32> {
    match name.kind() {
        kind::STRING => colour::named(name.code_points().iter().filter_map(|&code| char::from_u32(code))),
        kind::SYMBOL => colour::named(name.name().chars()),
        _ => None,
    }
}

pub fn is_colour_name(name: Value) -> bool {
    find_colour(name).is_some()
}

pub fn named_colour(who: Value, name: Value) -> Result<usize, Failure> {
    find_colour(name).map(|colour| colour as usize).ok_or_else(|| wrong_argument(who.name(), "image-color?", name))
}

fn byte(value: Value) -> u8 {
    value.to_usize() as u8
}

pub fn rgba_colour(red: Value, green: Value, blue: Value, alpha: Value) -> usize {
    u32::from_be_bytes([red, green, blue, alpha].map(byte)) as usize
}

pub fn paint(colour: Value, opacity: Value, outline: Value) -> Paint {
    Paint::new(colour.to_usize() as u32, byte(opacity), byte(outline))
}

pub fn rectangle(width: Value, height: Value, paint: Value) -> Value {
    Image::new(point(width, height), Form::Rectangle(to_paint(paint)))
}

pub fn ellipse(width: Value, height: Value, paint: Value) -> Value {
    Image::new(point(width, height), Form::Ellipse(to_paint(paint)))
}

pub fn polygon(coordinates: Value, paint: Value) -> Value {
    image::polygon(&points(coordinates), to_paint(paint))
}

pub fn star(side: Value, count: Value, step: Value, paint: Value) -> Value {
    image::star(real(side), count.to_usize(), step.to_usize(), to_paint(paint))
}

pub fn text_image(text: Value, size: Value, bold: Value, paint: Value) -> Value {
    super::font::load();
    image::text(text.text(), real(size), bold.is_true(), to_paint(paint))
}

pub fn overlay(front: Value, x: Value, y: Value, back: Value, alignment: Value) -> Value {
    image::overlay(front, back, point(x, y), Alignment(byte(alignment)))
}

pub fn place_image(image: Value, x: Value, y: Value, scene: Value, anchor: Value) -> Value {
    image::place(image, point(x, y), scene, Alignment(byte(anchor)))
}

pub fn scale_image(x: Value, y: Value, image: Value) -> Value {
    image::scale(image, point(x, y))
}

pub fn rotate_image(degrees: Value, image: Value) -> Value {
    image::rotate(image, real(degrees))
}
