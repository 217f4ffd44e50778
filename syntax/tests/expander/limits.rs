//! Past each limit comes a refusal, and below the limits a program's size sets the cost.

use crate::{expand, on_large_stack, refusal, run};

fn nest(open: &str, inner: &str, close: &str, depth: usize) -> String {
    format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
}

#[track_caller]
fn assert_refused(source: &str, cause: &str) {
    let message = refusal(source);
    assert!(message.contains(cause), "{message}");
}

fn output(source: &str) -> String {
    on_large_stack(|| run(&expand(source)))
}

#[test]
fn deep_nesting_works_up_to_the_limit() {
    assert_eq!(output(&nest("(add1 ", "0", ")", 4_000)), "4000\n");
    assert_eq!(output(&format!("(let ([n 0]) {})", nest("(let ([n (+ n 1)]) ", "n", ")", 1_000))), "1000\n");
    assert_refused(&nest("(", "", ")", 100_000), "5000");
    assert_refused(&nest("'", "x", "", 100_000), "5000");
}

#[test]
fn long_forms_count_as_nesting() {
    assert_eq!(output(&format!("(length (list {}))", "1 ".repeat(5_000))), "5000\n");
    let many = "x ".repeat(20_000);
    for form in [format!("(and {many})"), format!("(+ {many})"), format!("(match x [(list {many}) 1])")] {
        assert_refused(&format!("(define x 1) {form}"), "limit");
    }
}

#[test]
fn long_data_is_not_nesting() {
    assert_eq!(output(&format!("(length '({}))", "1 ".repeat(100_000))), "100000\n");
}

#[test]
fn a_macro_may_walk_a_long_list_item_by_item() {
    for (rule, count) in
        [("(x y ...) (a ...)) (turn (y ...) (x a ...))", 1_000), ("(x . y) a) (turn y (x . a))", 2_000)]
    {
        let rules = format!("(define-syntax turn (syntax-rules () [(_ () a) 'a] [(_ {rule}]))");
        assert_eq!(output(&format!("{rules} (length (turn ({}) ()))", "1 ".repeat(count))), format!("{count}\n"));
    }
}

#[test]
fn a_library_for_macros_matters_only_to_compile_time_code() {
    assert_eq!(output("(require (for-syntax racket/unit)) 1"), "1\n");
}

#[test]
fn runaway_macros_are_refused() {
    for rule in [
        "(m x) (m x)",
        "(m x) (m (x x))",
        "(m x ...) (m x ... x ...)",
        "(m x) (list (m x))",
        "(m x) (begin (m x) (m x))",
    ] {
        assert_refused(&format!("(define-syntax-rule {rule}) (m 1)"), "expanding `m`");
    }
}

#[test]
fn runaway_code_of_a_macro_is_refused_at_its_use() {
    for (body, cause) in [
        ("(let loop () (loop))", "takes more steps"),
        ("(let loop () (with-handlers ([void void]) (loop)) (loop))", "MB"),
        ("(let loop ([n 0]) (+ 1 (loop n)))", "MB"),
        ("(make-vector 100000000000)", "MB"),
        ("(let loop ([text \"x\"]) (loop (string-append text text)))", "limit"),
        ("stx", "more code"),
        ("#`(list #,stx)", "deep"),
        ("(let loop ([all stx]) (loop #`(#,all)))", "deep"),
        ("(let loop ([all stx] [n 40]) (if (= n 0) all (loop #`(#,all #,all) (- n 1))))", "more code"),
        ("(let loop ([all stx] [n 40]) (if (= n 0) (syntax->datum all) (loop #`(#,all #,all) (- n 1))))", "limit"),
        ("(let ([ring (vector 0)]) (vector-set! ring 0 ring) (datum->syntax stx ring))", "deep"),
        ("(local-expand stx 'expression #f)", "deep"),
        ("(syntax-local-lift-expression stx)", "limit"),
        ("(begin (syntax-local-lift-module-end-declaration stx) #'1)", "more code"),
    ] {
        let message = refusal(&format!("(define-syntax (m stx) {body})\n(m)"));
        assert!(message.starts_with("test.sch:2:0: expanding `m`") && message.contains(cause), "{body}: {message}");
    }
}

#[test]
fn compile_time_code_is_shut_off_from_the_world() {
    let attempts =
        ["(displayln 1)", "(read)", "(eprintf \"x\")", "(file-exists? \"x\")", "(getenv \"HOME\")", "(exit)"];
    for attempt in attempts.into_iter().chain(["(open-output-file \"x\")", "(current-seconds)"]) {
        let message = refusal(&format!("(define-syntax (m stx) (with-handlers ([void void]) {attempt}) #'1)\n(m)"));
        assert!(message.starts_with("test.sch:2:0: scvc does not support input and output"), "{attempt}: {message}");
    }
    let written = "(let ([port (open-output-string)]) (write 'x port) (get-output-string port))";
    assert_eq!(output(&format!("(define-syntax (m stx) #`#,{written}) (m)")), "\"x\"\n");
}

#[test]
fn a_file_cannot_be_required_for_its_own_macros() {
    assert_refused("(require (for-syntax \"test.sch\"))", "cycle");
}

#[test]
fn faults_are_reported_up_to_a_limit() {
    let source: String = (0..1_000).map(|index| format!("unknown{index}\n")).collect();
    assert_eq!(refusal(&source).matches("is not defined").count(), 100);
}

#[test]
fn code_that_doubles_is_refused() {
    let doubling = nest("(twice ", "1", ")", 40);
    assert_refused(&format!("(define-syntax-rule (twice x) (+ x x)) {doubling}"), "more code than scvc's limit");
}

#[test]
fn long_text_counts_each_time_it_is_repeated() {
    let long = "7".repeat(20_000);
    for form in [format!("'(\"{long}\")"), format!("'({long})"), format!("(let ([x{long} 1]) 2)")] {
        let doubling = nest("(twice ", &form, ")", 16);
        assert_refused(&format!("(define-syntax-rule (twice x) (cons x x)) {doubling}"), "more code than scvc's limit");
    }
}

#[test]
fn comments_buy_no_steps() {
    let doubling = nest("(twice ", "1", ")", 19);
    let source = format!(";{}\n(define-syntax-rule (twice x) (+ x x)) {doubling}", "x".repeat(4_000_000));
    assert_refused(&source, "more code than scvc's limit");
}

#[test]
fn huge_literals_are_refused() {
    assert_eq!(output("(list (integer-length #e1e999) #e#x1e1000 #i1e99999)"), "'(3319 1970176 +inf.0)\n");
    for literal in ["#e1e99999", "#d#E1.5D-1000", "#99999999999(0)", &"7".repeat(1_000_000)] {
        assert_refused(literal, "test.sch:1:0");
    }
}

fn chain_of_modules(count: usize) -> String {
    let module = |index| {
        format!(
            "(module m{index} (require m{0}) (provide [f{index} ((listof int?) . -> . (listof int?))])
               (define (f{index} items) (map add1 (f{0} items))))\n",
            index - 1
        )
    };
    let modules: String = (1..=count).map(module).collect();
    format!("(module m0 (provide f0) (define (f0 items) items)) {modules} (require m{count}) (f{count} '(0))")
}

#[test]
fn size_grows_in_step_with_the_source() {
    let sites = |count| on_large_stack(|| expand(&chain_of_modules(count)).sites.len());
    assert!(sites(1_000) <= 10 * sites(100));
    assert_eq!(output(&chain_of_modules(100)), "'(100)\n");
}
