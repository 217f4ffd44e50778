#lang racket/base
;; `racket/syntax`.
;; expect: output
(require syntax/macro-testing (for-syntax racket/base racket/syntax))

(define-syntax (define-record form)
  (syntax-case form ()
    [(_ name field ...)
     (let ()
       (define/with-syntax make (format-id #'name "make-~a" #'name #:source #'name))
       (define/with-syntax ([getter index] ...)
         (for/list ([field (syntax->list #'(field ...))] [index (in-naturals)])
           (list (format-id #'name "~a-~a" #'name field) index)))
       #'(begin (define (make field ...) (vector field ...))
                (define (getter record) (vector-ref record index)) ...))]))
(define-record point x y)
(point-y (make-point 1 2))

(phase1-eval (format-symbol "~a/~a/~a/~a/~a~~" "s" #'id '#:key #\c 1.5))
(phase1-eval (with-syntax* ([(a b) #'(1 2)] [a #'(b a)] [(c ...) #'a]) #'(c ... a)))
(phase1-eval (let () (define/with-syntax (_ #(v ...) ((k w ...) ...) . end) #'(0 #(1 2) ((a 3) (b)) . z))
               #'(v ... (w ... k) ... end)))
(phase1-eval (bound-identifier=? (generate-temporary 'a) (generate-temporary 'a)))
(phase1-eval (with-handlers ([exn:fail:contract? (λ (e) 'refused)]) (format-id #f "~s" 'a)))

(define-for-syntax fruit 'apple)
(define-syntax (evaluated form)
  (syntax-case form ()
    [(_ expression) #`'#,(call-with-values (λ () (syntax-local-eval #'expression)) list)]))
(evaluated (values fruit (+ 1 2)))

(define-syntax seven 7)
(define-syntax (looked-up form)
  (let ([result (with-disappeared-uses
                  (datum->syntax #f (list (syntax-local-value/record #'seven number?)
                                          (syntax-local-value/record #'seven string?)
                                          (syntax-local-value/record #'car values))))])
    #`'(#,result #,(syntax-property result 'disappeared-use))))
(looked-up)

(define-syntax (picky form)
  (parameterize ([current-syntax-context form])
    (wrong-syntax (cadr (syntax->list form)) "expected ~s" 'more)))
(with-handlers ([exn:fail:syntax? (λ (e) (regexp-match #rx"picky: expected more" (exn-message e)))])
  (convert-syntax-error (picky 1)))

;;> 2
;;> 's/id/key/c/1.5~
;;> '(2 1 (2 1))
;;> '(1 2 (3 a) (b) z)
;;> #f
;;> 'refused
;;> '(apple 3)
;;> '((7 #f #f) (seven))
;;> '("picky: expected more")
