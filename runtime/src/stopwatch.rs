//! The time that each check of a contract takes, in a build that marks where they begin and end.
//!
//! A mark takes longer than most checks do. So a mark that only measures that comes before each check, and what it
//! finds is taken off every stretch between two marks. A check's time leaves out that of the checks inside it.

use std::cell::RefCell;
use std::time::Instant;

use scvc_abi::event;

use crate::counts::grown_to;
use crate::global::Global;

static WATCH: Global<RefCell<Option<Watch>>> = Global(RefCell::new(None));

/// Some stretches between two marks.
#[derive(Clone, Copy, Default)]
struct Stretches {
    ticks: u64,
    count: u64,
}

impl Stretches {
    fn add(&mut self, other: Stretches) {
        (self.ticks, self.count) = (self.ticks + other.ticks, self.count + other.count);
    }
}

struct Watch {
    started: (Instant, u64),
    last_mark: u64,
    /// The stretches with nothing in them.
    empty: Stretches,
    /// The checks that have begun, each with its site. One that is left by a jump never ends, and is not charged.
    open: Vec<(u32, Stretches)>,
    by_site: Vec<Stretches>,
}

fn ticks() -> u64 {
    // SAFETY: every x86-64 processor has the instruction, which only reads a counter.
    unsafe { std::arch::x86_64::_rdtsc() }
}

pub fn mark(site: u32, what: u8) {
    let (now, mut watch) = (ticks(), WATCH.borrow_mut());
    let watch = watch.get_or_insert_with(|| {
        let (empty, open, by_site) = Default::default();
        Watch { started: (Instant::now(), now), last_mark: now, empty, open, by_site }
    });
    let stretch = Stretches { ticks: now.saturating_sub(watch.last_mark), count: 1 };
    if what == event::BEGIN {
        watch.empty.add(stretch);
        watch.open.push((site, Stretches::default()));
    } else if let Some((_, innermost)) = watch.open.last_mut() {
        innermost.add(stretch);
    }
    if what == event::END
        && let Some(depth) = watch.open.iter().rposition(|&(open, _)| open == site)
    {
        grown_to(&mut watch.by_site, site).add(watch.open[depth].1);
        watch.open.truncate(depth);
    }
    watch.last_mark = ticks();
}

/// The nanoseconds of each site that was timed.
pub fn times() -> Vec<(usize, u64)> {
    let Some(Watch { started, empty, by_site, .. }) = WATCH.take() else { return Vec::new() };
    let tick = started.0.elapsed().as_nanos() as f64 / ticks().saturating_sub(started.1) as f64;
    let overhead = empty.ticks as f64 / empty.count as f64;
    let net = |spent: Stretches| ((spent.ticks as f64 - overhead * spent.count as f64) * tick) as u64;
    by_site
        .into_iter()
        .enumerate()
        .filter(|(_, spent)| spent.count > 0)
        .map(|(site, spent)| (site, net(spent)))
        .collect()
}
