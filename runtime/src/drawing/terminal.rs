//! The display where there is no window: keys come from standard input, and frames go to the terminal
//! if there is one.

use std::io;
use std::os::fd::AsFd;
use std::time::{Duration, Instant};

use scvc_scalars::image::Point;
use tiny_skia::Color;

use super::raster::{Canvas, side};
use super::screen::Screen;
use super::tty::Tty;
use super::{Display, Event, keys, wait_for};
use crate::ports::standard;
use crate::value::Value;

/// How long the rest of an escape sequence may take to arrive.
const SEQUENCE_DELAY: Duration = Duration::from_millis(25);
/// How often an idle world looks whether the terminal was resized.
const RESIZE_DELAY: Duration = Duration::from_millis(250);
/// Text lower than this many pixels is shown as characters.
const LEGIBLE_HEIGHT: f64 = 12.0;

pub struct Terminal {
    tty: Option<Tty>,
    scene: Point,
    layout: Layout,
    shown: Screen,
    unread: Vec<u8>,
    input_ended: bool,
}

/// How the scene fits the terminal.
#[derive(Clone, Copy, PartialEq)]
struct Layout {
    /// The columns and rows that this was worked out for.
    terminal: (usize, usize),
    scale: f64,
    cells: (usize, usize),
    corner: (usize, usize),
}

impl Layout {
    /// One cell for each pixel, for mouse reports that come through a pipe.
    const UNSCALED: Layout = Layout { terminal: (0, 0), scale: 1.0, cells: (0, 0), corner: (0, 0) };

    fn fit(scene: Point, (columns, rows): (usize, usize)) -> Layout {
        let scale = (columns as f64 / scene.0).min(2.0 * rows as f64 / scene.1).min(1.0);
        let cells = ((side(scene.0 * scale) as usize).min(columns), (side(scene.1 * scale / 2.0) as usize).min(rows));
        Layout { terminal: (columns, rows), scale, cells, corner: ((columns - cells.0) / 2, (rows - cells.1) / 2) }
    }

    /// The point of the scene in the middle of a cell.
    fn in_scene(&self, column: i64, row: i64) -> (i64, i64) {
        let (x, y) = ((column - self.corner.0 as i64) as f64 + 0.5, 2.0 * (row - self.corner.1 as i64) as f64 + 1.0);
        ((x / self.scale).floor() as i64, (y / self.scale).floor() as i64)
    }
}

impl Terminal {
    pub fn open(width: u32, height: u32) -> Terminal {
        let scene = Point(width.into(), height.into());
        Terminal {
            tty: Tty::take(),
            scene,
            layout: Layout::UNSCALED,
            shown: Screen::default(),
            unread: Vec::new(),
            input_ended: false,
        }
    }

    fn was_resized(&self) -> bool {
        self.tty.as_ref().is_some_and(|tty| tty.size() != self.layout.terminal)
    }

    /// Gives whether anything came before the deadline.
    fn read_more(&mut self, deadline: Option<Instant>) -> bool {
        if self.input_ended || !wait_for(io::stdin().as_fd(), deadline) {
            return false;
        }
        let mut bytes = [0; 1024];
        let count = standard::read(&mut bytes).unwrap_or(0);
        self.unread.extend(&bytes[..count]);
        self.input_ended = count == 0;
        count > 0
    }

    /// The next event among the bytes that have come.
    fn decode(&mut self) -> Option<Event> {
        let mut complete = false;
        while !self.unread.is_empty() {
            let Some((length, event)) = keys::decode(&self.unread, complete) else {
                complete = !self.read_more(Some(Instant::now() + SEQUENCE_DELAY));
                continue;
            };
            self.unread.drain(..length);
            if let Some(Event::Mouse(column, row, action)) = event {
                let (x, y) = self.layout.in_scene(column, row);
                return Some(Event::Mouse(x, y, action));
            }
            if event.is_some() {
                return event;
            }
        }
        None
    }
}

impl Display for Terminal {
    fn show(&mut self, image: Value) -> io::Result<()> {
        let Some(tty) = &self.tty else { return Ok(()) };
        if self.was_resized() {
            (self.layout, self.shown) = (Layout::fit(self.scene, tty.size()), Screen::default());
            standard::write_now(b"\x1b[0m\x1b[2J")?;
        }
        let mut canvas = Canvas::new(self.layout.cells.0 as u32, 2 * self.layout.cells.1 as u32, Color::WHITE)?;
        canvas.legible_height = LEGIBLE_HEIGHT;
        canvas.draw(image, self.layout.scale);
        let screen = Screen::of(&canvas);
        let true_colour = matches!(std::env::var("COLORTERM").as_deref(), Ok("truecolor" | "24bit"));
        let changes = screen.changes(&self.shown, self.layout.corner, true_colour);
        self.shown = screen;
        standard::write_now(&changes)
    }

    fn next_event(&mut self, deadline: Option<Instant>) -> io::Result<Option<Event>> {
        loop {
            if let Some(event) = self.decode() {
                return Ok(Some(event));
            }
            if self.input_ended {
                return Ok(Some(if self.tty.is_some() { Event::Close } else { Event::InputEnded }));
            }
            let next_look = Instant::now() + RESIZE_DELAY;
            if !self.read_more(Some(deadline.map_or(next_look, |deadline| deadline.min(next_look))))
                && !self.input_ended
            {
                if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                    return Ok(None);
                } else if self.was_resized() {
                    return Ok(Some(Event::Redraw));
                }
            }
        }
    }

    fn is_visible(&self) -> bool {
        self.tty.is_some()
    }
}
