#lang racket
;; expect: output
;; Names that are spelled alike stay apart, wherever a macro is defined and used.
(define-syntax-rule (outer-wins name) (let ([y 'macro]) (let ([name 'user]) y)))
(outer-wins y)
(let ()
  (define-syntax-rule (identity-on name) (λ (x) (let ([name 'other]) x)))
  ((identity-on x) 'argument))

;; A definition that a macro introduces is its own, and one whose name it was given is the user's.
(define-syntax-rule (define-counter next) (begin (define count 0) (define (next) (set! count (+ count 1)) count)))
(define-counter tick)
(define-counter tock)
(define count 'mine)
(list (tick) (tick) (tock) count)

;; A body's definition does not capture a name in a macro from outside it.
(define level 'module)
(define-syntax-rule (get-level) level)
(let () (define level 'body) (list level (get-level)))

(define-syntax-rule (define-getter name value) (define-syntax-rule (name) (let ([hidden value]) hidden)))
(define hidden 'outside)
(define-getter get hidden)
(get)

;; The scopes of a macro's own `let` are not on the syntax that it quotes.
(define-syntax (bind-late stx)
  (with-syntax ([use #'it])
    (let ([binder #'it])
      #`(let ([#,binder 'bound]) use))))
(bind-late)

(define-syntax (unrelated stx)
  (with-syntax ([a (datum->syntax stx (string->uninterned-symbol "n"))]
                [b (datum->syntax stx (string->uninterned-symbol "n"))])
    #'(let ([a 1] [b 2]) (list a b))))
(unrelated)

(define-syntax (compare stx)
  (syntax-case stx ()
    [(_ given) #`'#,(list (free-identifier=? #'given #'car) (bound-identifier=? #'given #'car)
                          (bound-identifier=? (syntax-local-introduce #'given) #'given))]))
(compare car)
(let ([car 1]) (compare car))

(define-syntax (apart stx)
  (let ([first (make-syntax-introducer)] [second (make-syntax-introducer)])
    #`(let ([#,(first #'x) 1] [#,(second #'x) 2]) (list #,(first #'x) #,(second (first (first #'x)))))))
(apart)

(define-syntax is-else (syntax-rules (else) [(_ else) 'keyword] [(_ other) 'variable]))
(list (is-else else) (let ([else 1]) (is-else else)))
(let-syntax ([f (λ (stx) #''outer)]) (let-syntax ([f (λ (stx) #'(list (f)))]) (f)))
(letrec-syntax ([down (syntax-rules () [(_) '()] [(_ a b ...) (cons a (down b ...))])]) (down 1 2))
;;> 'macro
;;> 'argument
;;> '(1 2 1 mine)
;;> '(body module)
;;> 'outside
;;> 'bound
;;> '(1 2)
;;> '(#t #f #f)
;;> '(#f #f #f)
;;> '(1 2)
;;> '(keyword variable)
;;> '(outer)
;;> '(1 2)
