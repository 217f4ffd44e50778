//! What a client can do with struct properties. In each program the verdict on one division tells whether the verifier
//! has seen that, and a twin shows that it has kept the facts that the client cannot reach.

use scvc_verifier::{Config, Status};

use crate::verdicts;

fn is_proved(text: &str) -> bool {
    let checks = verdicts(text, Config::default()).checks;
    let divisions: Vec<_> = checks.iter().filter(|check| check.subject == "/").collect();
    assert!(!divisions.is_empty(), "there is no division in {text}");
    divisions.iter().all(|check| !matches!(check.status, Status::Unproved(_)))
}

/// The division is proved, but not once the module provides `more` too.
fn assert_opened_by(text: &str, more: &str) {
    assert!(is_proved(text), "{text}");
    assert!(!is_proved(&format!("{text} (provide {more})")), "{text} with {more}");
}

const UNIT: &str = "(struct unit (size)) (define (one) (unit 1)) (provide one f)";

#[test]
fn an_instance_of_a_type_that_the_client_can_name_may_have_any_property() {
    for test in ["procedure?", "sequence?", "stream?", "dict?", "contract?", "custom-write?"] {
        assert_opened_by(&format!("{UNIT} (define (f x) (/ 1 (if (and (unit? x) ({test} x)) 0 1)))"), "unit");
        assert_opened_by(&format!("{UNIT} (define (f x) (/ 1 (if (and ({test} x) (unit? x)) 0 1)))"), "struct:unit");
    }
}

#[test]
fn a_sealed_type_has_no_subtypes() {
    assert!(is_proved(
        "(struct u () #:sealed) (define (f x) (/ 1 (if (and (u? x) (procedure? x)) 0 1))) (provide u f)"
    ));
}

#[test]
fn a_procedure_of_the_client_may_be_an_instance() {
    let calls = "(define (f x) (x) (when (unit? x) (/ 1 (unit-size x))))";
    assert_opened_by(&format!("{UNIT} {calls}"), "unit");
    assert_opened_by(&format!("{UNIT} (define/contract (f x) (-> (-> any) any) (/ 1 (if (unit? x) 0 1)))"), "unit");
    let same = "(define (f x y) (/ 1 (if (and (unit? x) (procedure? y) (eq? x y)) 0 1)))";
    assert_opened_by(&format!("{UNIT} {same}"), "unit");
}

#[test]
fn the_client_attaches_only_the_properties_that_it_can_name() {
    let property = "(define-values (prop:p p? p-of) (make-struct-type-property 'p))
                    (struct s () #:property prop:p 1) (define (f x) (/ 1 (p-of x 1))) (define (one) (s)) (provide f one)";
    assert_opened_by(property, "prop:p");
    let generic =
        "(require racket/generic) (define-generics g (size g)) (struct s () #:methods gen:g [(define (size s) 1)])
                   (define (f x) (when (g? x) (/ 1 (size x)))) (provide f s)";
    assert_opened_by(generic, "gen:g");
}

#[test]
fn the_client_may_override_or_impersonate_an_instance_that_is_a_procedure() {
    let procedure = "(struct s () #:property prop:procedure (λ (_) 1)) (define (one) (s))
                     (define (f x) (when (s? x) (/ 1 (x)))) (define (g) (f (one))) (provide g)";
    assert_opened_by(procedure, "s f");
    assert_opened_by(procedure, "one f");
}

#[test]
fn the_client_prints_compares_calls_and_walks_the_instances_that_it_has() {
    let properties = [
        "prop:custom-write (λ (it port mode) (/ 1 (s-n it)))",
        "prop:equal+hash (list (λ (it t same?) (/ 1 (s-n t))) (λ (it hash) 0) (λ (it hash) 0))",
        "prop:equal+hash (list (λ (it t same?) #t) (λ (it hash) (/ 1 (s-n it))) (λ (it hash) 0))",
        "prop:procedure (λ (it) (/ 1 (s-n it)))",
        "prop:object-name (λ (it) (/ 1 (s-n it)))",
        "prop:sequence (λ (it) (list (/ 1 (s-n it))))",
        "prop:stream (vector (λ (it) #f) (λ (it) (/ 1 (s-n it))) (λ (it) it))",
    ];
    for property in properties {
        let text =
            format!("(struct s (n) #:property {property}) (define good (s 1)) (define (bad) (s 0)) (provide good)");
        assert_opened_by(&text, "bad");
    }
}

#[test]
fn what_the_client_s_properties_give_may_be_anything() {
    let equal = "(define (f a b) (/ 1 (if (boolean? (equal? (list a) (list b))) 1 0)))";
    assert_opened_by(&format!("{equal} (provide (contract-out [rename f g (-> any/c real? any)]))"), "f");
    let name = "(define (f a) (/ 1 (if (number? (object-name a)) 0 1))) (f car)";
    assert_opened_by(name, "f");
}

#[test]
fn printing_or_comparing_the_client_s_values_runs_its_code() {
    for action in ["(~a x)", "(equal? x y)", "(hash-ref (hash y 1) x #f)", "(object-name x)"] {
        let text = format!(
            "(define n 1) (define (zero!) (set! n 0)) (define (f x y) (set! n 1) {action} (/ 1 n)) (provide f)"
        );
        assert_opened_by(&text, "zero!");
    }
}
