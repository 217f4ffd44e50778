#lang racket
;; expect: output
;; `match` and its relatives.
(struct point (x y))
(struct point3 point (z))
(define (describe v)
  (match v
    [(or 1 "one" #\1 'one) 'unit]
    [(? string? (app string-length n)) #:when (> n 3) n]
    [(regexp #rx"(.)-(.)" (list _ a b)) (list b a)]
    [(list a a) 'twins]
    [(list 'sum (? number? ns) ...) (apply + ns)]
    [(list 'let (list (list names inits) ...) body ..1) (list names inits body)]
    [(list first _ ... 'end last) (list first last)]
    [`(add ,a ,@more) (cons a more)]
    [`(,k . ,(? symbol? v)) (list v k)]
    [(list-rest 0 1 rest) rest]
    [(vector a b ...) (list a b)]
    [(box (not #f)) 'full]
    [(point3 _ _ z) z]
    [(struct* point ([y y])) y]
    [(hash-table ('name name)) name]
    [(and n (== 7)) (* n n)]
    ['() 'empty]
    [_ 'unknown]))
(map describe (list "one" "four" "a-b" '(x x) '(sum 1 2 3) '(let ([a 1] [b 2]) a b) '(1 2 3 end 4) '(add 1 2 3)))
(map describe (list '(k . v) '(0 1 2) #(1 2 3) (box 1) (box #f) (point3 1 2 3) (point 1 2) (hash 'name 'n 'age 3) 7 '()))
(match '(1 (2 3)) [(or (list (list x _) y) (list y (list x _))) (list x y)])
(match 5 [n (=> next) (if (odd? n) (next) 'even)] [_ 'odd])
(match '((1 2) (3)) [(list (list n ...) ...) n])
(match '(1 2 a b) [(list (? number? n) ... (? symbol? s) ...) (list n s)])
(match '(1 2 . 3) [(list-rest n ... tail) (list n tail)])
(match '(3 a 1) [(list-no-order 1 (? symbol? s) other) (list s other)])
(match (hash 1 'a 2 'b) [(hash-table (k 'b) others ...) k])
(match 7 [(app (λ (n) (quotient/remainder n 2)) q r) (list q r)])
(let ()
  (struct app (function argument))
  (struct var (name))
  (match (app 1 (var 2)) [(app f (var v)) (list f v)]))
(match (mcons 1 2) [(mcons a b) (+ a b)])
(match* (1 '(2)) [(a (list a)) 'same] [(a (list b)) (+ a b)])
(match/values (values 1 2) [(a b) (list b a)])
(map (match-lambda [(cons a _) a] [x x]) '((1) 2))
((match-lambda* [(list a b) (- a b)]) 5 3)
((match-lambda** [(0 b) b] [(a _) a]) 0 4)
(define/match (fact n [acc 1]) [(0 _) acc] [(_ _) (fact (- n 1) (* n acc))])
(fact 5)
(match-define (list left (point px _)) (list 1 (point 2 3)))
(match-define-values ((cons head _) other) (values '(4) 5))
(list left px head other)
(let ([a 1]) (match-let ([(list a) '(2)] [b a]) (list a b)))
(match-let* ([(list a) '(2)] [b a]) (list a b))
(match-let loop ([(cons n rest) '(1 2 3)] [sum 0]) (if (null? rest) (+ n sum) (loop rest (+ n sum))))
(match-letrec ([(list f) (list (λ (n) (if (= n 0) 'done (f (- n 1)))))]) (f 2))
(let ([x 'outer]) (match '(1 2) [(list x 3) x] [_ x]))
(match '(1) [(list x) (set! x 2) x])
(let ([b (box 1)]) (match b [(box n) #:when (begin (set-box! b 2) #t) n]))
(match (list 1 2) [(list a b) #:when (begin (set! a 5) #t) a])
(with-handlers ([exn:misc:match? exn-message]) (match-define (list a) 5) a)
(with-handlers ([exn:misc:match? exn-message]) (match* (1 2) [(2 1) 0]))
;;> '(unit 4 ("b" "a") twins 6 ((a b) (1 2) (a b)) (1 4) (1 2 3))
;;> '((v k) (2) (1 (2 3)) full unknown 3 2 n 49 empty)
;;> '(2 1)
;;> 'odd
;;> '((1 2) (3))
;;> '((1 2) (a b))
;;> '((1 2) 3)
;;> '(a 3)
;;> 2
;;> '(3 1)
;;> '(1 #<var>)
;;> 3
;;> 3
;;> '(2 1)
;;> '(1 2)
;;> 2
;;> 4
;;> 120
;;> '(1 2 4 5)
;;> '(2 1)
;;> '(2 2)
;;> 6
;;> 'done
;;> 'outer
;;> 2
;;> 1
;;> 5
;;> "match-define: no matching clause for 5"
;;> "match*: no matching clause for '(1 2)"
