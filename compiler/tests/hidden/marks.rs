//! Marked calls and `%immediate-mark`.

use fastrand::Rng;

use crate::{assert_gives, compiled_output, output};

/// `hide` keeps the optimiser from knowing a value.
const DEFINITIONS: &str = "
(define (hide value) (car (reverse (list value))))
(define (see . ignored) (%immediate-mark))
(define (by-tail-call) (see))
(define (by-plain-call) (let ([seen (see)]) seen))
(define (by-keyword #:key [key 0]) (see))
(define (by-loop n) (let loop ([n n]) (if (= n 0) (see) (loop (- n 1)))))
(define (by-inner-loop n) (car (list (let loop ([n n]) (if (= n 0) (see) (loop (- n 1)))))))
(define (by-nine a b c d e f g h i) (if (hide #f) (by-nine b c d e f g h i a) (list a i (%immediate-mark))))
(define (to-nine a) (by-nine a (hide 2) (hide 3) (hide 4) (hide 5) (hide 6) (hide 7) (hide 8) (hide 9)))
(define (by-five a b c d e) (list a b c d e (%immediate-mark)))
";

#[test]
fn a_mark_is_seen_through_tail_calls_alone() {
    assert_gives(
        DEFINITIONS,
        &[
            ("(see)", "#f"),
            ("(with-mark 'm (see))", "m"),
            ("(with-mark 'm ((hide see)))", "m"),
            ("(with-mark 'm (by-tail-call))", "m"),
            ("(with-mark 'm (by-plain-call))", "#f"),
            ("(with-mark 'm ((hide by-plain-call)))", "#f"),
            ("(with-mark 'm (by-keyword #:key 1))", "m"),
            ("(with-mark 'm ((hide by-keyword) #:key 1))", "m"),
            ("(with-mark 'm (apply (hide by-loop) '(3)))", "m"),
            ("(with-mark 'm (by-inner-loop 3))", "#f"),
            ("(with-mark 'm ((hide see) 1 2 3 4 5 6 7))", "m"),
            ("(with-mark 'm (by-five 1 2 3 4 5))", "(1 2 3 4 5 m)"),
            ("(with-mark 'm (to-nine 1))", "(1 9 m)"),
            ("(with-mark 'm ((%wrap by-plain-call by-tail-call #f)))", "m"),
            ("(with-mark 'm ((hide (%wrap by-plain-call by-tail-call #f))))", "m"),
            ("(with-mark 'outer ((hide (λ () (with-mark 'inner (see))))))", "inner"),
            ("(with-mark 'outer ((hide (λ () (with-mark #f (see))))))", "#f"),
            ("(with-mark 'outer ((hide (λ () (list (with-mark 'inner (see)) (%immediate-mark))))))", "(inner outer)"),
        ],
    );
}

#[test]
fn a_mark_is_evaluated_last() {
    let definitions = format!("{DEFINITIONS} (define (say value) (display value) value)");
    assert_gives(&definitions, &[("(with-mark (say 3) ((begin (say 1) by-keyword) #:key (say 2)))", "1233")]);
}

#[test]
fn results_in_registers_hide_no_mark() {
    let definitions = "
        (define (two n) (if (> n 0) (begin (two (- n 1)) (values 0 0)) (values (%immediate-mark) n)))
        (define (float n) (if (> n 0) (+ 0.5 (float (- n 1))) (if (%immediate-mark) 1.5 2.5)))
        (define (either n) (case n [(0) (two n)] [(1) (float (- n 1))] [(2) (two n)] [(3) (float n)] [else n]))
        (define (all n) (call-with-values (λ () (with-mark 'm (either n))) list))";
    assert_gives(definitions, &[("(map all '(0 1 2 3 4))", "((m 0) (1.5) (0 0) (4.0) (4))")]);
}

#[test]
fn a_raise_leaves_no_mark_behind() {
    let definitions = format!(
        "{DEFINITIONS}
         (define (fail n) (if (> n 0) (+ 1 (fail (- n 1))) (raise (list (%immediate-mark)))))
         (define (maybe-fail n) (if (hide #t) (fail n) n))
         (define (catch run) (with-handlers ([pair? values]) (run)))
         (define (after-raise) (list (catch (λ () (with-mark 'inner (maybe-fail 0)))) (see) (%immediate-mark)))"
    );
    assert_gives(
        &definitions,
        &[("(after-raise)", "((inner) #f #f)"), ("(with-mark 'outer (after-raise))", "((inner) #f outer)")],
    );
}

#[test]
fn the_collector_moves_a_mark() {
    let definitions = "
        (define (churn n) (if (= n 0) (%immediate-mark) (begin (display (make-string 0)) (churn (- n 1)))))
        (define (nest n)
          (if (= n 0) (churn 10) (list (with-mark (vector n (* n 1e300)) (nest (- n 1))) (%immediate-mark))))";
    assert_gives(
        definitions,
        &[("(with-mark (* 1e300 (length (list 1))) (nest 2))", "((#(1 1e+300) #(2 2e+300)) 1e+300)")],
    );
}

#[test]
fn a_loop_through_a_checking_wrapper_runs_in_constant_space() {
    let source = "
        (define (checked key f)
          (%wrap f
                 (λ (n) (if (eq? (%immediate-mark) key)
                            (f n)
                            (let ([result (with-mark key (f n))]) (display 'check) result)))
                 #f))
        (define count-down (checked (list 'key) (λ (n) (if (= n 0) 'done (count-down (- n 1))))))
        (display (count-down 10000000))";
    assert_eq!(compiled_output(source, &[("SCVC_STACK_MB", "1")]), "checkdone");
}

/// Functions that call each other in every position, and give results of every convention.
fn random_program(random: &mut Rng) -> String {
    const FUNCTIONS: usize = 12;
    let mut source = DEFINITIONS.to_string();
    source += "(define (all run)
                 (with-handlers ([number? values] [exn? (λ (_) 'error)])
                   (call-with-values run list)))\n";
    for index in 0..FUNCTIONS {
        let result = random.choice(["n", "(+ 0.5 (exact->inexact n))", "(values n 1)", "(raise n)"]).unwrap();
        let (reach, depth) = (random.usize(1..=FUNCTIONS), random.usize(..3));
        let (last, body) = (random_body(random, result, 0, 1), random_body(random, result, reach, depth));
        source += &format!("(define (f{index} n) (if (<= n 0) {last} {body}))\n");
    }
    for (index, n) in (0..FUNCTIONS).flat_map(|index| [(index, 0), (index, 3), (index, 4)]) {
        source += &format!("(writeln (all (λ () (with-mark 'top (f{index} (hide {n}))))))\n");
    }
    source
}

/// It calls only the first `reach` functions.
fn random_body(random: &mut Rng, result: &str, reach: usize, depth: usize) -> String {
    if depth == 0 {
        if reach == 0 {
            return result.into();
        }
        let (callee, mark) = (format!("f{}", random.usize(..reach)), random.u8(..));
        let call = match random.u8(..8) {
            0 => format!("((hide {callee}) (- n 1))"),
            1 => format!("(apply {callee} (list (- n 1)))"),
            2 => format!("((%wrap {callee} (λ (n) ({callee} n)) #f) (- n 1))"),
            _ => format!("({callee} (- n 1))"),
        };
        return if random.u8(..4) == 0 { format!("(with-mark (list {mark}) {call})") } else { call };
    }
    let [first, second] = [(); 2].map(|()| random_body(random, result, reach, depth - 1));
    match random.u8(..8) {
        0 => format!("(if (even? n) {first} {second})"),
        1 => format!("(begin {first} {second})"),
        2 => format!("(let ([value {first}]) value)"),
        3 => format!("(let loop ([i 2]) (if (= i 0) {first} (loop (- i 1))))"),
        4 => first,
        _ => format!("(begin (write (%immediate-mark)) {first})"),
    }
}

#[test]
fn the_optimiser_changes_no_mark() {
    for seed in 0..12 {
        let source = random_program(&mut Rng::with_seed(seed));
        assert!(output(&source).contains("top"), "{source}");
    }
}
