//! Between images and their pixels. The prelude sees pixels as rows of red, green, blue and alpha bytes.

use scvc_abi::kind;
use scvc_scalars::Failure;
use scvc_scalars::image::{self, Form, Image, Point};
use tiny_skia::{ColorU8, Pixmap};

use super::raster::rendered;
use crate::value::Value;

fn bitmap(width: usize, height: usize, premultiplied: &[u8]) -> Value {
    Image::new(Point(width as f64, height as f64), Form::Bitmap(Value::object(kind::BYTES, premultiplied)))
}

/// Gives false if the bytes are no PNG file.
pub fn decode_png(file: Value) -> Value {
    let decoded = Pixmap::decode_png(file.bytes());
    decoded.map_or(Value::FALSE, |pixels| bitmap(pixels.width() as usize, pixels.height() as usize, pixels.data()))
}

/// An image with as many rows of that width as the bytes fill.
pub fn pixels_to_image(bytes: Value, width: Value) -> Value {
    let premultiplied = bytes.bytes().as_chunks().0.iter().flat_map(|&[red, green, blue, alpha]| {
        let colour = ColorU8::from_rgba(red, green, blue, alpha).premultiply();
        [colour.red(), colour.green(), colour.blue(), alpha]
    });
    let height = (bytes.bytes().len() / 4).checked_div(width.to_usize()).unwrap_or(0);
    bitmap(width.to_usize(), height, &premultiplied.collect::<Vec<_>>())
}

pub fn image_to_pixels(image: Value) -> Result<Value, Failure> {
    let mut bytes = Vec::new();
    if image::pixels(image.size().0.min(image.size().1)) > 0 {
        for colour in rendered("image->color-list", image)?.pixels().iter().map(|pixel| pixel.demultiply()) {
            bytes.extend([colour.red(), colour.green(), colour.blue(), colour.alpha()]);
        }
    }
    Ok(bytes.into())
}
