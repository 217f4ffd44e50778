use scvc_scalars::image::{self, Alignment, Form, Image, Paint, Point};
use tiny_skia::Color;

use super::raster::Canvas;
use super::screen::Screen;
use super::{Event, keys};
use crate::tests::turn;
use crate::value::Value;

const RED: u32 = 0xFF00_00FF;
const BLUE: u32 = 0x0000_FFFF;
const CENTRED: Alignment = Alignment(5);

fn rectangle(width: f64, height: f64, colour: u32) -> Value {
    Image::new(Point(width, height), Form::Rectangle(Paint::new(colour, 255, 0)))
}

fn drawn(image: Value, scale: f64, legible_height: f64) -> Canvas {
    let Point(width, height) = image.size();
    let mut canvas = Canvas::new((width * scale) as u32, (height * scale) as u32, Color::WHITE).unwrap();
    canvas.legible_height = legible_height;
    canvas.draw(image, scale);
    canvas
}

/// A letter for each pixel.
fn rows(image: Value) -> Vec<String> {
    let pixels = drawn(image, 1.0, 0.0).pixels;
    let letter = |&pixel: &[u8; 4]| match u32::from_be_bytes(pixel) {
        RED => 'r',
        BLUE => 'b',
        u32::MAX => '.',
        _ => '?',
    };
    pixels.data().as_chunks().0.chunks(pixels.width() as usize).map(|row| row.iter().map(letter).collect()).collect()
}

#[test]
fn what_sticks_out_of_a_scene_is_cut_off() {
    let _turn = turn();
    let scene = image::place(rectangle(4.0, 2.0, RED), Point(3.0, 1.0), rectangle(3.0, 3.0, BLUE), CENTRED);
    let wider = image::overlay(scene, rectangle(2.0, 1.0, 0), Point::ZERO, Alignment(3));
    assert_eq!(rows(wider), ["brr..", "brr..", "bbb.."]);
}

#[test]
fn turning_and_flipping_move_the_pixels() {
    let _turn = turn();
    let flag = image::overlay(rectangle(1.0, 1.0, RED), rectangle(2.0, 1.0, BLUE), Point::ZERO, Alignment(3));
    assert_eq!(rows(image::rotate(flag, 90.0)), ["b", "b", "r"]);
    assert_eq!(rows(image::scale(flag, Point(-2.0, 1.0))), ["bbbbrr"]);
}

#[test]
fn a_thin_outline_is_sharp() {
    let _turn = turn();
    let frame = Image::new(Point(4.0, 4.0), Form::Rectangle(Paint::new(RED, 255, 1)));
    assert_eq!(rows(frame), ["rrrr", "r..r", "r..r", "rrrr"]);
}

#[test]
fn text_is_drawn_when_large_and_written_when_small() {
    let _turn = turn();
    super::font::load();
    let word: Value = image::text("Hi".into(), 40.0, false, Paint::new(RED, 255, 0));
    let scene = image::overlay(word, rectangle(120.0, 60.0, BLUE), Point::ZERO, CENTRED);
    assert!(rows(scene).concat().matches('r').count() > 100);
    let screen = Screen::of(&drawn(scene, 0.1, 12.0));
    let middle_row: String = screen.cells[12..24].iter().map(|cell| cell.character).collect();
    assert_eq!(middle_row, "▀▀▀▀▀Hi▀▀▀▀▀");
    assert_eq!(screen.changes(&screen, (0, 0), true), b"");
}

#[test]
fn a_terminals_input_is_decoded() {
    let key = |name: &str| Some(Event::Key(name.into()));
    assert_eq!(keys::decode(b"\x1b[Dx", false), Some((3, key("left"))));
    assert_eq!(keys::decode("λx".as_bytes(), false), Some((2, key("λ"))));
    assert_eq!(keys::decode(b"\x1b", false), None);
    assert_eq!(keys::decode(b"\x1b", true), Some((1, key("escape"))));
    assert_eq!(keys::decode(b"\x1b[<35;10;5M", false), Some((11, Some(Event::Mouse(9, 4, "move")))));
    assert_eq!(keys::decode(b"\x1b[99z", false), Some((5, None)));
    assert_eq!(keys::decode(b"\xff", true), Some((1, None)));
}
