//! The command line, clocks, and the collector as a program sees it.

use std::cell::{Cell, OnceCell};
use std::ffi::CStr;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use crate::global::Global;
use crate::value::Value;
use crate::{heap, stop};

/// The program's name, and then its arguments.
static COMMAND_LINE: Global<OnceCell<Vec<String>>> = Global(OnceCell::new());

/// Set at the start of a program whose language is `scheme`.
pub(crate) static PRINTS_AS_WRITTEN: Global<Cell<bool>> = Global(Cell::new(false));

pub fn print_as_written() {
    PRINTS_AS_WRITTEN.set(true);
}

pub fn set_arguments(command_line: Vec<String>) {
    COMMAND_LINE.get_or_init(|| command_line);
}

fn command_line() -> impl Iterator<Item = &'static str> {
    COMMAND_LINE.get().into_iter().flatten().map(String::as_str)
}

pub fn command_line_arguments() -> Value {
    Value::list(command_line().skip(1).map(Value::immutable_string))
}

pub fn program_name() -> Value {
    Value::immutable_string(command_line().next().and_then(|path| path.rsplit('/').next()).unwrap_or("program"))
}

/// The full path of the running executable, or nothing if the system does not tell.
pub fn executable_name() -> Value {
    Value::string(&std::env::current_exe().unwrap_or_default().to_string_lossy())
}

pub fn exit(code: Value) {
    stop::exit(code.to_usize() as i32)
}

pub fn environment_variable(name: Value) -> Value {
    std::env::var_os(name.text()).map_or(Value::FALSE, |text| Value::string(&text.to_string_lossy()))
}

pub fn sleep_for(seconds: Value) {
    std::thread::sleep(Duration::try_from_secs_f64(seconds.to_number().to_f64().max(0.0)).unwrap_or(Duration::MAX));
}

pub fn clock_milliseconds() -> Value {
    Value::float(SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs_f64() * 1e3)
}

/// The local zone at a time: its offset from UTC in seconds, whether it is summer time, and its name.
pub fn time_zone(seconds: Value) -> Value {
    let seconds = seconds.as_fixnum().unwrap_or_default();
    // SAFETY: zeros are a valid `tm`, which is all that `localtime_r` writes to. If it succeeds, `tm_zone`
    // is a string that the C library keeps.
    let (time, name) = unsafe {
        let mut time: libc::tm = std::mem::zeroed();
        let is_known = !libc::localtime_r(&seconds, &mut time).is_null();
        (time, if is_known { CStr::from_ptr(time.tm_zone) } else { c"UTC" })
    };
    Value::list([Value::fixnum(time.tm_gmtoff), (time.tm_isdst > 0).into(), Value::string(&name.to_string_lossy())])
}

pub fn process_milliseconds() -> Value {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: it only writes to `time`.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
    Value::fixnum(time.tv_sec * 1000 + time.tv_nsec / 1_000_000)
}

pub fn gc_milliseconds() -> usize {
    heap::time_collecting().as_millis() as usize
}

/// The collection happens in the poll that follows the call.
pub fn collect_garbage() {
    heap::request_major();
}

pub fn memory_use() -> usize {
    heap::bytes_in_use()
}
