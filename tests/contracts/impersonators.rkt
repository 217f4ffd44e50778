#lang racket
;; expect: output
;; The program's own chaperones and impersonators, of each kind of value.
(define-syntax-rule (refused? action) (with-handlers ([exn:fail:contract? (λ (e) 'refused)]) action))
(define (note what value) (printf "~a ~a\n" what value) value)

(define (sum a [b 10]) (+ a b))
(define traced (chaperone-procedure sum (λ given (apply values (λ (r) (note 'result r)) (note 'given given)))))
(define doubled (impersonate-procedure sum (case-lambda [(a) (* 2 a)] [(a b) (values (* 2 a) (* 2 b))])))
(list (traced 1) (doubled 1 2) (object-name traced) (procedure-arity doubled) (equal? traced sum))
(list (refused? (traced)) (refused? ((chaperone-procedure add1 add1) 1)) (refused? (chaperone-procedure sum add1)))
(map (λ (f) (list (chaperone? f) (impersonator? f) (chaperone-of? f sum) (impersonator-of? f sum)))
     (list sum traced doubled (chaperone-procedure doubled #f) (contract (-> real? real?) traced 'a 'b)))
(list (chaperone-of? sum traced) (chaperone-of? (list traced) (list sum)) (chaperone-of? (vector) (vector 1)))

(define cells (vector 1 2 3))
(define shifted (impersonate-vector cells (λ (v index x) (+ x index)) (λ (v index x) (- x index))))
(vector-set! shifted 2 10)
(list cells (box shifted) (vector->list shifted) (for/sum ([x shifted]) x))
(vector-ref (chaperone-vector #(a b) (λ (v index x) (note index x)) (λ (v index x) x)) 1)
(define counted (let ([reads 0]) (impersonate-box (box 0) (λ (b x) (set! reads (add1 reads)) reads) (λ (b x) x))))
(list (unbox counted) (unbox counted) (refused? (unbox (chaperone-box (box 1) (λ (b x) 2) (λ (b x) x)))))

(define table (make-hash))
(define caseless
  (impersonate-hash table
                    (λ (h key) (values (string-downcase key) (λ (h key value) (list key value))))
                    (λ (h key value) (values (string-downcase key) (* 2 value)))
                    (λ (h key) (string-downcase key))
                    (λ (h key) (string-upcase key))))
(hash-set! caseless "One" 1)
(hash-set! caseless "Two" 2)
(hash-remove! caseless "TWO")
(list table caseless (hash-ref caseless "oNe") (hash-ref caseless "two" #f) (hash-keys caseless))

(struct account (owner [balance #:mutable]))
(define-values (prop:tag tagged? tag-of) (make-impersonator-property 'tag))
(define plain (account 'ann 5))
(define watched
  (chaperone-struct plain account-owner (λ (self x) (note 'owner x)) set-account-balance! (λ (self x) (note 'pay x))
                    prop:tag 'audited))
(define cents (impersonate-struct watched account-balance (λ (self x) (* 100 x)) set-account-balance! (λ (self x) (/ x 100))))
(set-account-balance! cents 700)
(list (account-owner cents) (account-balance cents) (account-balance plain) (tag-of cents) (tagged? plain))
(list (has-contract? traced) (contract-name (value-contract (chaperone-procedure (contract (-> real? real?) sum 'a 'b) #f))))
;;> given (1)
;;> result 11
;;> '(11 6 sum (1 2) #t)
;;> '(refused refused refused)
;;> '((#f #f #t #t) (#t #t #t #t) (#f #t #f #t) (#f #t #f #t) (#t #t #t #t))
;;> '(#f #t #f)
;;> '(#(1 2 8) #&#(1 3 10) (1 3 10) 14)
;;> 1 b
;;> 'b
;;> '(1 2 refused)
;;> '(#hash(("one" . 2)) #hash(("ONE" . ("one" 2))) ("one" 2) #f ("ONE"))
;;> pay 7
;;> owner ann
;;> '(ann 700 7 audited #f)
;;> '(#f (-> real? real?))
