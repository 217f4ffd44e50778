#lang racket
;; expect: output
;; What patterns match and templates build.
(define-syntax-rule (show expression) (let-syntax ([result (λ (stx) #`'#,expression)]) (result)))
(show (syntax-case '(1 2 3 . 4) () [(a ... b . c) #'(b c a ...)]))
(show (syntax-case '((1 2) (3) ()) () [((a ...) ...) #'((a ... ...) #(a ...) ...)]))
(show (syntax-case '((x y) ((1 2) (3 4))) () [((a ...) ((b ...) ...)) #'(((a b) ...) ...)]))
(show (syntax-case '((a 1) (b 2)) () [((key value) ...) #'((~@ key value) ... (~? end other))]))
(show (syntax-case '(1 2) () [(a ...) #'((a (... ...)) ... (... (~@ ...)))]))
(show (syntax-case (box '(1 #:k "s")) () [#&(a #:k "s") #'#&a]))
(show (syntax-case* #'(x 1) (y) (λ (given literal) #t) [(y n) #'n]))
(show #`(1 #,@(list 2 #'3) #,(+ 2 2) . #,'end))
(show #`(a #`(b #,(c #,(+ 1 2)))))
(show (with-syntax ([(n ...) '(0 1 2)]) #`((n #,'same) ...)))
(show (let ([s (syntax-property #'[a] 'colour 'red)])
        (list (syntax-property s 'colour) (syntax-property s 'paren-shape) (syntax-property #'(a) 'paren-shape))))
(show (let ([s #'(here)]) (list (syntax-line s) (syntax-column s) (syntax-span s) (syntax-line (datum->syntax #f 1)))))
(show (syntax-column (syntax/loc #'place (a b))))
(show (let ([s #'(a b)]) (eq? (car (syntax-e s)) (car (syntax->list s)))))
(show (hash-ref (syntax->datum #'#hash((k . (1 2)))) 'k))
(show (with-handlers ([exn:fail:syntax? (λ (e) (cons (exn-message e) (exn:fail:syntax-exprs e)))])
        (raise-syntax-error #f "no good" (datum->syntax #f '(form 1)) (datum->syntax #f 1))))
;;> '(3 4 1 2)
;;> '((1 2 3) #(1 2) #(3) #())
;;> '(((x 1) (y 2)) ((x 3) (y 4)))
;;> '(a 1 b 2 end)
;;> '((1 ...) (2 ...) (~@ ...))
;;> '#&1
;;> 1
;;> '(1 2 3 4 . end)
;;> '(a #`(b #,(c 3)))
;;> '((0 same) (1 same) (2 same))
;;> '(red #\[ #f)
;;> '(17 17 6 #f)
;;> 35
;;> #t
;;> '(1 2)
;;> '("form: no good\n  at: 1\n  in: (form 1)" 1)
