//! A window on an X11 display. It speaks the protocol itself, so no X11 library is needed.

use std::error::Error;
use std::io;
use std::os::fd::AsFd;
use std::time::Instant;

use tiny_skia::Color;
use x11rb::connection::{Connection, RequestConnection};
use x11rb::properties::WmSizeHints;
use x11rb::protocol::Event as X11Event;
use x11rb::protocol::xproto::{
    AtomEnum, ConnectionExt, CreateGCAux, CreateWindowAux, EventMask, ImageFormat, ImageOrder, KeyButMask,
    KeyPressEvent, PropMode, WindowClass,
};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

use super::raster::Canvas;
use super::{Display, Event, keyboard, keys, wait_for};
use crate::value::Value;

/// The one format that is drawn in: blue, green, red and a spare byte.
const DEPTH: u8 = 24;

pub struct Window {
    connection: RustConnection,
    id: u32,
    graphics: u32,
    canvas: Canvas,
    /// The last frame, as it is sent.
    frame: Vec<u8>,
    delete_message: u32,
}

impl Window {
    /// Without a size, it fills the screen.
    pub fn open(title: &str, size: Option<(u32, u32)>) -> Result<Window, Box<dyn Error>> {
        let (connection, screen) = RustConnection::connect(None)?;
        let (setup, id, graphics) = (connection.setup(), connection.generate_id()?, connection.generate_id()?);
        let screen = &setup.roots[screen];
        if screen.root_depth != DEPTH || setup.image_byte_order != ImageOrder::LSB_FIRST {
            return Err("the display does not have 24-bit colour".into());
        }
        let (width, height) = size.unwrap_or((screen.width_in_pixels.into(), screen.height_in_pixels.into()));
        let canvas = Canvas::new(width, height, Color::WHITE)?;
        let keyboard = EventMask::KEY_PRESS | EventMask::KEY_RELEASE;
        let buttons = EventMask::BUTTON_PRESS | EventMask::BUTTON_RELEASE;
        let pointer = EventMask::POINTER_MOTION | EventMask::ENTER_WINDOW | EventMask::LEAVE_WINDOW;
        let events = keyboard | buttons | pointer | EventMask::EXPOSURE | EventMask::STRUCTURE_NOTIFY;
        let settings = CreateWindowAux::new().background_pixel(screen.white_pixel).event_mask(events);
        let class = WindowClass::INPUT_OUTPUT;
        connection.create_window(DEPTH, id, screen.root, 0, 0, width as u16, height as u16, 0, class, 0, &settings)?;
        connection.create_gc(graphics, id, &CreateGCAux::new())?;
        let delete_message = describe(&connection, id, title, size)?;
        keyboard::prepare(&connection)?;
        connection.map_window(id)?.check()?;
        Ok(Window { connection, id, graphics, canvas, frame: Vec::new(), delete_message })
    }

    pub fn size(&self) -> (u32, u32) {
        (self.canvas.pixels.width(), self.canvas.pixels.height())
    }

    /// Sends the frame in strips, since a request has a greatest size.
    fn present(&self) -> io::Result<()> {
        let width = self.canvas.pixels.width() as usize;
        let rows = ((self.connection.maximum_request_bytes().min(1 << 20) - 64) / (4 * width)).max(1);
        for (index, strip) in self.frame.chunks(4 * width * rows).enumerate() {
            let (height, top) = ((strip.len() / (4 * width)) as u16, (index * rows) as i16);
            (self.connection)
                .put_image(ImageFormat::Z_PIXMAP, self.id, self.graphics, width as u16, height, 0, top, 0, DEPTH, strip)
                .map_err(io::Error::other)?;
        }
        self.connection.flush().map_err(io::Error::other)
    }

    fn key_name(&self, event: &KeyPressEvent) -> Option<String> {
        keys::of_symbol(keyboard::symbol(&self.connection, event)?)
    }

