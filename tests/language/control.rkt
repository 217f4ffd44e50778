#lang racket
;; expect: output
;; Exceptions, escapes, `dynamic-wind` and parameters.
(with-handlers ([string? string-length] [symbol? list]) (raise 'a))
(with-handlers ([number? add1]) (with-handlers ([string? void]) (raise 1 #t)))
(with-handlers ([number? list]) (with-handlers ([number? (λ (n) (raise (+ n 1)))]) (raise 1)))
(with-handlers ([void void]) (values 1 2))
(with-handlers* ([exn:fail? exn-message]) (error 'who "~a and ~s" "this" "that"))
(for/list ([fail (list (λ () (car 1)) (λ () (/ 1 0)) (λ () ((λ (x) x))) (λ () (error "plain")) (λ () (match 1 [2 3])))])
  (with-handlers ([exn:fail:contract:divide-by-zero? (λ (e) 'zero)]
                  [exn:fail:contract:arity? (λ (e) 'arity)]
                  [exn:fail:contract? (λ (e) 'contract)]
                  [exn:misc:match? exn-message]
                  [exn? (λ (e) 'other)])
    (fail)))
(with-handlers ([exn:fail? exn-message]) (raise (make-exn:fail "made" (current-continuation-marks))))
(with-handlers ([exn:break? void] [exn:fail? (match-lambda [(exn:fail message _) message])]) (error "matched"))
(+ 1 (let/ec k (with-handlers ([(λ (e) #t) (λ (e) 0)]) (k 10))))
(call/ec (λ (k) (k 1 2)))
(+ 1 (call/cc (λ (k) (for-each (λ (n) (when (negative? n) (k n))) '(1 -5 3)) 0)))
(let/cc outer (let/cc inner (outer 'outer)) 'inner)
(with-handlers ([exn:fail:contract:continuation? exn-message]) ((let/ec k k) 1))
(let/ec k
  (dynamic-wind (λ () (display "[")) (λ () (dynamic-wind void (λ () (k 'left)) (λ () (display "in")))) (λ () (display "]"))))
(let/ec k (with-handlers ([void values]) (dynamic-wind void (λ () (raise 'lost)) (λ () (k 'overruled)))))
(dynamic-wind void (λ () (values 1 2)) void)
(define level (make-parameter 0))
(define doubled (make-parameter 1 (λ (n) (* 2 n))))
(parameterize ([level 1] [doubled (+ (level) 2)]) (list (level) (doubled)))
(parameterize* ([level 1] [doubled (+ (level) 2)]) (list (level) (doubled)))
(parameterize ([level 5]) (level 6) (level))
(with-handlers ([void (λ (e) (level))]) (parameterize ([level 9]) (raise 1)))
((parameterize ([level 3]) (λ () (level))))
(doubled 4)
(list (level) (doubled) (parameter? level) (parameter? car) (parameter? current-output-port))
(let ([port (open-output-string)])
  (parameterize ([current-output-port port]) (display "hidden"))
  (get-output-string port))
(with-handlers ([exn:fail:contract? (λ (e) 'refused)]) (parameterize ([add1 1]) 1))
(let-values ([(results cpu real gc) (time-apply + '(1 2))]) results)
(regexp-match? #px"^cpu time: \\d+ real time: \\d+ gc time: \\d+\n$" (with-output-to-string (λ () (time 1))))
;;> '(a)
;;> 2
;;> '(2)
;;> 1
;;> 2
;;> "who: this and \"that\""
;;> '(contract zero arity other "match: no matching clause for 1")
;;> "made"
;;> "matched"
;;> 11
;;> 1
;;> 2
;;> -4
;;> 'outer
;;> "continuation application: attempt to jump into an escape continuation"
;;> [in]'left
;;> 'overruled
;;> 1
;;> 2
;;> '(1 4)
;;> '(1 6)
;;> 6
;;> 0
;;> 0
;;> '(0 8 #t #f #t)
;;> "hidden"
;;> 'refused
;;> '(3)
;;> #t
