//! What the later stages rely on: that convenient forms become plain code.

use scvc_core::{Expr, Program, text};

use crate::{expand, run};

/// The text of the main module.
fn core(source: &str) -> String {
    let mut program = expand(source);
    program.modules.remove(0);
    text::program(&program)
}

fn count(program: &Program, wanted: fn(&Expr) -> bool) -> usize {
    let mut count = 0;
    program
        .modules
        .last()
        .unwrap()
        .body
        .iter()
        .for_each(|form| form.expr().walk(&mut |expr| count += usize::from(wanted(expr))));
    count
}

#[test]
fn a_loop_over_a_known_sequence_is_a_local_function() {
    let expected = "\
(module test.sch
  (define sum
    (lambda (v)
      (let* ((end (vector-length v)))
        (begin
          (assert \"real?\" (real? end) (call %wrong-argument 'in-range 'real? end (%place)))
          (fix ((for-loop
                  (lambda (at result)
                    (if (< at end)
                      (let* ((result.2 (+ result (vector-ref v at))))
                        (call for-loop (+ at 1) result.2))
                      result))))
            (call for-loop 0 0)))))))
";
    assert_eq!(core("(define (sum v) (for/sum ([i (in-range (vector-length v))]) (vector-ref v i)))"), expected);
}

#[test]
fn a_match_is_a_chain_of_tests() {
    let program =
        expand("(define (f v) (match v [(list a (? even? b)) (+ a b)] [(cons a _) #:when (odd? a) a] ['() 0]))");
    assert_eq!(count(&program, |expr| matches!(expr, Expr::Lambda(_) | Expr::Fix(..))), 1);
    assert_eq!(count(&program, |expr| matches!(expr, Expr::Assert(_))), 1);
}

#[test]
fn only_a_reference_that_may_come_early_is_checked() {
    let early = |source| count(&expand(source), |expr| matches!(expr, Expr::EarlyVariable(..)));
    assert_eq!(early("(define (f) (g)) (define (g) limit) (define limit 1) (f)"), 0);
    assert_eq!(early("(define (f) (g)) (define (g) limit) (f) (define limit 1)"), 1);
}

#[test]
fn a_module_without_a_language_runs_in_the_order_of_its_dependencies() {
    let body = "(provide a) (define a (+ b 1)) (define b 1)";
    assert_eq!(run(&expand(&format!("(require m) a (module m {body})"))), "2\n");
    assert!(run(&expand(&format!("(module m racket {body}) (require 'm) a"))).starts_with("b: undefined"));
}

#[test]
fn an_opaque_name_is_ready_when_its_own_module_needs_it() {
    let program = expand("(module m racket (provide/contract [ok? (-> any/c boolean?)]) (define good/c (and/c ok?)))");
    assert!(program.monitors.iter().all(|monitor| monitor.opaque));
    assert!(!text::program(&program).contains("check-defined"));
}

#[test]
fn an_unknown_client_may_require_modules_of_its_own() {
    assert!(expand("(require 'elsewhere) (add1 •)").parties.last().unwrap().unknown);
}

#[test]
fn only_the_library_s_struct_types_are_predefined() {
    let program = expand("(struct mine ()) (force (delay 1))");
    let is_predefined = |name| program.structs.iter().find(|kind| kind.name == name).unwrap().predefined;
    assert_eq!(["exn", "set", "promise", "mine"].map(is_predefined), [true, true, true, false]);
}