    fn translate(&self, event: X11Event) -> Option<Event> {
        let mouse = |x: i16, y: i16, action| Event::Mouse(x.into(), y.into(), action);
        let buttons = KeyButMask::BUTTON1 | KeyButMask::BUTTON2 | KeyButMask::BUTTON3;
        Some(match event {
            X11Event::KeyPress(key) => Event::Key(self.key_name(&key)?),
            X11Event::KeyRelease(key) => Event::Release(self.key_name(&key)?),
            X11Event::ButtonPress(button) if button.detail <= 3 => mouse(button.event_x, button.event_y, "button-down"),
            X11Event::ButtonPress(button) => Event::Key(keys::WHEEL.get(usize::from(button.detail) - 4)?.to_string()),
            X11Event::ButtonRelease(button) if button.detail <= 3 => mouse(button.event_x, button.event_y, "button-up"),
            X11Event::MotionNotify(motion) => {
                mouse(motion.event_x, motion.event_y, if motion.state.intersects(buttons) { "drag" } else { "move" })
            }
            X11Event::EnterNotify(crossing) => mouse(crossing.event_x, crossing.event_y, "enter"),
            X11Event::LeaveNotify(crossing) => mouse(crossing.event_x, crossing.event_y, "leave"),
            X11Event::ClientMessage(message) if message.data.as_data32()[0] == self.delete_message => Event::Close,
            X11Event::DestroyNotify(_) => Event::Close,
            _ => return None,
        })
    }
}

/// Tells the window manager the title, and that the size is fixed or is the whole screen. Gives the message that asks to close.
fn describe(
    connection: &RustConnection,
    id: u32,
    title: &str,
    size: Option<(u32, u32)>,
) -> Result<u32, Box<dyn Error>> {
    let atom = |name: &str| Ok::<_, Box<dyn Error>>(connection.intern_atom(false, name.as_bytes())?.reply()?.atom);
    let (title, delete) = (title.as_bytes(), atom("WM_DELETE_WINDOW")?);
    connection.change_property8(PropMode::REPLACE, id, AtomEnum::WM_NAME, AtomEnum::STRING, title)?;
    connection.change_property8(PropMode::REPLACE, id, atom("_NET_WM_NAME")?, atom("UTF8_STRING")?, title)?;
    connection.change_property32(PropMode::REPLACE, id, atom("WM_PROTOCOLS")?, AtomEnum::ATOM, &[delete])?;
    if let Some((width, height)) = size {
        let size = Some((width as i32, height as i32));
        WmSizeHints { min_size: size, max_size: size, ..WmSizeHints::new() }.set_normal_hints(connection, id)?;
    } else {
        let state = [atom("_NET_WM_STATE_FULLSCREEN")?];
        connection.change_property32(PropMode::REPLACE, id, atom("_NET_WM_STATE")?, AtomEnum::ATOM, &state)?;
    }
    Ok(delete)
}

impl Display for Window {
    fn show(&mut self, image: Value) -> io::Result<()> {
        self.canvas.pixels.fill(Color::WHITE);
        self.canvas.draw(image, 1.0);
        self.frame.clear();
        self.frame.extend(
            self.canvas.pixels.data().as_chunks().0.iter().flat_map(|&[red, green, blue, _]| [blue, green, red, 0]),
        );
        self.present()
    }

    fn next_event(&mut self, deadline: Option<Instant>) -> io::Result<Option<Event>> {
        loop {
            match self.connection.poll_for_event() {
                // The display has gone, or has closed the window by force.
                Err(_) => return Ok(Some(Event::Close)),
                Ok(Some(X11Event::Expose(_))) => self.present()?,
                Ok(Some(event)) => {
                    if let Some(event) = self.translate(event) {
                        return Ok(Some(event));
                    }
                }
                Ok(None) if wait_for(self.connection.stream().as_fd(), deadline) => {}
                Ok(None) => return Ok(None),
            }
        }
    }

    fn is_visible(&self) -> bool {
        true
    }
}
