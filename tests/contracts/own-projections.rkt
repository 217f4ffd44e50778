#lang racket
;; expect: output
;; Contracts with projections of the program's own, and their blame objects.
(define-syntax-rule (attempt action)
  (with-handlers ([exn:fail:contract:blame?
                   (λ (e) (displayln (car (regexp-match #rx"^.*blaming: [a-z]*" (exn-message e)))))])
    action))
(define (unary/c in out)
  (make-chaperone-contract
   #:name (build-compound-type-name 'unary/c (coerce-contract 'unary/c in) (coerce-contract 'unary/c out))
   #:first-order procedure?
   #:late-neg-projection
   (λ (blame)
     (define enter ((contract-late-neg-projection in) (blame-add-context blame "the input of" #:swap? #t)))
     (define leave ((get/build-late-neg-projection (coerce-contract 'unary/c out)) (blame-add-context blame "the output of")))
     (λ (f user)
       (unless (procedure? f)
         (raise-blame-error blame #:missing-party user f '(expected: "a function" given: "~e") f))
       (chaperone-procedure f (λ (x) (values (λ (result) (leave result user)) (enter x user))))))))
(define/contract half (unary/c integer? integer?) (λ (n) (/ n 2)))
(half 4)
(define-syntax-rule (under c value) (let () (define f value) (contract c f 'maker 'user 'f #f)))
(attempt ((under (unary/c integer? integer?) half) 'two))
(attempt ((under (unary/c integer? string?) add1) 1))
(attempt ((under (-> (unary/c any/c any/c) any) void) 5))

(define small/c
  (flat-contract-with-explanation
   (λ (n) (or (< n 10) (λ (blame) (raise-blame-error blame n "it is ~a too large" (- n 9)))))
   #:name 'small/c))
(define odd/c (make-flat-contract #:name 'odd/c #:projection (λ (b) (λ (n) (if (odd? n) n (raise-blame-error b n "even"))))))
(list (small/c 3) (small/c 30) (odd/c 3) (odd/c 4) (under (or/c odd/c small/c) 4) (under odd/c 1))
(attempt (under (cons/c any/c small/c) '(1 . 12)))
(map (λ (c) (list (flat-contract? c) (chaperone-contract? c) (contract-name c)))
     (list small/c (unary/c odd/c 1) (make-contract #:first-order even?)))
(define reporting/c
  (make-contract #:name 'reporting/c
                 #:projection (λ (b) (λ (v) (list (blame-positive b) (blame-negative b) (blame-swapped? b) (blame-value b)
                                                  (blame-contract b) (blame-context (blame-add-context b "here")))))))
((under (-> reporting/c any) values) 0)

(struct multiple-of (factor)
  #:property prop:flat-contract
  (build-flat-contract-property #:name (λ (c) `(multiple-of ,(multiple-of-factor c)))
                                #:first-order (λ (c) (λ (n) (zero? (modulo n (multiple-of-factor c)))))))
(struct thunk-of (result)
  #:property prop:contract
  (build-contract-property
   #:name (λ (c) 'thunk-of)
   #:projection (λ (c) (λ (b) (λ (f) (λ () (((contract-projection (thunk-of-result c)) b) (f))))))))
(list ((multiple-of 3) 6) (contract? (thunk-of 1)) (flat-contract? (thunk-of 1)) (contract-name (listof (multiple-of 2))))
(attempt ((under (thunk-of (multiple-of 2)) (λ () 3))))
((under (->i ([n integer?]) [result (n) (multiple-of n)]) (λ (n) (* 2 n))) 5)
;;> 2
;;> f: contract violation
;;>   expected: integer?
;;>   given: 'two
;;>   in: the input of
;;>       (unary/c integer? integer?)
;;>   contract from: maker
;;>   blaming: user
;;> f: broke its own contract
;;>   promised: string?
;;>   produced: 2
;;>   in: the output of
;;>       (unary/c integer? string?)
;;>   contract from: maker
;;>   blaming: maker
;;> f: contract violation
;;>   expected: a function
;;>   given: 5
;;>   in: the 1st argument of
;;>       (-> (unary/c any/c any/c) any)
;;>   contract from: maker
;;>   blaming: user
;;> '(#t #f #t #t 4 1)
;;> f: broke its own contract;
;;>  it is 3 too large
;;>   in: the cdr of
;;>       (cons/c any/c small/c)
;;>   contract from: maker
;;>   blaming: maker
;;> '((#t #t small/c) (#f #t (unary/c odd/c 1)) (#f #f anonymous-contract))
;;> '(user maker #t f (-> reporting/c any) ("here" "the 1st argument of"))
;;> '(#t #t #f (listof (multiple-of 2)))
;;> f: broke its own contract
;;>   promised: (multiple-of 2)
;;>   produced: 3
;;>   in: thunk-of
;;>   contract from: maker
;;>   blaming: maker
;;> 10
