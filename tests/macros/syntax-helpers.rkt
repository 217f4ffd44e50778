#lang racket/base
;; The small libraries for macro writers.
;; expect: output
(require syntax/location syntax/macro-testing
         (for-syntax racket/base syntax/stx syntax/transformer syntax/strip-context syntax/define syntax/for-body
                     syntax/kerncase))

(phase1-eval (list (stx-car #'(a b)) (stx-cdr #'(a b)) (stx-null? #'()) (stx-pair? #'a) (stx-list? (cons 1 #'(2)))
                   (stx->list #'(a . b)) (stx-map list #'(1 2) (list 3 4))))

(define cell (box add1))
(define-syntax held (make-variable-like-transformer #'(unbox cell) #'(λ (new) (set-box! cell new))))
(define-syntax (fixed form) ((make-variable-like-transformer (λ (name) #`'#,name)) form))
(held 5)
(set! held 0)
(list held fixed)
(define-syntax where (make-expression-transformer (λ (form) #`'#,(syntax-local-context))))
(where)

(define-syntax (with-it form)
  (syntax-case form ()
    [(_ value body) #`(let (#,(replace-context #'body #'[it 1])) (+ value body))]))
(with-it 2 (* it 10))
(phase1-eval (identifier-binding (stx-car (strip-context #'(car #(x) #&y #hash((1 . z)))))))

(define-syntax (define-loud form)
  (let-values ([(name value) (normalize-definition form #'λ #t #t)])
    #`(begin (displayln '(#,name #,value)) (define #,name #,value))))
(define-loud ((scale by) x #:plus [plus 0]) (void) (+ plus (* by x)))
(define-loud three 3)
((scale three) 4 #:plus 1)

(define-syntax (for/count form)
  (syntax-case form ()
    [(_ clauses . body)
     (with-syntax ([((before ...) (after ...)) (split-for-body form #'body)])
       #`(for/fold/derived #,form ([count 0]) clauses before ... (if (let () after ...) (+ count 1) count)))]))
(for/count ([n 100]) (define square (* n n)) #:break (> square 50) (define odd (odd? square)) odd)

(define-syntax (kind form)
  (kernel-syntax-case (local-expand (stx-car (stx-cdr form)) '(body) (kernel-form-identifier-list)) #f
    [(define-values (name) _) #''(defines name)]
    [(if _ _ _) #''choice]
    [(quote datum) #''(constant datum)]
    [_ #''other]))
(list (kind (define (f) 1)) (kind (if 1 2 3)) (kind 'a) (let ([if list]) (kind (if 1 2 3))))

(define-syntax (here form) #`(list (quote-line-number #,form) (quote-column-number #,form) (quote-character-span #,form)))
(here)
(list (quote-character-position) (srcloc-line (quote-srcloc)) (string? (quote-source-file)))
(regexp-match #rx"[^/]*$" (quote-srcloc-prefix))

;;> '(a (b) #t #f #t #f ((1 3) (2 4)))
;;> 6
;;> '(0 fixed)
;;> 'expression
;;> 12
;;> #f
;;> (scale (λ (by) (λ (x #:plus (plus 0)) (void) (+ plus (* by x)))))
;;> (three 3)
;;> 13
;;> 4
;;> '((defines f) choice (constant a) other)
;;> '(49 0 6)
;;> '(2239 50 #t)
;;> '("syntax-helpers.rkt:51:26: ")
