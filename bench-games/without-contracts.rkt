#lang racket
;; The language `racket`, but with the contracts on exports and definitions deleted. A program that is put
;; in this language shows what Racket could do if its contracts cost nothing.

(require (for-syntax racket/base) racket/provide-syntax)

(provide (except-out (all-from-out racket) contract-out provide/contract define/contract)
         (rename-out [plain-out contract-out] [plain-provide provide/contract] [plain-define define/contract]))

(define-provide-syntax (plain-out form)
  (define (plain clause)
    (syntax-case clause (struct rename)
      [(struct (name parent) fields ...) #'(struct-out name)]
      [(struct name fields ...) #'(struct-out name)]
      [(rename inner outer contract) #'(rename-out [inner outer])]
      [(name contract) #'name]))
  #`(combine-out #,@(map plain (cdr (syntax->list form)))))

(define-syntax-rule (plain-provide clause ...)
  (provide (plain-out clause ...)))

(define-syntax-rule (plain-define header contract body ...)
  (define header body ...))
