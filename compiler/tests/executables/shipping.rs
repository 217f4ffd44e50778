//! Executables on other machines: without a C library, in a small container, on an old processor.

use std::fs;
use std::path::Path;

use scvc_test_tools::is_installed;

use crate::common::{Ran, run};
use crate::games::SUMMARIES;
use crate::support::{Built, build, headless, scratch, source_of, trace_of};

/// Runs a command with nothing but that folder in sight. Only root may do so without a namespace of its own.
fn jailed(root: &Path, command: &str) -> Ran {
    let script = format!("[ \"$(id -u)\" = 0 ] || as='unshare --map-root-user'; $as unshare --root=. {command}");
    run(headless("sh").args(["-c", &script]).current_dir(root), "")
}

#[test]
fn a_static_game_replays_in_an_empty_root() {
    let root = scratch();
    build(&source_of("snake"), &["-O", "--static"], &root.path().join("snake"));
    fs::copy(trace_of("snake"), root.path().join("trace")).unwrap();
    let ran = jailed(root.path(), "/snake --replay /trace --frame /frame.png");
    assert_eq!((ran.code, ran.output.as_str()), (Some(0), SUMMARIES[0]), "{ran}");
    assert!(fs::read(root.path().join("frame.png")).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn the_stack_fits_the_container() {
    let root = scratch();
    let write = |name: &str, text: &str| {
        let path = root.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, text)).unwrap();
    };
    write("deep.sch", "(define (down n) (if (= n 0) 0 (- n (down (- n 1))))) (down 2000000)");
    build(&root.path().join("deep.sch"), &["--static"], &root.path().join("deep"));
    write("proc/self/cgroup", "4:memory:/old/inner\n0::/new/inner\n");
    for file in ["memory.max", "new/memory.max", "new/inner/memory.max", "memory/old/memory.limit_in_bytes"] {
        write(&format!("sys/fs/cgroup/{file}"), "32000000\n");
        assert_eq!(jailed(root.path(), "/deep").errors, "out of memory: the recursion is too deep\n", "{file}");
        write(&format!("sys/fs/cgroup/{file}"), "max\n");
    }
    assert_eq!(jailed(root.path(), "/deep").output, "1000000\n");
}

#[test]
fn an_old_processor_is_named_as_the_trouble() {
    if is_installed("qemu-x86_64") {
        let program = Built::from("(floor (string->number \"2.5\"))");
        assert_eq!(program.shell("qemu-x86_64 -cpu Nehalem ./program").output, "2.0\n");
        let ran = program.shell("qemu-x86_64 -cpu Penryn ./program");
        assert!(ran.code == Some(1) && ran.errors.contains("needs a processor with SSE4.2"), "{ran}");
    }
}
