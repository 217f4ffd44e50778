#lang racket
;; expect: output
;; Printers in every mode and position, and prefab structs.
(require racket/struct)
(define-syntax-rule (moody name option ...)
  (struct name () option ... #:property prop:custom-write (λ (self port mode) (fprintf port "<~a>" mode))))
(moody plain)
(moody never #:property prop:custom-print-quotable 'never)
(moody always #:property prop:custom-print-quotable 'always)
(struct heir plain (x))
(struct open (x) #:transparent)
(struct call (parts)
  #:methods gen:custom-write [(define write-proc (make-constructor-style-printer (λ (_) 'call) (λ (c) (call-parts c))))])
(define (local text)
  (struct local () #:property prop:custom-write (λ (self port mode) (write-string text port)))
  (local))
(for ([x (list (plain) (never) (always) (heir 1) (call (list "a" 'b (plain))) (call '()) (local "one") (local "λ"))])
  (printf "~v ~v ~v ~s ~a ~a\n" x (list x) (open x) (vector x) (box x) (~s (hash 1 x)))
  (print x (current-output-port) 1)
  (newline))
(values (plain) (void) (list (never)))
(list (custom-write? (heir 1)) (custom-write? (open 1)) (object-name (heir 1)))
(with-handlers ([exn:fail? exn-message]) (error 'stop "at ~e" (call '(1))))
(with-handlers ([exn:fail? exn-message]) (hash-ref (hash) (call '(2))))

(with-handlers ([exn:fail? exn-message]) (car (vector (call '(3)) (plain))))
(define/contract (only-numbers n) (-> number? any) n)
(with-handlers ([exn:fail? (λ (e) (string-contains? (exn-message e) "(call 4)"))]) (only-numbers (call '(4))))
(parameterize ([pretty-print-columns 20]) (pretty-print (call '(first (a longer list) (1 2 3 4 5 6 7 8 9)))))

;; A printer may raise.
(struct noisy () #:property prop:custom-write (λ (self port mode) (raise 'interrupted)))
(with-handlers ([symbol? values]) (~a (list 1 (noisy) 2)))

(struct point (x y) #:prefab)
(struct tagged point ([tag #:mutable]) #:prefab)
(define (again) (struct point (x y) #:prefab) (point 1 2))
(list (point 1 "a") (tagged 1 2 'c) (point? (again)) (equal? (again) #s(point 1 2)) (point? #s(point 1)) (point (open 1) 2))
(list (prefab-struct-key (tagged 1 2 3)) (prefab-struct-key (open 1)) (make-prefab-struct 'other 1 2) `#s(point ,(+ 1 2) 4)
      (equal? #s(other 1 2) (make-prefab-struct 'other 1 2)) (tagged-tag (make-prefab-struct '(tagged #(0) point 2) 1 2 3))
      (match #s(other 1 2) [`#s(other ,a ,b) (+ a b)]) (struct->vector #s(other 1)))
(displayln (point "a" #\b))
;;> <0> '(<1>) (open <0>) #(<#t>) #&<#f> #hash((1 . <#t>))
;;> <1>
;;> <0> (list <0>) (open <0>) #(<#t>) #&<#f> #hash((1 . <#t>))
;;> <1>
;;> '<1> '(<1>) (open '<1>) #(<#t>) #&<#f> #hash((1 . <#t>))
;;> <1>
;;> <0> '(<1>) (open <0>) #(<#t>) #&<#f> #hash((1 . <#t>))
;;> <1>
;;> (call "a" 'b <0>) '(#<call: "a" b <1>>) (open (call "a" 'b <0>)) #(#<call: "a" b <#t>>) #&#<call: a b <#f>> #hash((1 . #<call: "a" b <#t>>))
;;> #<call: "a" b <1>>
;;> (call) '(#<call:>) (open (call)) #(#<call:>) #&#<call:> #hash((1 . #<call:>))
;;> #<call:>
;;> one '(one) (open one) #(one) #&one #hash((1 . one))
;;> one
;;> λ '(λ) (open λ) #(λ) #&λ #hash((1 . λ))
;;> λ
;;> <0>
;;> (list <0>)
;;> '(#t #f heir)
;;> "stop: at (call 1)"
;;> "hash-ref: no value found for key\n  key: (call 2)"
;;> "car: contract violation\n  expected: pair?\n  given: '#(#<call: 3> <1>)"
;;> #t
;;> (call
;;>  'first
;;>  '(a longer list)
;;>  '(1
;;>    2
;;>    3
;;>    4
;;>    5
;;>    6
;;>    7
;;>    8
;;>    9))
;;> 'interrupted
;;> (list '#s(point 1 "a") '#s((tagged #(0) point 2) 1 2 c) #t #t #f (point (open 1) 2))
;;> '((tagged #(0) point 2) #f #s(other 1 2) #s(point 3 4) #t 3 3 #(struct:other 1))
;;> #s(point a b)
