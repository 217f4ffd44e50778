//! Heap objects: reference counted, numbered in order of birth, and weighed against the memory limit.

use std::cell::Cell;
use std::rc::{Rc, Weak};

thread_local! {
    static LIVE_BYTES: Cell<usize> = const { Cell::new(0) };
    static NEXT_SERIAL: Cell<u64> = const { Cell::new(1) };
}

/// The weight of all objects of this thread.
pub(super) fn live_bytes() -> usize {
    LIVE_BYTES.get()
}

/// Every object that exists has a lower serial number than this, and above zero.
pub(super) fn next_serial() -> u64 {
    NEXT_SERIAL.get()
}

pub struct Object<T>(Rc<Header<T>>);

struct Header<T> {
    serial: u64,
    bytes: Cell<usize>,
    /// Empty only while it is being dropped.
    body: Option<T>,
}

impl<T> Object<T> {
    pub(super) fn new(body: T) -> Self {
        Object::owning(0, body)
    }

    /// An object that owns so many bytes besides its own.
    pub(super) fn owning(bytes: usize, body: T) -> Self {
        let serial = NEXT_SERIAL.replace(next_serial() + 1);
        let object = Object(Rc::new(Header { serial, bytes: Cell::new(0), body: Some(body) }));
        object.grow(bytes + size_of::<Header<T>>());
        object
    }

    pub(super) fn grow(&self, bytes: usize) {
        self.0.bytes.set(self.0.bytes.get() + bytes);
        LIVE_BYTES.set(live_bytes() + bytes);
    }

    pub(super) fn shrink(&self, bytes: usize) {
        self.0.bytes.set(self.0.bytes.get() - bytes);
        LIVE_BYTES.set(live_bytes() - bytes);
    }

    pub fn serial(&self) -> u64 {
        self.0.serial
    }
}

impl<T> Clone for Object<T> {
    fn clone(&self) -> Self {
        Object(self.0.clone())
    }
}

impl<T> std::ops::Deref for Object<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.body.as_ref().expect("a live object has a body")
    }
}

impl<T> Drop for Header<T> {
    fn drop(&mut self) {
        LIVE_BYTES.set(live_bytes() - self.bytes.get());
        with_stack(|| self.body = None);
    }
}

/// Runs one level of a recursion over data, which may be nested to any depth.
pub(super) fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 4 << 20, level)
}

/// Mutable data that can let go of its contents.
pub(super) trait Clear {
    fn clear(&self);
}

impl<T: Clear> Clear for Header<T> {
    fn clear(&self) {
        self.body.iter().for_each(T::clear);
    }
}

/// The objects that have been written to. Only a write can close a cycle, so clearing them at the
/// end of a run frees all that counting references cannot.
#[derive(Default)]
pub(super) struct Written<'p>(Vec<Weak<dyn Clear + 'p>>);

impl<'p> Written<'p> {
    pub(super) fn add<T: Clear + 'p>(&mut self, object: &Object<T>) {
        if Rc::weak_count(&object.0) > 0 {
            return;
        }
        if self.0.len() == self.0.capacity() {
            self.0.retain(|object| object.strong_count() > 0);
            self.0.reserve(self.0.len());
        }
        let weak: Weak<Header<T>> = Rc::downgrade(&object.0);
        self.0.push(weak);
    }
}

impl Drop for Written<'_> {
    fn drop(&mut self) {
        self.0.iter().filter_map(Weak::upgrade).for_each(|object| object.clear());
    }
}
