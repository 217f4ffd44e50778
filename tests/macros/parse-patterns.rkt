#lang racket/base
;; expect: output
;; Each kind of pattern of `syntax-parse`, and what it binds.
(require "lib/parse-checks.rkt" (for-syntax racket/base racket/promise syntax/parse) (for-meta 2 racket/base))

;; Single terms
(parsed (1 "s" #:k #\c) [(1 "s" #:k c:char) #'c])
(parsed (a . b) [(x y) 'list] [(x . y) #'y])
(parsed #(1 2 3) [#(x ~rest y) #'y])
(parsed #&(1 2) [#&(x:nat ...) #'(x ...)])
(parsed ((a b) c) [((~datum (a b)) (~datum c)) 'same])
(parsed (else => if) #:literals (else [arrow =>]) [(arrow _ _) 'no] [(e:else arrow (~literal if)) #'e])
(parsed (to 3) #:datum-literals (from to) [(from n) 'from] [(to n) 'to])
(parsed (1 2) #:disable-colon-notation [(a:id b) #'a:id])
(parsed (a 1) [(~and whole (x _) (_ (~not _:id))) #'(whole x)])
(parsed 1 [(~or* x:id n:nat) (list (attribute x) (attribute n))])
(parsed (#"b" "s" #rx"r" #t -1) [(_:bytes _:string _:regexp _:boolean i:exact-integer) #'i])

;; Heads and repetition
(parsed (1 2 3 4) [(x ... y z) #'((x ...) y z)])
(parsed ((a 1 2) (b) . c) [((k v ...) ... . tail) #'((v ... k) ... tail)])
(parsed (#:a 1 #:b 2 3) [((~and (~seq (~seq k:keyword _) ...+) (~seq all ...)) last) #'((k ...) (all ...) last)])
(parsed (a) [((~optional (~seq #:n n ...) #:defaults ([(n 1) (list #'0)])) (~optional k:keyword) x) #'(n ... (~? k none) x)])
(parsed (a b c) [((~seq x (~peek _)) ... last) #'((x ...) last)])
(parsed (a b c) [((~alt (~seq last (~peek-not _)) x) ...) #'((x ...) (last ...))])
(parsed (1 a 2) [((~or* n:nat x:id) ...) (list (attribute n) (attribute x))])
(parsed (1 a 2) [((~or n:nat x:id) ...) (list (attribute n) (attribute x))])
(parsed (#:c 1 #:a 2 #:c 3)
  [((~alt (~once (~seq #:a a)) (~optional (~seq #:b b) #:defaults ([b #'0])) (~between (~seq #:c c) 1 2)) ...) #'(a b c ...)])
(parsed (1 2) [((~once (~seq)) ... x ...) #'(x ...)])

;; Actions and directives
(parsed (1 2) [(a (~do (define next (+ (syntax-e #'a) 1))) b (~fail #:unless (= next (syntax-e #'b))) (~bind [c next]))
               (list next (attribute c))])
(parsed (1 2 3 4) [(a ... b ...) #:when (= (length (attribute a)) (length (attribute b))) #'((a ...) (b ...))])
(parsed (1 2) [(a b) #:declare a nat #:with (c ...) #'(b a) #:declare c nat #:attr [d 1] (reverse (attribute c)) #'(d ...)])
(parsed (1 2) [(a (~parse (b c) #'(a a)) _) #:with d #'(b c) #'d])
(parsed (1 2) [(a b) #:attr [lazy 1] (delay (list #'b (delay #'a))) #'(lazy ...)])
(parsed (1 2) [(_ . _) this-syntax])
(parsed (1 2) [_ (define/syntax-parse (a:nat ...) this-syntax) #'(a ... a ...)])
(parsed (1 2) [_ ((syntax-parser [(a b) #'(b a)]) this-syntax)])

;; Backtracking
(parsed (1 a) [(1 ~! 2) 'first] [_ 'second])
(parsed (1 a) [(~delimit-cut (1 ~! 2)) 'first] [_ 'second])
(parsed (1 2) [((~commit (~seq x ...)) y) 'first] [_ 'second])
(parsed (1) [(x) #:cut #:fail-when #t "no way back" 'first] [_ 'second])
(define-for-syntax undone '())
(parsed (1 2 3) [((~and x (~undo (set! undone (cons #'x undone)))) ... 2 _) undone])
(parsed (1 2 3) [((~and x (~do (syntax-parse-state-cons! 'seen #'x))) ... _) (syntax-parse-state-ref 'seen)])
(parsed (if else) #:literals (if else) [(if if) 'no] [(_ else) (syntax-parse-state-ref 'literals)])

;; Pattern expanders
(begin-for-syntax
  (define-syntax ~flag
    (pattern-expander (λ (use) (syntax-case use () [(_ keyword name) #'(~optional (~and keyword name))])))))
(parsed (#:b) [((~alt (~flag #:a a) (~flag #:b b)) ...) (list (attribute a) (attribute b))])
;;> #\c
;;> b
;;> (2 3)
;;> (1 2)
;;> same
;;> else
;;> to
;;> 1
;;> ((a 1) a)
;;> (#f 1)
;;> -1
;;> ((1 2) 3 4)
;;> ((1 2 a) (b) c)
;;> ((#:a #:b) (#:a 1 #:b 2) 3)
;;> (0 none a)
;;> ((a b) c)
;;> ((a b) (c))
;;> ((1 #f 2) (#f a #f))
;;> ((1 2) (a))
;;> (2 0 1 3)
;;> (1 2)
;;> (2 2)
;;> ((1 2) (3 4))
;;> (1 2)
;;> (1 1)
;;> (2 1)
;;> (1 2)
;;> (1 2 1 2)
;;> (2 1)
;;> ?: expected the literal 2
;;>   at: a
;;>   in: (1 a)
;;> second
;;> second
;;> ?: no way back
;;>   at: (1)
;;>   in: (1)
;;> (2 3)
;;> (2 1)
;;> (else)
;;> (#f #:b)
