//! Putting off Ctrl-C and its like while there are temporary files, and ending without a core dump.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGABRT, SIGHUP, SIGINT, SIGTERM, SIGXFSZ};

use super::stop::Exit;

/// When memory runs out, Rust says so and aborts. This turns the abort into an exit code.
pub fn exit_on_abort() {
    let _ = signal_hook::flag::register_conditional_shutdown(SIGABRT, Exit::Fault as i32, Arc::new(true.into()));
}

/// Runs `work`, which makes temporary files, and lets Ctrl-C and its like end scvc only after it has
/// removed them.
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    static SIGNALS: LazyLock<Signals> = LazyLock::new(Signals::watch);
    let outermost = SIGNALS.end_at_once.swap(false, Ordering::SeqCst);
    let result = work();
    if outermost {
        SIGNALS.end_at_once.store(true, Ordering::SeqCst);
        if let signal @ 1.. = SIGNALS.pending.load(Ordering::SeqCst) {
            let _ = signal_hook::low_level::emulate_default_handler(signal as i32);
        }
    }
    result
}

struct Signals {
    end_at_once: Arc<AtomicBool>,
    pending: Arc<AtomicUsize>,
}

impl Signals {
    /// A signal that cannot be watched keeps its default, which at worst leaves a temporary file.
    fn watch() -> Signals {
        let signals = Signals { end_at_once: Arc::new(true.into()), pending: Arc::default() };
        let ignored = ignored_signals();
        for signal in [SIGINT, SIGTERM, SIGHUP].into_iter().filter(|signal| ignored >> (signal - 1) & 1 == 0) {
            let _ = signal_hook::flag::register_conditional_default(signal, signals.end_at_once.clone());
            let _ = signal_hook::flag::register_usize(signal, signals.pending.clone(), signal as usize);
        }
        // Past a limit on the size of files, a write should fail rather than end scvc.
        let _ = signal_hook::flag::register(SIGXFSZ, Arc::default());
        signals
    }
}

/// A bit for each signal that scvc was started to ignore, as by `nohup`.
fn ignored_signals() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()).unwrap_or(0)
}
