#lang racket
;; expect: output
;; Who is blamed by each clause of a contract on a class or an object. The clauses that hold must go with -O, and
;; change nothing by going.
(define-syntax-rule (attempt expression ...)
  (begin (writeln (with-handlers ([exn:fail:contract:blame? culprit]) expression)) ...))
(define (culprit raised) (cadr (regexp-match #rx"blaming: ([^\n]*)" (exn-message raised))))
(define-syntax-rule (under promise value) (contract promise value 'supplier 'user))
(define cell%
  (class object%
    (init-field [x 1])
    (super-new)
    (define/public (echo v) v)
    (define/public (inside v) (echo v))
    (define/public (by-send v) (send this echo v))
    (define/public (me) this)
    (define/public (spoil!) (set! x 'spoilt))
    (define/pubment (ask v) (inner v ask v))))
(define outside% (under (class/c [echo (->m real? integer?)] (init-field [x real?])) cell%))
(attempt ((class-field-accessor outside% x) (new cell% [x 'a])) ((class-field-mutator cell% x) (new outside%) 'a)
         (send (new outside%) echo 'a) (send (new outside%) echo 0.5) (send (new outside%) inside 'a)
         (send (new outside%) by-send 'a) (make-object outside% 'a) (new (class outside% (super-new [x 'a])))
         (set-field! x (new outside%) 'a) (let ([cell (new outside%)]) (send cell spoil!) (get-field x cell))
         (send (new (class outside% (super-new) (define/override (echo v) v))) echo 'a))
(define inside% (under (class/c (override [echo (->m real? integer?)]) (inner [ask (->m real? integer?)])) cell%))
(define below% (class inside% (super-new) (define/override (echo v) v) (define/augment (ask v) v)))
(attempt (send (new inside%) inside 'a) (send (new below%) inside 'a) (send (new below%) inside 0.5)
         (send (new below%) echo 'a) (send (new below%) ask 'a) (send (new below%) ask 0.5))
(define heir%
  (class (under (class/c (inherit [inside (->m real? any)]) (super [echo (->m symbol? any)]) (inherit-field [x real?])) cell%)
    (super-new)
    (inherit inside)
    (inherit-field x)
    (define/override (echo v) (super echo v))
    (define/public (run v) (inside v))
    (define/public (put! v) (set! x v))))
(attempt (send (new heir%) run 'a) (send (new heir%) inside 'a) (send (new heir%) echo 1) (send (new heir%) put! 'a)
         (under (class/c missing) cell%) (under (class/c (absent echo)) cell%) (under (class/c #:opaque echo) cell%)
         (under (class/c (override ask)) cell%) (under (class/c [echo (->m any)]) cell%) (under (class/c) 5))

(define cell (new cell%))
(define guarded (under (object/c [echo (->m real? real?)]) cell))
(define either/c (or/c (object/c absent-one) (instanceof/c (class/c [echo (->*m (real?) () real?)]))))
(attempt (send guarded echo 1) (eq? guarded cell) (eq? guarded (send guarded me)) (object=? guarded cell)
         (hash-ref (hasheq cell 'same) guarded 'other) (send (under either/c cell) echo 'a)
         (send (under (object-contract [echo (-> real? symbol?)]) cell) echo 1)
         (send (under (object/c [echo (->dm ([v real?]) () [r (>/c (get-field x this))])]) cell) echo 1)
         (send (under (object/c [echo (case->m (-> real? real?))]) cell) echo 'a)
         (under (is-a?/c heir%) cell) (object? (under (is-a?/c cell%) (new heir%)))
         (under (subclass?/c heir%) cell%) ((under mixin-contract (λ (parent) object%)) cell%))

;; Two classes from one expression are different classes.
(define (another) (class object% (super-new)))
(attempt (under (is-a?/c (another)) (new (another))))

(define wide<%> (interface () [echo (->m real? real?)]))
(define narrow<%> (interface (wide<%>) [echo (->m integer? integer?)]))
(define sure% (class* cell% (narrow<%>) (super-new)))
(define sloppy% (class sure% (super-new) (define/override (echo v) 0.5)))
(attempt (send (new sure%) echo 1) (send (new sure%) echo 0.5) (send (new sloppy%) echo 1)
         (under (implementation?/c wide<%>) cell%))
;;> "supplier"
;;> #<void>
;;> "user"
;;> "supplier"
;;> a
;;> "user"
;;> "user"
;;> "user"
;;> "user"
;;> "supplier"
;;> a
;;> a
;;> "supplier"
;;> "user"
;;> a
;;> "supplier"
;;> "user"
;;> "user"
;;> a
;;> "user"
;;> "user"
;;> "supplier"
;;> "supplier"
;;> "supplier"
;;> "supplier"
;;> "supplier"
;;> "supplier"
;;> 1
;;> #f
;;> #t
;;> #t
;;> other
;;> "user"
;;> "supplier"
;;> "supplier"
;;> "user"
;;> "supplier"
;;> #t
;;> "supplier"
;;> "supplier"
;;> "supplier"
;;> 1
;;> "(interface narrow<%>)"
;;> "(class sloppy%)"
;;> "supplier"
