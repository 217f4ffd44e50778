#lang racket/base
;; `racket/require` and `racket/require-transform`.
;; expect: output
(require racket/require racket/require-syntax syntax/macro-testing
         (for-syntax racket/base racket/require-transform racket/syntax))

(define-syntax (bound? form)
  (syntax-case form () [(_ name ...) #`'#,(map (λ (name) (and (identifier-binding name) #t)) (syntax->list #'(name ...)))]))

(require (matching-identifiers-in #rx"fish$" "lib/animals.rkt")
         (prefix-in s: (subtract-in "lib/animals.rkt" "lib/noisy-ant.rkt"))
         (filtered-in (λ (name) (and (regexp-match? #rx"^unsafe-fx" name) (regexp-replace "unsafe-" name "")))
                      racket/unsafe/ops)
         (multi-in racket (list string))
         (prefix-in m: (multi-in "lib" ("animals.rkt")))
         (for-syntax (filtered-in string-upcase (only-in "lib/animals.rkt" [ant bug]))))
(list swordfish s:tuna (fx+ 1 2) (first (string-split "a b")) m:ant (phase1-eval BUG))
(bound? tuna blowfish s:ant unsafe-fx+)

(define-require-syntax (small-in form)
  (syntax-case form () [(_ path) #'(except-in path swordfish blowfish)]))

(define-for-syntax seen '())
(define-syntax suffix-in
  (make-require-transformer
   (λ (form)
     (syntax-case form ()
       [(_ suffix inner)
        (let-values ([(imports sources) (expand-import #'inner)])
          (set! seen (sort (map import-src-sym imports) symbol<?))
          (values (for/list ([each imports])
                    (struct-copy import each [local-id (format-id (import-local-id each) "~a~a" (import-local-id each) #'suffix)]))
                  sources))]))))
(require (suffix-in ! (rename-in (prefix-in a- (small-in "lib/animals.rkt")) [a-ant bee])))
(list a-tuna! bee! (phase1-eval seen))

(define-syntax tuna-as
  (make-require-transformer
   (λ (form)
     (values (list (make-import (cadr (syntax->list form)) 'tuna "lib/animals.rkt" 0 0 0 form))
             (list (make-import-source #'"lib/animals.rkt" 0))))))
(require (tuna-as dinner))
dinner

;;> '(2 1 3 "a" 4 4)
;;> '(#f #t #f #f)
;;> '(1 4 (ant tuna))
;;> 1
