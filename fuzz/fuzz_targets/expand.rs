//! Any text is refused with a valid place, or becomes a program that keeps the rules of the core language.

#![no_main]

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use scvc_scalars::read::Text;
use scvc_syntax::expand::{STACK_BYTES, catalogue, load_text};
use scvc_syntax::read::{Syntax, read_forms};
use scvc_syntax::source::FileId;

fuzz_target!(|text: &str| {
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || expand(text)).unwrap();
    });
});

fn expand(text: &str) {
    match load_text("fuzz.sch", text) {
        Ok(program) => program.validate().unwrap(),
        Err(rejected) => {
            rejected.diagnostic.span.inspect(|&span| _ = rejected.sources.text(span));
            assert_eq!(rejected.sources.files().len().max(1), 1, "a fault is placed in the prelude: {rejected}");
        }
    }
}

// Changing bytes mostly unbalances brackets, so most mutations move whole forms.
fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    let changed = std::str::from_utf8(&data[..size]).ok().and_then(|text| move_form(text, seed));
    match changed.filter(|text| text.len() <= most) {
        Some(text) => {
            data[..text.len()].copy_from_slice(text.as_bytes());
            text.len()
        }
        None => fuzzer_mutate(data, size, most),
    }
});

/// Drops a form, or puts another form or a built-in name in its place or before it.
fn move_form(text: &str, seed: u32) -> Option<String> {
    thread_local!(static NAMES: Vec<catalogue::Entry> = catalogue::entries());
    let mut state = u64::from(seed);
    let mut pick = |count: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % count
    };
    let forms = read_forms(&mut Text::new(text), FileId(0)).ok()?;
    let mut all: Vec<&Syntax> = forms.iter().collect();
    let mut visited = 0;
    while let Some(&form) = all.get(visited) {
        all.extend(form.parts());
        visited += 1;
    }
    let mut any_form = || all.get(pick(all.len().max(1))).map(|form| form.span.start as usize..form.span.end as usize);
    let (target, source) = (any_form()?, any_form()?);
    let mut name = |only_forms: bool| {
        NAMES.with(|names| {
            let start = pick(names.len());
            let mut candidates = names[start..].iter().filter(|entry| entry.library.is_some());
            candidates.find(|entry| !only_forms || entry.sort == catalogue::Sort::Form).map(|entry| entry.name)
        })
    };
    let (new, end) = match seed % 8 {
        0 => ("", target.end),
        1 | 2 => (&text[source], target.end),
        3 => (&text[source], target.start),
        4 => (name(true)?, target.end),
        5 => (name(false)?, target.end),
        _ => return None,
    };
    Some(format!("{}{new} {}", &text[..target.start], &text[end..]))
}
