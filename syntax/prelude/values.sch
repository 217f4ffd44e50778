;; The functions that the expander treats as forms where they are called, and multiple values.

(define-inline void (case-lambda [() (%void)] [(ignored) (%void)] [ignored (%void)]))
(define-inline (list . items) items)
(define-inline values (case-lambda [(only) only] [all (%list->values all)]))

(define-inline (list* first . others)
  (%onto-last first others))

(define (%onto-last first others)
  (if (pair? others) (cons first (%onto-last (car others) (cdr others))) first))

(define-inline (apply f first . others)
  (apply f (%onto-last first others)))

(define-inline (call-with-values producer consumer)
  (%receive results (producer) (apply consumer results)))

;; How a primitive that is used as a value takes further operands.

(define-inline (%fold-operands combine first others)
  (let loop ([result first] [others others])
    (if (pair? others) (loop (combine result (car others)) (cdr others)) result)))

(define-inline (%chain-operands compare first previous others)
  (let loop ([holds first] [previous previous] [others others])
    (if (pair? others)
        (loop (and (compare previous (car others)) holds) (car others) (cdr others))
        holds)))

(define-syntax set!-values
  (syntax-rules ()
    [(_ (name ...) producer) (%assign-values (name ...) () producer)]))

(define-syntax %assign-values
  (syntax-rules ()
    [(_ () ([name value] ...) producer) (let-values ([(value ...) producer]) (set! name value) ... (void))]
    [(_ (name more ...) (done ...) producer) (%assign-values (more ...) (done ... [name value]) producer)]))
