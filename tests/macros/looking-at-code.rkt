#lang racket
;; expect: output
;; `local-expand`, lifts, and what else a macro can ask of the expansion under way.
(define-syntax (expansion stx) #`'#,(local-expand (cadr (syntax-e stx)) 'expression '()))
(define-syntax-rule (swap f a b) (f b a))
(expansion (swap - 1 2))
(expansion (λ (swap . more) (when swap (swap more))))
(expansion (let ([a 1]) (define (b) (get)) (define-syntax-rule (get) (b a)) b))

(define-syntax (expanded stx) (local-expand (cadr (syntax-e stx)) 'expression '()))
(expanded (let loop ([n 3] [all '()]) (cond [(and (> n 0) n) => (λ (m) (loop (- m 1) (cons m all)))] [else (or #f all)])))
(expanded (for/sum ([i (in-range 4)]) (match i [0 10] [n n])))

;; Gives a table of all that its forms define.
(define-syntax (definitions stx)
  (let ([body (syntax-local-make-definition-context)])
    (let next ([forms (cdr (syntax->list stx))] [seen '()] [names '()])
      (if (null? forms)
          #`(let () #,@(reverse seen) (list #,@(map (λ (name) #`(cons '#,name #,name)) (reverse names))))
          (let ([form (local-expand (car forms) (list 'body) (list #'define-values #'begin) body)])
            (syntax-case form (begin define-values)
              [(begin inner ...) (next (append (syntax->list #'(inner ...)) (cdr forms)) seen names)]
              [(define-values (name) value)
               (let ([bound (car (syntax-local-bind-syntaxes (list #'name) #f body))])
                 (next (cdr forms) (cons #`(define #,bound value) seen) (cons bound names)))]))))))
(define-syntax-rule (define-both a b value) (begin (define a value) (define b (+ a 1))))
(definitions (define-both low high 1) (define sum (+ low high)))

(require racket/block)
(list (block) (block (define a 1)) (block (define-both a b 1) (+ a b)))

(define-syntax (once stx) (syntax-local-lift-expression (cadr (syntax-e stx))))
(define (cached) (once (begin (displayln "computed") (list 1))))
(displayln "defined")
(eq? (cached) (cached))
(once 'at-the-top)

(define-syntax (finally stx)
  (syntax-local-lift-module-end-declaration (cadr (syntax-e stx)))
  #'(void))
(finally (displayln "the end"))
(void (finally (displayln "after the end")))

(define-syntax (context stx) #`'#,(let ([it (syntax-local-context)]) (if (list? it) 'body it)))
(context)
(list (context) (let () (context)))
(define-syntax (own-name stx) #`'#,(syntax-local-name))
(let ([chosen (own-name)]) chosen)

(define-syntax (is-valid stx)
  (with-handlers ([exn:fail:syntax? (λ (e) #'#f)]) (local-expand (cadr (syntax-e stx)) 'expression '()) #'#t))
(list (is-valid (swap + 1 2)) (is-valid (swap)) (is-valid nowhere))
;;> '(#%app - '2 '1)
;;> '(lambda (swap . more) (if swap (let-values () (#%app swap more)) (#%app void)))
;;> '(let-values (((a) '1)) (letrec-values (((b) (lambda () (#%app b a)))) b))
;;> '(1 2 3)
;;> 16
;;> '((low . 1) (high . 2) (sum . 3))
;;> '(#<void> #<void> 3)
;;> computed
;;> defined
;;> #t
;;> 'at-the-top
;;> 'module
;;> '(expression body)
;;> 'chosen
;;> '(#t #f #f)
;;> the end
;;> after the end
