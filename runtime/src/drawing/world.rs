//! The primitives under `big-bang`: a display, a clock, and the next event of either. The loop that
//! calls the program's handlers is in the prelude.

use std::cell::RefCell;
use std::io;
use std::time::{Duration, Instant};

use scvc_scalars::{Exception, Failure};

use super::images::real;
use super::raster::side;
use super::terminal::Terminal;
use super::window::Window;
use super::{Display, Event};
use crate::global::Global;
use crate::ports::write_error_line;
use crate::value::Value;

/// Frames are no nearer than this while events keep coming.
const FRAME: Duration = Duration::from_millis(16);
/// How long the last frame is shown before a key can end it, since keys are still being pressed.
const LAST_LOOK: Duration = Duration::from_millis(700);

struct World {
    display: Box<dyn Display>,
    size: (u32, u32),
    clock: Option<Clock>,
    last_frame: Instant,
    /// The name and the place of the last key or mouse event.
    event: (String, i64, i64),
}

struct Clock {
    period: Duration,
    next: Instant,
    ticks_left: usize,
}

/// A handler may start a world of its own, so this is a stack.
static WORLDS: Global<RefCell<Vec<World>>> = Global(RefCell::new(Vec::new()));

fn with_world<R>(action: impl FnOnce(&mut World) -> R) -> R {
    action(WORLDS.borrow_mut().last_mut().expect("the prelude opens the display first"))
}

fn failure(error: impl std::fmt::Display) -> Failure {
    Failure::new(Exception::Fail, format!("big-bang: {error}"))
}

/// Gives a pair of the width and the height that there are to draw on.
pub fn open_display(title: Value, width: Value, height: Value, fills_screen: Value) -> Result<Value, Failure> {
    let title = if title.is_string() { title.text() } else { title.name().into() };
    let size = (side(real(width)), side(real(height)));
    let (size, display): (_, Box<dyn Display>) = match open_window(&title, (!fills_screen.is_true()).then_some(size)) {
        Some(window) => (window.size(), Box::new(window)),
        None if WORLDS.borrow().is_empty() => (size, Box::new(Terminal::open(size.0, size.1))),
        None => return Err(failure("another world is using the terminal")),
    };
    let event = (String::new(), 0, 0);
    WORLDS.borrow_mut().push(World { display, size, clock: None, last_frame: Instant::now(), event });
    Ok(Value::cons(Value::fixnum(size.0.into()), Value::fixnum(size.1.into())))
}

/// If a display is named but cannot be used, this says why.
fn open_window(title: &str, size: Option<(u32, u32)>) -> Option<Window> {
    let name = std::env::var_os("DISPLAY").filter(|name| !name.is_empty())?;
    let complain = |error| {
        write_error_line(&format!(
            "big-bang: going on without a window, since the display `{}` gives none: {error}",
            name.display()
        ))
    };
    Window::open(title, size).map_err(complain).ok()
}

/// `limit` is the number of ticks, or false for no end.
pub fn set_clock(seconds: Value, limit: Value) {
    const YEAR: Duration = Duration::from_secs(365 * 24 * 60 * 60);
    let period = Duration::try_from_secs_f64(real(seconds)).unwrap_or(YEAR).min(YEAR);
    with_world(|world| {
        world.clock = Some(Clock { period, next: Instant::now() + period, ticks_left: limit.to_usize() })
    });
}

pub fn show_image(image: Value) -> Result<(), Failure> {
    with_world(|world| {
        let shown = world.display.show(image);
        world.last_frame = Instant::now();
        shown.map_err(failure)
    })
}

/// Gives `tick`, `key`, `release`, `mouse` or `close`; or `draw`, when it is time to show the world,
/// which `stale` says has changed since it was last shown; or `nothing`, for the mouse outside the scene.
pub fn next_event(stale: Value) -> Result<Value, Failure> {
    with_world(|world| world.next_event(stale.is_true())).map(Value::symbol).map_err(failure)
}

impl World {
    fn next_event(&mut self, stale: bool) -> io::Result<&'static str> {
        if self.clock.as_ref().is_some_and(|clock| clock.ticks_left == 0) {
            return Ok("close");
        }
        let (frame, tick) = (stale.then(|| self.last_frame + FRAME), self.clock.as_ref().map(|clock| clock.next));
        if frame.is_some_and(|frame| frame <= Instant::now()) {
            return Ok("draw");
        }
        // Input goes first, so that a world that is always late for its tick can still be steered or closed.
        let deadline = [frame, tick].into_iter().flatten().min();
        let (kind, event) = match (self.display.next_event(deadline)?, deadline) {
            (Some(Event::Key(name)), _) => ("key", (name, 0, 0)),
            (Some(Event::Release(name)), _) => ("release", (name, 0, 0)),
            (Some(Event::Mouse(x, y, action)), _) if !self.has_point(x, y) && !matches!(action, "enter" | "leave") => {
                return Ok("nothing");
            }
            (Some(Event::Mouse(x, y, action)), _) => ("mouse", (action.into(), x, y)),
            (Some(Event::Redraw), _) => return Ok("draw"),
            (Some(Event::Close), _) | (_, None) => return Ok("close"),
            (Some(Event::InputEnded) | None, Some(deadline)) => {
                std::thread::sleep(deadline.saturating_duration_since(Instant::now()));
                return Ok(self.clock.as_mut().filter(|clock| clock.next == deadline).map_or("draw", Clock::tick));
            }
        };
        self.event = event;
        Ok(kind)
    }

    fn has_point(&self, x: i64, y: i64) -> bool {
        (0..=self.size.0.into()).contains(&x) && (0..=self.size.1.into()).contains(&y)
    }

    /// Leaves the last frame up until the window is closed or a key is pressed.
    fn linger(&mut self) -> io::Result<()> {
        let keys_count_from = Instant::now() + LAST_LOOK;
        loop {
            match self.display.next_event(None)? {
                Some(Event::Close | Event::InputEnded) => return Ok(()),
                Some(Event::Key(_) | Event::Redraw) if Instant::now() >= keys_count_from => return Ok(()),
                _ => {}
            }
        }
    }
}

impl Clock {
    /// A tick that comes late does not make the next ones hurry.
    fn tick(&mut self) -> &'static str {
        self.next = (self.next + self.period).max(Instant::now());
        self.ticks_left -= 1;
        "tick"
    }
}

pub fn event_name() -> Value {
    with_world(|world| Value::immutable_string(&world.event.0))
}

pub fn event_x() -> Value {
    with_world(|world| Value::fixnum(world.event.1))
}

pub fn event_y() -> Value {
    with_world(|world| Value::fixnum(world.event.2))
}

pub fn close_display(linger: Value) -> Result<(), Failure> {
    let Some(mut world) = WORLDS.borrow_mut().pop() else { return Ok(()) };
    if linger.is_true() && world.display.is_visible() { world.linger().map_err(failure) } else { Ok(()) }
}
