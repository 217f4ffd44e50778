#lang racket/base
;; `racket/provide` and `racket/provide-transform`.
;; expect: output
(module shop racket/base
  (require racket/provide racket/contract (for-syntax racket/base racket/provide-transform racket/syntax))
  (define-syntax twice-out
    (make-provide-transformer
     (λ (form modes)
       (for*/list ([each (expand-export (cadr (syntax->list form)) modes)] [number 2])
         (export (export-local-id each) (format-symbol "~a~a" (export-out-sym each) number) (export-mode each) #f form)))))
  (define-syntax logged-out
    (make-provide-pre-transformer
     (λ (form modes)
       (syntax-case form ()
         [(_ name)
          (with-syntax ([logged (syntax-local-lift-expression #'(λ (x) (printf "~a ~a\n" 'name x) (name x)))])
            (pre-expand-export #'(rename-out [logged name]) modes))]))))
  (provide (matching-identifiers-out #rx"^pub" (all-defined-out))
           (filtered-out (λ (name) (and (regexp-match? #rx"-" name) (string-upcase name)))
                         (combine-out (struct-out item) half-of))
           (prefix-out safe- (contract-out [half-of (-> even? integer?)]))
           (twice-out (rename-out [secret code]))
           (prefix-out my- (logged-out half-of))
           (for-syntax (filtered-out string-upcase level)))
  (define-for-syntax level 1)
  (define-values (public secret) (values 1 2))
  (struct item (price) #:transparent)
  (define (half-of n) (/ n 2))
  (define publish (item 3)))

(require 'shop syntax/macro-testing (for-syntax racket/base))
(list public (ITEM-PRICE publish) code0 code1 (my-half-of 8) (HALF-OF 2) (safe-half-of 4) (phase1-eval LEVEL))
(with-handlers ([exn:fail:contract? (λ (e) 'blamed)]) (safe-half-of 3))
(phase1-eval (identifier-binding #'secret))

;;> half-of 8
;;> '(1 3 2 2 4 1 2 1)
;;> 'blamed
;;> #f
