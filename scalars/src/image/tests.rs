//! The expected sizes are Racket's.

use super::*;

fn rectangle(width: f64, height: f64) -> Picture {
    Picture::new(Point(width, height), Form::Rectangle(Paint::NONE))
}

fn size(image: Picture) -> (i64, i64) {
    (pixels(image.size().0), pixels(image.size().1))
}

#[test]
fn overlays_hold_both_images() {
    assert_eq!(size(overlay(rectangle(30.0, 20.0), rectangle(30.0, 20.0), Point(10.0, -40.0), Alignment(5))), (40, 60));
    assert_eq!(size(overlay(rectangle(30.0, 20.0), rectangle(5.0, 50.0), Point::ZERO, Alignment(7))), (35, 50));
}

#[test]
fn a_scene_keeps_its_size_and_clips_only_when_it_must() {
    for (x, sticks_out) in [(15.0, false), (14.0, true), (85.0, false), (86.0, true)] {
        let placed = place(rectangle(30.0, 20.0), Point(x, 50.0), rectangle(100.0, 100.0), Alignment(5));
        assert!(matches!(placed.form(), Form::Layers { clipped, .. } if clipped == sticks_out));
        assert_eq!(size(placed), (100, 100));
    }
}

#[test]
fn rotation_fits_the_shapes_and_not_their_boxes() {
    assert_eq!(size(rotate(rectangle(30.0, 20.0), 45.0)), (35, 35));
    assert_eq!(size(rotate(rotate(rectangle(30.0, 20.0), 45.0), 45.0)), (20, 30));
    assert_eq!(size(rotate(Picture::new(Point(60.0, 20.0), Form::Ellipse(Paint::NONE)), 30.0)), (53, 35));
}

#[test]
fn colour_names_ignore_case_and_spaces() {
    assert_eq!(colour::named("Dark red".chars()), Some(0x8B00_00FF));
    assert_eq!(colour::named("green".chars()), Some(0x00FF_00FF));
    assert_eq!(colour::named("no such colour at all, surely".chars()), None);
    assert_eq!(colour::named("".chars()), None);
}
