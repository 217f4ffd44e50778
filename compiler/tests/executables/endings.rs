//! A program that runs out of something ends with a message and code 1, not with a signal.

use crate::common::Ran;
use crate::support::Built;

fn assert_ends(ran: Ran, output: &str, message: &str) {
    assert!(ran.code == Some(1) && ran.output == output && ran.errors.contains(message), "{message}: {ran}");
}

#[test]
fn endless_recursion() {
    let program = Built::from("(define (down n) (cons n (down (add1 n)))) (displayln 'start) (length (down 0))");
    assert_ends(program.shell("SCVC_STACK_MB=16 ./program"), "start\n", "out of memory: the recursion is too deep");
    assert_ends(program.shell("ulimit -v 400000; ./program"), "start\n", "out of memory");
}

#[test]
fn endless_growth() {
    for step in ["(cons 1 kept)", "(cons (make-vector 100000 0) kept)", "(cons (make-string 100 #\\a) kept)"] {
        let program = Built::from(&format!(
            "(define (grow kept n) (if (= n 0) kept (grow {step} (sub1 n)))) (displayln 'start) (grow '() (expt 10 9))"
        ));
        assert_ends(program.shell("SCVC_HEAP_MB=32 ./program"), "start\n", "out of memory");
        assert_ends(program.shell("ulimit -v 400000; ./program"), "start\n", "out of memory");
    }
}

#[test]
fn growth_outside_the_heap() {
    for growth in [
        "(define port (open-output-string)) (for ([turn 5000000]) (write-string \"0123456789abcdefghij\" port))",
        "(length (for/list ([turn 2000000]) (string->symbol (number->string turn))))",
        "(even? (arithmetic-shift 1 800000000))",
    ] {
        assert_ends(Built::from(growth).shell("SCVC_HEAP_MB=32 ./program"), "", "out of memory");
    }
}

#[test]
fn one_huge_object() {
    for huge in ["(make-vector (read) 0)", "(make-string (read) #\\a)"] {
        let program = Built::from(huge);
        for size in ["100000000", "100000000000000", "100000000000000000000000"] {
            assert_ends(program.shell(&format!("echo {size} | SCVC_HEAP_MB=32 ./program")), "", "out of memory");
        }
    }
}

#[test]
fn short_lived_data_needs_little_memory() {
    let program = Built::from(
        "(define kept (make-vector 64 '()))
         (for ([i (in-range 50000000)]) (vector-set! kept (bitwise-and i 63) (cons i i)))
         (vector-ref kept 63)",
    );
    assert_eq!(program.shell("SCVC_HEAP_MB=16 ./program").output, "'(49999999 . 49999999)\n");
}

#[test]
fn a_closed_pipe() {
    let program = Built::from("(let loop () (displayln 'more) (loop))");
    let ran = program.shell("{ ./program; echo \"code $?\" >&2; } | head -n 1");
    assert_eq!(ran.output, "more\n");
    assert!(ran.errors.contains("Broken pipe") && ran.errors.ends_with("code 1\n"), "{ran}");
}

#[test]
fn a_full_disk() {
    assert_ends(Built::from("(displayln 1)").shell("./program >/dev/full"), "", "No space left on device");
    let unclosed = Built::from("(display 1 (open-output-file \"/dev/full\" #:exists 'append))");
    assert_ends(unclosed.shell("./program"), "", "No space left on device");
}

#[test]
fn a_limit_on_the_size_of_files() {
    let program = Built::from("(define out (open-output-file \"large\")) (let loop () (displayln 'more out) (loop))");
    assert_ends(program.shell("ulimit -f 8; ./program"), "", "File too large");
}
