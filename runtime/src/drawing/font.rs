//! The outlines of text.
//!
//! The rasteriser reaches the font only through a pointer that making a text image sets. So the linker
//! leaves the font and its reader out of a program that draws no text.

use std::cell::Cell;

use read_fonts::model::Font;
use read_fonts::model::glyph::outline::{DrawMemory, DrawOptions, PathSink};
use scvc_scalars::image::{LINE_HEIGHT, Point};
use tiny_skia::{Path, PathBuilder};

use crate::global::Global;

type Outliner = fn(&str, bool, Point) -> Option<Path>;

static OUTLINER: Global<Cell<Option<Outliner>>> = Global(Cell::new(None));

pub fn load() {
    // Without `black_box`, the optimiser would see the only value and call it directly.
    OUTLINER.set(Some(std::hint::black_box(outline_in_font)));
}

/// The outline of a line of text that fills a box of this size.
pub fn outline(text: &str, bold: bool, size: Point) -> Option<Path> {
    OUTLINER.get().expect("making a text image loads the font")(text, bold, size)
}

fn outline_in_font(text: &str, bold: bool, size: Point) -> Option<Path> {
    let font = Font::new(if bold { dejavu::sans_mono::bold() } else { dejavu::sans_mono::regular() }, 0)?;
    let (characters, outlines) = (font.charmap(), font.outline_glyphs());
    let ascender = font.metrics().hhea_line?.ascender.to_f32();
    let scale = (size.1 / LINE_HEIGHT) as f32 / f32::from(font.units_per_em());
    let advance = size.0 as f32 / text.chars().count() as f32;
    let mut glyphs = Glyphs { path: PathBuilder::new(), scale, left: 0.0, baseline: (ascender * scale).round() };
    for character in text.chars() {
        if !character.is_whitespace() {
            let outline = outlines.get(characters.map_unicode(character).unwrap_or_default())?;
            outline.draw(&DrawOptions::new(), DrawMemory::Scratch, &mut glyphs).ok()?;
        }
        glyphs.left += advance;
    }
    glyphs.path.finish()
}

/// Collects outlines, turning the font's coordinates, which run upwards, into the image's.
struct Glyphs {
    path: PathBuilder,
    scale: f32,
    left: f32,
    baseline: f32,
}

impl Glyphs {
    fn at(&self, x: f32, y: f32) -> (f32, f32) {
        (self.left + x * self.scale, self.baseline - y * self.scale)
    }
}

impl PathSink for Glyphs {
    fn move_to(&mut self, x: f32, y: f32) {
        let (x, y) = self.at(x, y);
        self.path.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let (x, y) = self.at(x, y);
        self.path.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let ((x1, y1), (x, y)) = (self.at(x1, y1), self.at(x, y));
        self.path.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let ((x1, y1), (x2, y2), (x, y)) = (self.at(x1, y1), self.at(x2, y2), self.at(x, y));
        self.path.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
